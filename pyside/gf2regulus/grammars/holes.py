"""The `sem` values of a grammar without left recursion, and the way back to the usual ones.

There the words after a left corner are a phrase of their own. Its value is a *context*: a view with a hole
for the corner's. So `[gf_fill, [wife, gf_hole], [john]]` stands for `[wife, [john]]`. Arithmetic on a hole
has to wait too, so `add(A, B)` is kept as `[gf_call, add, A, B]`.
"""

from itertools import repeat

from ..support.errors import LimitError
from .regulus import MERGE, STRING, Call, Sem, Slot
from .sem import MAX_NESTING, evaluate

HOLE = "gf_hole"
FILL = "gf_fill"  # (FILL, context, value): the context with the value, which may be a context, in its holes
CALL = "gf_call"  # (CALL, function, argument, ...)


def deferred(sem: Sem) -> Sem:
    """`sem` with a list in place of each call."""
    match sem:
        case Call(function, arguments):
            return (CALL, function, *map(deferred, arguments))
        case tuple():
            return tuple(map(deferred, sem))
    return sem


def filled(value: Sem) -> Sem:
    """A whole sentence's value with its holes filled, its calls made, and no merge of a single view."""
    return _computed(_plugged(value, HOLE), 0)


def _plugged(value: Sem, plug: Sem) -> Sem:
    match value:
        case (head, context, inner) if head == FILL:
            return _plugged(context, _plugged(inner, plug))
        case Slot(key, inner):
            return Slot(key, _plugged(inner, plug))
        case (str() as head, *parts):
            return value if head == STRING else (head, *map(_plugged, parts, repeat(plug)))
        case tuple():
            return tuple(map(_plugged, value, repeat(plug)))
    return plug if value == HOLE else value


def _computed(value: Sem, depth: int) -> Sem:
    if depth > MAX_NESTING:
        raise LimitError(f"a sem value is nested deeper than the limit of {MAX_NESTING}")
    match value:
        case (head, view) if head == MERGE:
            return _computed(view, depth)
        case (head, str() as function, *arguments) if head == CALL:
            return evaluate(Call(function, tuple(map(_computed, arguments, repeat(depth + 1)))), {})
        case (head, _, _, *_) if head == STRING:  # the toolkit's Nuance file does not quote a string's words
            return (STRING, " ".join(map(str, value[1:])))
        case Slot(key, inner):
            return Slot(key, _computed(inner, depth))
        case tuple():
            return tuple(map(_computed, value, repeat(depth + 1)))
    return value
