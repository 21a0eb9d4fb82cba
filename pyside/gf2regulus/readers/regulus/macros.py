"""Macro expansion: a call unifies with the head of every definition in turn, and each match is one result.

A term is first *opened*: every call in it gives way to a variable, and becomes a goal to bind that variable.
Expansion is then a depth-first search over the goals, with a trail to undo bindings.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from typing import Any, NamedTuple

from ...support import activity
from ...support.errors import LimitError
from .items import Items
from .syntax import CHAINS, MAX_NESTING, PARTIAL, Clause, Term, Variable, shown

MAX_MACRO_DEPTH = 100
MAX_MACRO_STEPS = 2_000_000  # for one item, and as many again for the file
MACRO_STEPS_PER_ITEM = 2_000  # what each item adds to the file's allowance

_Name = tuple[object, int]
_Calls = list[tuple[Term, Variable]]


class _Definition(NamedTuple):
    head: Term
    body: Term
    calls: _Calls


class _Goal(NamedTuple):
    call: Term
    result: Variable
    callers: tuple[Term, ...]
    next: _Goal | None


def _name(term: Term) -> _Name:
    if type(term) is tuple:
        return term[0], len(term) - 1
    return (PARTIAL, 2) if type(term) is list else (term, 0)


def _opened(term: Term, calls: _Calls) -> Term:
    """As in Regulus, calls are made from the right, and those in a call's arguments before it."""
    if type(term) is list:
        return [_opened(part, calls) for part in reversed(term)][::-1]
    if type(term) is not tuple:
        return term
    if term[0] == "@" and len(term) == 2:
        result = Variable("_")
        calls.append((_opened(term[1], calls), result))
        return result
    return tuple([_opened(part, calls) for part in reversed(term)][::-1])


def _followed(term: Term) -> Term:
    while type(term) is Variable and term.value is not None:
        term = term.value
    return term


def _binary(term: Any) -> Any:
    """A list or a chain as the compound of two arguments that it is in Prolog."""
    if type(term) is list:
        return (".", term[0], term[1:]) if term else term
    if term[0] == PARTIAL and len(term) == 3 and type(term[1]) is list and term[1]:
        return (".", term[1][0], (PARTIAL, term[1][1:], term[2]) if term[1][1:] else term[2])
    if term[0] not in CHAINS or len(term) <= 3:
        return term
    return (term[0], term[1], (term[0], *term[2:])) if term[0] in ",;" else (term[0], term[:-1], term[-1])


def _alike(one: Term, other: Term) -> bool:
    """Equal but for the names of variables."""
    if isinstance(one, list | tuple) and isinstance(other, list | tuple):
        return len(one) == len(other) and all(map(_alike, one, other))
    return one == other or type(one) is type(other) is Variable


class Macros:
    """The macros of one grammar."""

    def __init__(self, items: Items) -> None:
        self._macros = self._definitions(items["macro"])
        self._defaults = self._definitions(items["default_macro"])
        self._trail: list[Variable] = []
        self._allowance = self._steps_left = MAX_MACRO_STEPS
        self._clause: Clause

    @staticmethod
    def _definitions(clauses: list[Clause]) -> dict[_Name, list[_Definition]]:
        found = defaultdict(list)
        for clause in clauses:
            match clause.term:
                case (_, Variable(), _):
                    raise clause.error("the name of a macro cannot be a variable")
                case (_, head, body):
                    calls: _Calls = []
                    found[_name(head)].append(_Definition(head, _opened(body, calls), calls))
        return found

    def expansions(self, clause: Clause) -> list[Any]:
        """Every term that the clause stands for."""
        if clause.source.text.find("@", clause.start, clause.end) < 0:
            return [clause.term]
        self._clause = clause
        self._allowance += MACRO_STEPS_PER_ITEM
        granted = self._steps_left = min(self._allowance, MAX_MACRO_STEPS)
        calls: _Calls = []
        term = _opened(clause.term, calls)
        found = []
        choices: list[Iterator[_Goal | None]] = [iter([self._goals(calls, (), None)])]
        while choices:
            for goal in choices[-1]:
                if goal:
                    choices.append(self._resolvents(goal))
                    break
                found.append(self._resolved(term))
            else:
                choices.pop()
        self._allowance -= granted - self._steps_left
        return found

    @staticmethod
    def _goals(calls: _Calls, callers: tuple[Term, ...], rest: _Goal | None) -> _Goal | None:
        for call, result in reversed(calls):
            rest = _Goal(call, result, callers, rest)
        return rest

    def _resolvents(self, goal: _Goal) -> Iterator[_Goal | None]:
        """The goals that are left after each definition that fits. Defaults count only if no macro does."""
        call = self._resolved(goal.call)
        name = _name(call)
        self._spend(len(goal.callers))
        if any(_name(caller) == name and _alike(caller, call) for caller in goal.callers):
            raise self._clause.error(f"the macro {shown(call)} is recursive", _name(goal.callers[0])[0])
        if len(goal.callers) == MAX_MACRO_DEPTH:
            endless = " and is recursive" if name in map(_name, goal.callers) else ""
            raise self._limit(
                f"the macro {name[0]} passes the limit of {MAX_MACRO_DEPTH} nested calls{endless}"
            )
        mark, fitted = len(self._trail), False
        for definitions in (self._macros, self._defaults):
            for definition in definitions.get(name, ()):
                fresh: dict[Variable, Variable] = {}
                if self._unify(self._renamed(definition.head, fresh), call):
                    fitted = True
                    self._unify(goal.result, self._renamed(definition.body, fresh))
                    calls = self._renamed(definition.calls, fresh)
                    yield self._goals(calls, (*goal.callers, call), goal.next)
                while len(self._trail) > mark:
                    self._trail.pop().value = None
            if fitted:
                return
        outermost = _name(goal.callers[0] if goal.callers else call)[0]
        raise self._clause.error(f"no macro fits the call @{shown(call)}", outermost)

    def _renamed(self, term: Any, fresh: dict[Variable, Variable]) -> Any:
        if type(term) is Variable:
            return fresh.get(term) or fresh.setdefault(term, Variable(term.name))
        if type(term) is not list and type(term) is not tuple:
            return term
        self._spend(len(term))
        return type(term)([part if type(part) is str else self._renamed(part, fresh) for part in term])

    def _unify(self, one: Term, other: Term) -> bool:
        pending = [(one, other)]
        while pending:
            self._spend(1)
            one, other = map(_followed, pending.pop())
            if one is other:
                continue
            if type(other) is Variable and type(one) is not Variable:
                one, other = other, one
            if type(one) is Variable:
                one.value = other
                self._trail.append(one)
            elif isinstance(one, list | tuple) and isinstance(other, list | tuple):
                if type(one) is not type(other) or len(one) != len(other) or PARTIAL in one[:1]:
                    self._spend((len(one) + len(other)) // 16)
                    one, other = _binary(one), _binary(other)
                if type(one) is not type(other) or len(one) != len(other):
                    return False
                pending += zip(one, other)
            elif one != other:
                return False
        return True

    def _resolved(self, term: Term, depth: int = 0) -> Term:
        """A copy with the values in place of the bound variables."""
        term = _followed(term)
        if not isinstance(term, list | tuple):
            return term
        if depth > MAX_NESTING:
            raise self._limit(f"macros nest terms deeper than the limit of {MAX_NESTING}")
        self._spend(len(term))
        parts: list[Any] = [part if type(part) is str else self._resolved(part, depth + 1) for part in term]
        if type(term) is list:
            return parts
        if parts[0] == PARTIAL and len(parts) == 3 and type(parts[1]) is type(parts[2]) is list:
            return [*parts[1], *parts[2]]
        return tuple(parts)

    def _spend(self, steps: int) -> None:
        before = self._steps_left
        self._steps_left -= steps
        if before >> 14 != self._steps_left >> 14:
            activity.check()
            if self._steps_left < 0:
                raise self._limit(f"macro expansion passes the limit of {MAX_MACRO_STEPS:,} steps")

    def _limit(self, cause: str) -> LimitError:
        return LimitError(cause, self._clause.place())
