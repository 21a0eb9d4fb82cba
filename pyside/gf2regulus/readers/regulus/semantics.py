"""The `sem` of a rule, and the GSL functions that Regulus works out as it reads."""

from collections.abc import Mapping
from math import inf
from typing import Any

from ...grammars.regulus import Call, Sem, SemVariable, Slot
from ...grammars.sem import NULL, SLOT, Compound, evaluate
from ...support.errors import LimitError
from .syntax import MAX_DIGITS, PARTIAL, Clause, Term, Variable, shown

MAX_JOINED = 1000  # characters of an atom that strcat makes

_ARITIES = dict.fromkeys(("neg", "first", "last", "rest"), 1) | dict.fromkeys(
    ("add", "sub", "mul", "div", "insert_begin", "insert_end"), 2
)
_JOINS = ("concat", "strcat")


def bind_daughter(pattern: Term, fresh: int, bound: dict[Variable, Sem], clause: Clause) -> int:
    """Note what each variable in a daughter's `sem` stands for. That is a variable, or a list of slots.

    The result is the daughter's number: that of an earlier daughter with the same variable, or else `fresh`.
    """
    if isinstance(pattern, Variable) and isinstance(earlier := bound.get(pattern), SemVariable):
        return earlier.number
    _bind(pattern, SemVariable(fresh), bound, clause)
    return fresh


def _bind(pattern: Term, value: Sem, bound: dict[Variable, Sem], clause: Clause) -> None:
    if isinstance(pattern, Variable):
        if bound.setdefault(pattern, value) != value:
            raise clause.error(
                f"{pattern.name} is a slot of one sem, so it cannot be in another", "-->", pattern
            )
        return
    for element in pattern if isinstance(pattern, list) else [None]:
        match element:
            case tuple(("=", str() as key, inner)):
                _bind(inner, Call(SLOT, (value, key)), bound, clause)
            case _:
                cause = f"a daughter's sem is a variable or a list of slots, and not {shown(pattern)}"
                raise clause.error(cause, "-->", "sem")


def head_sem(term: Term, bound: Mapping[Variable, Sem], clause: Clause, prolog: bool) -> Sem:
    """A variable of a daughter that this alternative leaves out is `NULL`, and fills no slot.

    `prolog` is the configuration's `prolog_semantics`, which allows any term and keeps every slot.
    """
    if isinstance(term, Variable):
        return bound.get(term, NULL)
    if isinstance(term, list):
        return tuple(
            [
                element if type(element) is str else _element(element, bound, clause, prolog)
                for element in term
                if prolog
                or not (_is_slot(element) and isinstance(element[2], Variable) and element[2] not in bound)
            ]
        )
    if not isinstance(term, tuple):
        return term
    function, *terms = term
    if function == PARTIAL:
        front = head_sem(terms[0], bound, clause, prolog)
        return Call("concat", (front, head_sem(terms[1], bound, clause, prolog))) if prolog else front
    if function == "+" and len(terms) == 2 and isinstance(terms[1], str):
        return Call(SLOT, (head_sem(terms[0], bound, clause, prolog), terms[1]))
    is_call = len(terms) == _ARITIES.get(function) or (function in _JOINS and len(terms) > 1)
    if not (is_call or prolog):
        cause = "it is no list or GSL function, and no .cfg sets prolog_semantics"
        raise clause.error(f"{shown(term)} cannot stand in a sem: {cause}", function)
    arguments = [head_sem(part, bound, clause, prolog) for part in terms]
    return _call(function, arguments, clause) if is_call else Compound(function, tuple(arguments))


def joined(text: str, clause: Clause) -> str:
    """The result of a `strcat`, which macros could otherwise double until the memory is full."""
    if len(text) > MAX_JOINED:
        cause = f"strcat makes more than the limit of {MAX_JOINED:,} characters"
        raise LimitError(cause, clause.place("strcat"))
    return text


def _is_slot(term: Any) -> bool:
    return type(term) is tuple and len(term) == 3 and term[0] == "=" and isinstance(term[1], str | int)


def _element(term: Any, bound: Mapping[Variable, Sem], clause: Clause, prolog: bool) -> Sem:
    if _is_slot(term):
        return Slot(str(term[1]), head_sem(term[2], bound, clause, prolog))
    return head_sem(term, bound, clause, prolog)


def _call(function: str, arguments: list[Any], clause: Clause) -> Sem:
    """A call of one or two arguments, or its value if they are constants."""
    if len(arguments) > 2:
        middle = len(arguments) // 2
        halves = (arguments[:middle], arguments[middle:])
        arguments = [_call(function, half, clause) if half[1:] else half[0] for half in halves]
    call = Call(function, tuple(arguments))
    if not all(isinstance(argument, str | int | float) for argument in arguments):
        return call
    try:
        value = evaluate(call, {})
    except OverflowError:
        value = inf
    if isinstance(value, str):
        return joined(value, clause)
    if isinstance(value, int | float) and not abs(value) < 10**MAX_DIGITS:
        raise LimitError(f"the value of {function} is too large", clause.place(function))
    return value
