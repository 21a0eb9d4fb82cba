"""The conditions under which a branch of a `Case` is taken."""

from __future__ import annotations

from typing import NamedTuple


class IsConstructor(NamedTuple):
    name: str | int
    arguments: tuple[Test, ...]


class HasFields(NamedTuple):
    fields: tuple[tuple[str, Test], ...]
    kind: str = "fields"


class AnyOf(NamedTuple):
    options: tuple[Test, ...]
    kind: str = "any"


class Negated(NamedTuple):
    test: Test
    kind: str = "not"


# A test is a pattern without variables, and None passes any value. Tests are keys, and `kind` keeps those of
# different classes unequal. A guard holds if all the (column, test) of one of its members do.
Test = IsConstructor | HasFields | AnyOf | Negated | None
Guard = tuple[tuple[tuple[int, Test], ...], ...]
ALWAYS: Guard = ((),)
