"""Checked code: what the type checker makes of a definition, and all that the evaluator needs of it.

Names and overloading are resolved, and types and lock fields are gone. A variable is a slot: its place among
those in scope. Nodes are named tuples, which the cache can rebuild without running Python code. Tuples of
different classes may be equal, so a node is never a key.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple


class Constant(NamedTuple):
    value: str | int  # tokens are joined by single spaces


class Variable(NamedTuple):
    slot: int


class Local(NamedTuple):
    slot: int  # bound by a `let`, and evaluated when first used


class Global(NamedTuple):
    module: str
    name: str  # the alternatives of an overloaded `f` are `f#0`, `f#1` ...


class Predef(NamedTuple):
    name: str


class Constructor(NamedTuple):
    name: str
    arity: int


class Lambda(NamedTuple):
    arity: int
    body: Code
    inspects_strings: bool  # by patterns or through Predef


class Apply(NamedTuple):
    function: Code
    arguments: Sequence[Code]


class Let(NamedTuple):
    values: Sequence[Code]
    body: Code


class Record(NamedTuple):
    fields: Sequence[tuple[str, Code]]


class Project(NamedTuple):
    record: Code
    label: str


class Extend(NamedTuple):
    left: Code
    kept: Sequence[str]
    right: Code
    added: Sequence[str]


class Lock(NamedTuple):
    record: Code
    labels: Sequence[str]


class Row(NamedTuple):
    patterns: Sequence[Pattern]  # the row applies if one of them matches
    slots: int  # how many variables they bind, which count from the end of the scope
    body: Code


class Table(NamedTuple):
    rows: Sequence[Row]
    total: bool  # every value is known to match some row


class Select(NamedTuple):
    table: Code
    argument: Code


class Concat(NamedTuple):
    parts: Sequence[Code]


class Glue(NamedTuple):
    parts: Sequence[Code]


class Variants(NamedTuple):
    alternatives: Sequence[Code]
    chained: bool


class Pre(NamedTuple):
    default: Code
    forms: Sequence[tuple[Code, Code]]  # each with its prefixes


class Strs(NamedTuple):
    strings: Sequence[Code]


class Fail(NamedTuple):
    cause: str


class As(NamedTuple):
    slot: int
    pattern: Pattern


class Either(NamedTuple):
    options: Sequence[Pattern]  # they bind variables only within a `Text`


class Not(NamedTuple):
    pattern: Pattern


class ConstructorPattern(NamedTuple):
    name: str
    arguments: Sequence[Pattern]
    module: str
    parameter: str


class RecordPattern(NamedTuple):
    fields: Sequence[tuple[str, Pattern]]


class Text(NamedTuple):
    pattern: Pattern  # on a string; the next three, and a string `Constant`, occur only in here


class GluePattern(NamedTuple):
    left: Pattern
    right: Pattern


class Repeat(NamedTuple):
    pattern: Pattern


class Character(NamedTuple):
    among: str | None  # None for any character


class Checked(NamedTuple):
    code: Code
    partial: bool  # the definition, or something that it uses, holds a `variants {}`


_Name = Variable | Local | Global | Predef | Constructor
_String = Concat | Glue | Pre | Strs
_Structure = Record | Project | Extend | Lock | Table | Select
Code = Constant | _Name | Lambda | Apply | Let | _Structure | _String | Variants | Fail

_OnStrings = Text | GluePattern | Repeat | Character
# None is the wildcard.
Pattern = Constant | As | Either | Not | ConstructorPattern | RecordPattern | _OnStrings | None

# What a type evaluates to, as well as `<>` and a lock field.
UNIT: Code = Record(())


def subpatterns(pattern: Pattern) -> list[Pattern]:
    """A pattern and all those in it, short of what is within a `Text`."""
    found = [pattern]
    for each in found:
        if isinstance(each, ConstructorPattern):
            found += each.arguments
        elif isinstance(each, (As, Not)):
            found.append(each.pattern)
        elif isinstance(each, Either):
            found += each.options
        elif isinstance(each, RecordPattern):
            found += [field for _, field in each.fields]
    return found
