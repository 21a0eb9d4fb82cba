"""A Regulus grammar as data: what the conversion makes, the reader returns, and every later stage takes.

A set of values is a bit mask: bit `i` stands for `Space.values[i]`. Macros, optional items and alternatives
are already expanded.

A grammar fresh from the conversion is *unspelled*: its words are GF's tokens, its bodies may hold `Mark`,
`Pre` and `AnyWord`, and it may have cycles. The parser and the compiler work on that. Only a spelled grammar
without cycles can be written as a file.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from itertools import product
from math import prod
from typing import NamedTuple

from ..support.slotted import valued
from .core import Mark

MAIN = ".MAIN"

SpokenForms = Mapping[str, tuple[str, ...]]
"""The words that the user says for some tokens."""

# The atoms with a meaning in the `sem` of a converted grammar.
UNKNOWN = "gf_unknown"  # nothing is said of this tree; at the head of a list, of its function
MERGE = "gf_merge"  # (MERGE, view, ...): views of one tree
BELOW = "gf_below"  # (BELOW, view): a view of this tree or of a subtree
FLOAT = "gf_float"  # (FLOAT, text): a Float literal. An Int is a bare number.
STRING = "gf_string"  # (STRING, text): a String literal


@valued
class Space:
    """`is_tie` marks the classes of a tie in an unspelled grammar. A file has no place for that."""

    name: str
    dimensions: tuple[tuple[str | int, ...], ...]
    is_tie: bool = False

    @property
    def values(self) -> list[tuple[str | int, ...]]:
        """Every value, as one atom from each dimension."""
        return list(product(*self.dimensions))

    @property
    def everything(self) -> int:
        """The mask of all values."""
        return (1 << prod(map(len, self.dimensions))) - 1


class Constraint(NamedTuple):
    """A feature has one of `values`, and the same value as the rule's other features with this `variable`.

    Variables are numbered within the rule. All constraints with one variable have the same `values`.
    """

    feature: str
    values: int
    variable: int | None = None


@dataclass(frozen=True, slots=True, eq=False, init=False)
class SemVariable:
    """The `sem` of the daughter that has this number.

    There is one object for each number, so a `sem` is hashed and compared without a call to Python.
    """

    number: int

    def __new__(cls, number: int) -> SemVariable:
        if number not in _SEM_VARIABLES:
            variable = object.__new__(cls)
            object.__setattr__(variable, "number", number)
            _SEM_VARIABLES.setdefault(number, variable)
        return _SEM_VARIABLES[number]

    def __reduce__(self) -> tuple[type[SemVariable], tuple[int]]:
        return SemVariable, (self.number,)


_SEM_VARIABLES: dict[int, SemVariable] = {}


@valued
class Slot:
    """`key=value` in a list."""

    key: str
    value: Sem


@valued
class Call:
    """A GSL function such as `concat`, `add` or `strcat`."""

    function: str
    arguments: tuple[Sem, ...]


Sem = str | int | float | SemVariable | Slot | Call | tuple["Sem", ...]


class Phrase(NamedTuple):
    """A category in a rule. A feature without a constraint has any value.

    In a body, `sem` numbers the `SemVariable` that takes this daughter's meaning. Two daughters with one
    number must have equal meanings.
    """

    category: str
    constraints: tuple[Constraint, ...] = ()
    sem: int | None = None


@valued
class Pre:
    """The first form with a prefix that begins the next word, or else `default`."""

    default: tuple[str | Mark, ...]
    forms: tuple[tuple[tuple[str, ...], tuple[str | Mark, ...]], ...]

    @property
    def all_forms(self) -> list[tuple[str | Mark, ...]]:
        """Each distinct form, the default first."""
        return list(dict.fromkeys([self.default, *(form for _, form in self.forms)]))


@valued
class AnyWord:
    """GF's `String` literal. It is the whole body of its rule, and the rule's `sem` is `(STRING, word)`."""


Symbol = str | Phrase | Mark | Pre | AnyWord
"""A `str` is a word. `Mark.NON_EXIST` occurs only in a form of a `Pre`."""


class Rule(NamedTuple):
    """`head --> body`, meaning `sem`.

    `function` is the GF function that the rule came from. `choices` pairs numbers of that function's variants
    with masks of their alternatives: the views that one tree node is seen in must have an alternative in
    common. A file has no place for them.
    """

    head: Phrase
    body: tuple[Symbol, ...]
    sem: Sem | None = None
    function: str = ""
    choices: tuple[tuple[int, int], ...] = ()

    @property
    def daughters(self) -> Iterator[Phrase]:
        return iter([symbol for symbol in self.body if type(symbol) is Phrase])

    @property
    def constraints(self) -> list[Constraint]:
        """Those of the head and of all daughters."""
        return [constraint for phrase in (self.head, *self.daughters) for constraint in phrase.constraints]


@dataclass(frozen=True, slots=True)
class Category:
    """`features` excludes the meaning, whose name is `meaning`: "sem", "gsem" or none.

    A `helper` stands for part of a right-hand side, and not for a field of a GF category. A `silent` category
    derives no words: it says that an argument has a tree with certain inherent parameters.
    """

    features: tuple[str, ...] = ()
    meaning: str | None = None
    helper: bool = False
    silent: bool = False


@dataclass(frozen=True, slots=True)
class Grammar:
    """`tops` are the top-level categories. A converted grammar has `MAIN` alone, with the one rule
    `MAIN --> start` whose `sem` is `[value=[S]]`.
    """

    name: str
    features: Mapping[str, Space]
    categories: Mapping[str, Category]
    tops: tuple[str, ...]
    rules: tuple[Rule, ...]
    say: SpokenForms = field(default_factory=dict)
