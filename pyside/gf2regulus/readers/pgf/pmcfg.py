"""What a `.pgf` holds: an abstract syntax, and for each language a parallel multiple context-free grammar.

GF has multiplied the parameters out. A category has a numbered *concrete category* for each combination of
its inherent parameters, and a *cell* for each of its strings, such as `s Pres Sg`. A production makes one
concrete category from others, and has a sequence of symbols for each cell.
"""

from dataclasses import dataclass
from typing import NamedTuple

from ...grammars import core

LITERAL_NUMBERS = {core.STRING: -1, core.INT: -2, core.FLOAT: -3}


class Read(NamedTuple):
    """A cell of an argument."""

    argument: int
    cell: int


@dataclass(frozen=True, slots=True)
class BoundVariable:
    """The name of a variable that a higher-order argument binds."""


@dataclass(frozen=True, slots=True)
class Pre:
    """As `core.Pre`, but GF lets a form hold any symbol."""

    default: "Symbols"
    forms: tuple[tuple[tuple[str, ...], "Symbols"], ...]


Symbol = str | core.Mark | Read | BoundVariable | Pre
Symbols = tuple[Symbol, ...]


class Production(NamedTuple):
    """`cells` are numbers of sequences. An argument is a concrete category or a coercion."""

    result: int
    arguments: tuple[int, ...]
    cells: tuple[int, ...]


@dataclass(frozen=True, slots=True)
class Category:
    """Its concrete categories, and the label of each cell."""

    numbers: range
    labels: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class Concrete:
    """`productions` are by function. A coercion is a number that stands for several concrete categories.

    `linrefs` has, for a concrete category, the sequences that make a sentence of it.
    """

    name: str
    flags: dict[str, str]
    sequences: list[Symbols]
    productions: dict[str, list[Production]]
    coercions: dict[int, list[int]]
    linrefs: dict[int, list[int]]
    categories: dict[str, Category]


@dataclass(frozen=True, slots=True)
class Typing:
    signature: core.Signature
    higher_order: bool
    dependent: bool


@dataclass(frozen=True, slots=True)
class Abstract:
    """`flags` include those of the whole file, which come first."""

    name: str
    flags: dict[str, str]
    functions: dict[str, Typing]
    categories: tuple[str, ...]
