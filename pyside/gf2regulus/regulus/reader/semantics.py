"""The `sem` of a rule, and the GSL functions that Regulus works out as it reads."""

import operator
from collections.abc import Mapping
from math import isfinite
from typing import Any

from ...errors import LimitError
from ..grammar import Call, Sem, Slot
from .syntax import MAX_DIGITS, PARTIAL, Clause, Term, Variable, shown

SLOT = "slot"  # Call(SLOT, (value, key)): what `key=` holds in a daughter's list of slots

_ARITIES = {"neg": 1, "first": 1, "last": 1, "rest": 1, "insert_begin": 2, "insert_end": 2}
_ARITHMETIC = {"add": operator.add, "sub": operator.sub, "mul": operator.mul, "div": operator.truediv}
_JOINS = ("concat", "strcat")


def bind_daughter(pattern: Term, value: Sem, bound: dict[Variable, Sem], clause: Clause) -> None:
    """Note what each variable in a daughter's `sem` stands for. That is a variable, or a list of slots."""
    if isinstance(pattern, Variable):
        bound.setdefault(pattern, value)
        return
    for element in pattern if isinstance(pattern, list) else [None]:
        match element:
            case tuple(("=", str() as key, inner)):
                bind_daughter(inner, Call(SLOT, (value, key)), bound, clause)
            case _:
                cause = f"a daughter's sem is a variable or a list of slots, and not {shown(pattern)}"
                raise clause.error(cause, "-->", "sem")


def head_sem(term: Term, bound: Mapping[Variable, Sem], clause: Clause) -> Sem:
    """A variable of a daughter that this alternative leaves out is the empty list, and fills no slot."""
    if isinstance(term, Variable):
        return bound.get(term, ())
    if isinstance(term, list):
        return tuple(
            [
                element if type(element) is str else _element(element, bound, clause)
                for element in term
                if not (_is_slot(element) and isinstance(element[2], Variable) and element[2] not in bound)
            ]
        )
    if not isinstance(term, tuple):
        return term
    function, *terms = term
    if function == PARTIAL:
        return head_sem(terms[0], bound, clause)
    if len(terms) != (2 if function in _ARITHMETIC else _ARITIES.get(function)) and not (
        function in _JOINS and len(terms) > 1
    ):
        raise clause.error(f"{shown(term)} cannot stand in a sem: it is no list or GSL function", function)
    return _call(function, [head_sem(part, bound, clause) for part in terms], clause)


def _is_slot(term: Any) -> bool:
    return type(term) is tuple and len(term) == 3 and term[0] == "=" and isinstance(term[1], str | int)


def _element(term: Any, bound: Mapping[Variable, Sem], clause: Clause) -> Sem:
    if _is_slot(term):
        return Slot(str(term[1]), head_sem(term[2], bound, clause))
    return head_sem(term, bound, clause)


def _call(function: str, arguments: list[Any], clause: Clause) -> Sem:
    """A call of one or two arguments, or its value if they are constants."""
    if len(arguments) > 2:
        middle = len(arguments) // 2
        halves = (arguments[:middle], arguments[middle:])
        arguments = [_call(function, half, clause) if half[1:] else half[0] for half in halves]
    if function == "strcat" and all(isinstance(argument, str) for argument in arguments):
        return "".join(arguments)
    if not all(isinstance(argument, int | float) for argument in arguments):
        return Call(function, tuple(arguments))
    if function not in _ARITHMETIC:
        return -arguments[0] if function == "neg" else Call(function, tuple(arguments))
    try:
        value: int | float = _ARITHMETIC[function](*arguments)
    except ArithmeticError as error:
        raise clause.error(f"{function} has no value here: {error}", function) from None
    if abs(value) >= 10**MAX_DIGITS if isinstance(value, int) else not isfinite(value):
        raise LimitError(f"the value of {function} is too large", clause.place(function))
    return value
