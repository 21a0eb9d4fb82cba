"""What code evaluates to.

A string that is known is a `str`, its tokens joined by single spaces, and a known integer is an `int`. All
other values compare by identity, and the `Store` makes one object of equal strings and parameters.

Variants mean what they do in GF: each occurrence in the final term chooses for itself, and a choice is shared
only by being made early, when variants are the argument of a function or the index of a table.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any

from ....grammars import core
from ....support.slotted import slotted
from .guards import Guard

# The evaluator dispatches on `type(value)`, which is fast, and more than mypy can follow.
Value = Any
Environment = tuple[Value, ...]
Run = Callable[[Environment], Value]
Selector = Callable[[Environment, Value], Value]

# The `flags` of a value say what it holds, apart from what lies unevaluated in a table, record or function.
BRANCHES, VARIES, PARTIAL, FAILS = 1, 2, 4, 8
UNSURE = VARIES | PARTIAL | FAILS


def flags_of(value: Value) -> int:
    flags: int = getattr(value, "flags", 0)
    return flags


@slotted
class Constructed:
    """A parameter. Its type is that of its place."""

    name: str
    arguments: tuple[Value, ...]
    flags: int


@slotted
class Frozen:
    """A record with all its fields evaluated, such as an index."""

    fields: dict[str, Value]
    flags: int


@slotted
class Record:
    """`fields` holds those that have been evaluated."""

    fields: dict[str, Value]
    runs: Mapping[str, Run]
    environment: Environment


@slotted
class Table:
    """`select` evaluates a cell, and `cells` holds those that have been evaluated."""

    select: Selector
    environment: Environment
    cells: dict[Value, Value]


@slotted
class Function:
    """`run` takes the environment with `arity` arguments added. The last field is as in `code.Lambda`."""

    arity: int
    run: Run
    environment: Environment
    inspects_strings: bool = False


@slotted
class Concat:
    """Two parts or more. None is empty or a `Concat`, and no two known strings are neighbours."""

    parts: tuple[Value, ...]
    flags: int


@slotted
class Pre:
    """The default and the forms are made of known strings and marks."""

    default: Value
    forms: tuple[tuple[tuple[str, ...], Value], ...]


@slotted
class Unknown:
    """What only run time knows: an argument, the variable of a table, or something within one of these.

    `step` leads here from `whole`: a label, an index, or a constructor with a position. Without a `whole` it
    is the core term. Within an argument, `field` is its category followed by the labels that lead here.
    """

    type: core.Type
    whole: Unknown | None
    step: Any
    field: tuple[str, ...] | None
    parts: dict[object, Unknown]


@slotted
class Shape:
    """The left sides of a `Case`. A column is an `Unknown`, or a `Case` between parameters."""

    columns: tuple[Value, ...]
    types: tuple[core.Type, ...]
    guards: tuple[Guard, ...]


@slotted
class Case:
    """The body of the first guard that holds. `mapped` holds what operations have made of it."""

    shape: Shape
    bodies: tuple[Value, ...]
    flags: int
    mapped: dict[object, Value]


@slotted
class Variants:
    """A function chooses only among `early` variants. `widening` says why they allow more than GF does.

    Of `undecided` ones it is not known whether GF makes the choice once for all their occurrences.
    """

    alternatives: tuple[Value, ...]
    early: bool
    widening: str | None
    flags: int
    mapped: dict[object, Value]
    undecided: bool = False


@slotted
class Failure:
    """An error. It is only reported if it is part of a result, and run time can reach it."""

    cause: str
    flags: int = FAILS


# The value in a row that cannot be reached.
DEAD = Failure("a case that cannot occur")
# Only a lin that is inherited by a module with other lincats than its own can go wrong in this way.
MISFIT = Failure("its lin was written for another lincat")
