"""The values of a parameter type, and whether the rows of a table cover them all."""

from collections.abc import Iterator, Sequence
from itertools import product

from .. import code
from ..code import Pattern
from . import types
from .denotations import Denotations
from .types import Type

Row = tuple[Pattern, ...]


def every_value(type_: Type, denotations: Denotations) -> Iterator[Pattern]:
    """A pattern for each value of a finite type, in GF's order."""

    def combinations(parts: Sequence[Type]) -> Iterator[Row]:
        for values in product(*(every_value(part, denotations) for part in parts)):
            denotations.budget.spend()
            yield values

    if isinstance(type_, types.Parameter):
        definition = type_.definition
        for name, arguments in denotations.constructors(definition).items():
            for values in combinations(arguments):
                yield code.ConstructorPattern(name, values, definition.module.name, definition.name)
    elif isinstance(type_, types.Record):
        labels = sorted(types.labels(type_))
        for values in combinations([type_.fields[label] for label in labels]):
            yield code.RecordPattern(tuple(zip(labels, values)))
    else:
        for number in range((types.bound(type_) or 0) + 1):
            denotations.budget.spend()
            yield code.Constant(number)


def uncovered(rows: Sequence[Row], columns: Sequence[Type], denotations: Denotations) -> list[str] | None:
    """Values for the columns, as text, that no row matches.

    A negation counts as matching nothing, and so does a string pattern.
    """
    denotations.budget.spend()
    if not rows:
        return ["_"] * len(columns)
    if any(not any(row) for row in rows):
        return None
    first, others = columns[0], columns[1:]
    split = [(head, row[1:]) for row in rows for head in _heads(row[0])]
    defaults = [rest for head, rest in split if head is None]
    if isinstance(first, types.Record) and len(defaults) < len(split):
        labels = types.labels(first)
        records = [(dict(h.fields) if isinstance(h, code.RecordPattern) else {}, rest) for h, rest in split]
        rows = [(*map(fields.get, labels), *rest) for fields, rest in records]
        found = uncovered(rows, [*(first.fields[label] for label in labels), *others], denotations)
        return found and [_shown_record(labels, found), *found[len(labels) :]]
    if len(defaults) == len(split) or not denotations.is_finite(first):
        found = uncovered(defaults, others, denotations)
        return None if found is None else ["_", *found]
    named: dict[object, list[Row]] = {}
    for head, rest in split:
        if isinstance(head, code.ConstructorPattern):
            named.setdefault(head.name, []).append((*head.arguments, *rest))
        elif isinstance(head, code.Constant):
            named.setdefault(head.value, []).append(rest)
    for name, arguments in _constructors(first, denotations):
        rows = named.get(name, []) + [(None,) * len(arguments) + rest for rest in defaults]
        if (found := uncovered(rows, [*arguments, *others], denotations)) is not None:
            shown = (f"({text})" if " " in text else text for text in found[: len(arguments)])
            return [" ".join([str(name), *shown]), *found[len(arguments) :]]
    return None


def _constructors(type_: Type, denotations: Denotations) -> Iterator[tuple[object, tuple[Type, ...]]]:
    if isinstance(type_, types.Parameter):
        return iter(denotations.constructors(type_.definition).items())
    return ((number, ()) for number in range((types.bound(type_) or 0) + 1))


def _heads(pattern: Pattern) -> list[Pattern]:
    """The alternatives of a pattern, without its variable."""
    if isinstance(pattern, code.As):
        return _heads(pattern.pattern)
    if isinstance(pattern, code.Either):
        return [head for option in pattern.options for head in _heads(option)]
    return [] if isinstance(pattern, (code.Not, code.Text)) else [pattern]


def is_plain(pattern: Pattern) -> bool:
    """Whether a pattern has only constructors, so that `uncovered` is exact for it."""
    return not any(isinstance(p, (code.Not, code.Constant, code.Text)) for p in code.subpatterns(pattern))


def _shown_record(labels: list[str], values: list[str]) -> str:
    if labels == [f"p{position + 1}" for position in range(len(labels))]:
        return "<" + ",".join(values[: len(labels)]) + ">"
    return "{" + ";".join(f"{label}={value}" for label, value in zip(labels, values)) + "}"
