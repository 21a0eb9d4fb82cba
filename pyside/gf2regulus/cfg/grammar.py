"""A context-free grammar as data."""

from dataclasses import dataclass
from typing import NamedTuple

from ..core import Mark
from ..regulus.grammar import AnyWord, Pre, Sem


class Nonterminal(NamedTuple):
    """`sem` numbers the `SemVariable` that takes this daughter's meaning."""

    name: str
    sem: int | None = None


Symbol = str | Nonterminal | Mark | Pre | AnyWord
"""A `str` is a word. The last three come from an unspelled grammar, and spelling removes them."""


class Production(NamedTuple):
    lhs: str
    rhs: tuple[Symbol, ...]
    sem: Sem | None = None


@dataclass(frozen=True, slots=True)
class Cfg:
    """`notices` tell the user where a stage changed the language."""

    start: str
    productions: tuple[Production, ...]
    notices: tuple[str, ...] = ()
