"""A context-free grammar as data."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from .core import Mark
from .regulus import AnyWord, Pre, Sem


class Nonterminal(NamedTuple):
    """`sem` numbers the `SemVariable` that takes this daughter's meaning."""

    name: str
    sem: int | None = None


@dataclass(frozen=True, slots=True)
class Stem:
    """A token that the next one is bound to. It exists only while words are glued."""

    text: str


Symbol = str | Nonterminal | Mark | Pre | AnyWord | Stem
"""A `str` is a word. `Mark`, `Pre` and `AnyWord` come from an unspelled grammar; spelling removes them."""


class Production(NamedTuple):
    lhs: str
    rhs: tuple[Symbol, ...]
    sem: Sem | None = None

    @property
    def daughters(self) -> list[str]:
        return [symbol.name for symbol in self.rhs if type(symbol) is Nonterminal]


@dataclass(frozen=True, slots=True)
class Cfg:
    """`notices` tell the user where a stage changed the language."""

    start: str
    productions: tuple[Production, ...]
    notices: tuple[str, ...] = ()

    def having(self, productions: Iterable[Production], *notices: str) -> "Cfg":
        """This grammar with other productions, and perhaps more notices."""
        return Cfg(self.start, tuple(productions), self.notices + notices)

    def by_category(self) -> dict[str, list[Production]]:
        found: dict[str, list[Production]] = {}
        for production in self.productions:
            found.setdefault(production.lhs, []).append(production)
        return found

    def graph(self) -> dict[str, list[str]]:
        """The daughters of each category, once for each use."""
        found: dict[str, list[str]] = {}
        for production in self.productions:
            found.setdefault(production.lhs, []).extend(production.daughters)
        return found

    def words(self) -> list[str]:
        return list(dict.fromkeys(s for p in self.productions for s in p.rhs if type(s) is str))

    def holds(self, *marks: Mark) -> bool:
        return any(type(s) is Mark and s in marks for p in self.productions for s in p.rhs)

    @property
    def has_meanings(self) -> bool:
        return any(production.sem is not None for production in self.productions)
