"""A context-free grammar as data."""

from collections.abc import Container, Iterable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

from ..support.graphs import grouped, productive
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

    @property
    def first(self) -> str | None:
        """The category that the right-hand side begins with, if it begins with one."""
        return self.rhs[0].name if self.rhs and type(self.rhs[0]) is Nonterminal else None

    @property
    def last(self) -> str | None:
        return self.rhs[-1].name if self.rhs and type(self.rhs[-1]) is Nonterminal else None

    def left_corners(self, nullable: Container[str]) -> Iterator[Symbol]:
        """The symbols that have only nullable daughters before them."""
        for symbol in self.rhs:
            yield symbol
            if type(symbol) is not Nonterminal or symbol.name not in nullable:
                return


@dataclass(frozen=True, slots=True)
class Cfg:
    """`notices` tell the user where a stage changed the language.

    `weights`, if there are any, are the productions' probabilities within their categories, in their order.
    """

    start: str
    productions: tuple[Production, ...]
    notices: tuple[str, ...] = ()
    weights: tuple[float, ...] = ()

    def having(self, productions: Iterable[Production], *notices: str) -> "Cfg":
        """This grammar with other productions, no weights, and perhaps more notices."""
        return Cfg(self.start, tuple(productions), self.notices + notices)

    def by_category(self) -> dict[str, list[Production]]:
        return grouped((production.lhs, production) for production in self.productions)

    def graph(self) -> dict[str, list[str]]:
        """The daughters of each category, once for each use."""
        found: dict[str, list[str]] = {}
        for production in self.productions:
            found.setdefault(production.lhs, []).extend(production.daughters)
        return found

    def nullable(self) -> dict[str, Production]:
        """Each category that derives the empty string, with the top of a shallowest such derivation."""
        if all(production.rhs for production in self.productions):
            return {}
        candidates = [p for p in self.productions if all(type(s) is Nonterminal for s in p.rhs)]
        tops = productive([(p.lhs, p.daughters) for p in candidates])
        return {category: candidates[number] for category, number in tops.items()}

    def words(self) -> list[str]:
        return list(dict.fromkeys(s for p in self.productions for s in p.rhs if type(s) is str))

    def holds(self, *marks: Mark) -> bool:
        return any(type(s) is Mark and s in marks for p in self.productions for s in p.rhs)

    @property
    def has_meanings(self) -> bool:
        return any(production.sem is not None for production in self.productions)
