"""Parameter values once they are known, and the core patterns that they match."""

from typing import Any

from . import core

# A parameter is its constructor followed by its arguments. A record is its pairs of a label and a value.
Value = tuple[Any, ...]


def labelled(fields: tuple[tuple[str, Any], ...], wanted: str | Value) -> Any:
    for label, content in fields:
        if label == wanted:
            return content
    raise KeyError(wanted)


def matches(pattern: core.Pattern, value: Value) -> bool:
    match pattern:
        case core.ParameterPattern():
            return pattern.constructor == value[0] and all(map(matches, pattern.arguments, value[1:]))
        case core.RecordPattern():
            return all(matches(part, labelled(value, label)) for label, part in pattern.fields)
        case core.Either():
            return any(matches(alternative, value) for alternative in pattern.patterns)
        case core.Negation():
            return not matches(pattern.pattern, value)
    return True
