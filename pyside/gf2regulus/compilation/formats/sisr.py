"""Meanings as tags in the ECMAScript of Semantic Interpretation for Speech Recognition 1.0.

A list is an array, a list of slots is an object, and no value is null. Each daughter's meaning is put in a
variable of its rule, where a function that the rule returns can still find it.
"""

import json

from ...grammars.cfg import Cfg
from ...grammars.regulus import Call, Sem, SemVariable, Slot
from ...grammars.sem import NULL, subterms
from ..transforms.meanings import APPLY, CLOSURE, HOLE

TAG_FORMAT = "semantics/1.0"

_EITHER = "a == null ? b : b == null ? a : "
# GSL's functions, of the arguments a and b.
_FUNCTIONS = {
    "add": _EITHER + "a + b",
    "sub": _EITHER + "a - b",
    "mul": _EITHER + "a * b",
    "div": _EITHER + "a / b",
    "neg": "a == null ? null : -a",
    "strcat": '[a, b].join("")',
    "concat": _EITHER + "[].concat(a, b)",
    "insert_begin": "[b].concat(a == null ? [] : a)",
    "insert_end": "[].concat(a == null ? [] : a, [b])",
    "first": "a != null && a.length ? a[0] : null",
    "last": "a != null && a.length ? a[a.length - 1] : null",
    "rest": "a == null ? null : a.slice(1)",
    "slot": "a != null && Object.prototype.hasOwnProperty.call(a, b) ? a[b] : null",
}


def declarations(grammar: Cfg) -> list[str]:
    """The global tags: one for each function that the grammar's meanings use."""
    used = {part.function for p in grammar.productions for part in subterms(p.sem) if isinstance(part, Call)}
    return [
        f"function gsl_{name}(a, b) {{ return {body}; }}" for name, body in _FUNCTIONS.items() if name in used
    ]


def capture(variable: int) -> str:
    return f"var v{variable} = rules.latest();"


def result(sem: Sem | None) -> str:
    return f"out = {_value(NULL if sem is None else sem)};"


def _string(text: str) -> str:
    """Without `!`, which could help to end a tag in ABNF."""
    return json.dumps(text).replace("!", "\\u0021")


def _value(sem: Sem) -> str:
    match sem:
        case str():
            return "null" if sem == NULL else _string(sem)
        case SemVariable(number):
            return f"v{number}"
        case Slot():
            return _value((sem,))
        case Call() if sem == HOLE:
            return "x"
        case Call(function, (body,)) if function == CLOSURE:
            return f"function (x) {{ return {_value(body)}; }}"
        case Call(function, (closure, argument)) if function == APPLY:
            return f"{_value(closure)}({_value(argument)})"
        case Call(function, arguments):
            return f"gsl_{function}({', '.join(map(_value, arguments))})"
        case tuple():
            slots = [f"{_string(item.key)}: {_value(item.value)}" for item in sem if isinstance(item, Slot)]
            if slots and len(slots) == len(sem):
                return "{" + ", ".join(slots) + "}"
            return f"[{', '.join(map(_value, sem))}]"
    return json.dumps(sem)
