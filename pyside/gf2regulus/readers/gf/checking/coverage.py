"""The values of a parameter type, and whether the rows of a table cover them all."""

from collections.abc import Iterator, Sequence
from itertools import product

from ..code import ANY, AS, CONSTANT, CONSTRUCTOR, EITHER, NOT, RECORD, Pattern
from . import types
from .meanings import Meanings
from .types import Type

Row = tuple[Pattern, ...]


def every_value(type_: Type, meanings: Meanings) -> Iterator[Pattern]:
    """A pattern for each value of a finite type, in GF's order."""

    def combinations(parts: Sequence[Type]) -> Iterator[Row]:
        for values in product(*(every_value(part, meanings) for part in parts)):
            meanings.budget.spend()
            yield values

    if isinstance(type_, types.Parameter):
        definition = type_.definition
        for name, arguments in meanings.constructors(definition).items():
            for values in combinations(arguments):
                yield CONSTRUCTOR, name, values, definition.module.name, definition.name
    elif isinstance(type_, types.Record):
        labels = sorted(types.labels(type_))
        for values in combinations([type_.fields[label] for label in labels]):
            yield RECORD, tuple(zip(labels, values))
    else:
        for number in range((types.bound(type_) or 0) + 1):
            meanings.budget.spend()
            yield CONSTANT, number


def uncovered(rows: Sequence[Row], columns: Sequence[Type], meanings: Meanings) -> list[str] | None:
    """Values for the columns, as text, that no row matches.

    A negation counts as matching nothing, and so does a string pattern.
    """
    meanings.budget.spend()
    if not rows:
        return ["_"] * len(columns)
    if any(not any(row) for row in rows):
        return None
    first, others = columns[0], columns[1:]
    split = [(head, row[1:]) for row in rows for head in _heads(row[0])]
    defaults = [rest for head, rest in split if head is ANY]
    if isinstance(first, types.Record) and len(defaults) < len(split):
        labels = types.labels(first)
        rows = [(*map(dict(head[1] if head else ()).get, labels), *rest) for head, rest in split]
        found = uncovered(rows, [*(first.fields[label] for label in labels), *others], meanings)
        return found and [_shown_record(labels, found), *found[len(labels) :]]
    if len(defaults) == len(split) or not meanings.is_finite(first):
        found = uncovered(defaults, others, meanings)
        return None if found is None else ["_", *found]
    named: dict[object, list[Row]] = {}
    for head, rest in split:
        if head:
            named.setdefault(head[1], []).append((*(head[2] if head[0] == CONSTRUCTOR else ()), *rest))
    for name, arguments in _constructors(first, meanings):
        rows = named.get(name, []) + [(ANY,) * len(arguments) + rest for rest in defaults]
        if (found := uncovered(rows, [*arguments, *others], meanings)) is not None:
            shown = (f"({text})" if " " in text else text for text in found[: len(arguments)])
            return [" ".join([str(name), *shown]), *found[len(arguments) :]]
    return None


def _constructors(type_: Type, meanings: Meanings) -> Iterator[tuple[object, tuple[Type, ...]]]:
    if isinstance(type_, types.Parameter):
        return iter(meanings.constructors(type_.definition).items())
    return ((number, ()) for number in range((types.bound(type_) or 0) + 1))


def _heads(pattern: Pattern) -> list[Pattern]:
    """The alternatives of a pattern, without its variable."""
    if pattern is ANY or pattern[0] in (CONSTRUCTOR, RECORD, CONSTANT):
        return [pattern]
    if pattern[0] == AS:
        return _heads(pattern[2])
    return [head for option in pattern[1] for head in _heads(option)] if pattern[0] == EITHER else []


def is_plain(pattern: Pattern) -> bool:
    """Whether a pattern has only constructors, so that `uncovered` is exact for it."""
    if pattern is ANY or pattern[0] in (NOT, CONSTANT):
        return pattern is ANY
    if pattern[0] == AS:
        return is_plain(pattern[2])
    if pattern[0] == RECORD:
        return all(is_plain(field) for _, field in pattern[1])
    if pattern[0] == CONSTRUCTOR:
        return all(map(is_plain, pattern[2]))
    return pattern[0] == EITHER and all(map(is_plain, pattern[1]))


def _shown_record(labels: list[str], values: list[str]) -> str:
    if labels == [f"p{position + 1}" for position in range(len(labels))]:
        return "<" + ",".join(values[: len(labels)]) + ">"
    return "{" + ";".join(f"{label}={value}" for label, value in zip(labels, values)) + "}"
