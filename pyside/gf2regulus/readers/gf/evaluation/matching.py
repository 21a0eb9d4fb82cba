"""Matching the rows of a table against an index that may be partly unknown.

What can be decided is, and the tests that are left become the guards of a `Case`. A variable of a pattern
stands for its part of the index, so a row's body is evaluated once, however many values reach it.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from ....grammars import core
from ..code import ANY, AS, CONSTANT, CONSTRUCTOR, EITHER, NOT, RECORD, TEXT, Pattern
from .splitting import Undecided, first_row
from .store import Store
from .text import matcher, matches_unseen
from .values import (
    ALWAYS,
    Case,
    Concat,
    Constructed,
    Environment,
    Frozen,
    Guard,
    Pre,
    Shape,
    Test,
    Unknown,
    Value,
)

ParameterType = Callable[[str, str], core.Type]
# The patterns of a row, with each TEXT holding its function, and the number of its variables.
Head = tuple[Sequence[Pattern], int]
_Path = tuple[object, ...]

_NEVER: Guard = ()
NO_ROW = -1


class NotKnown(Exception):
    """A string pattern has met a string that only run time knows."""


@dataclass(frozen=True, slots=True)
class Plan:
    """The rows that may apply, each with its variables. `shape` chooses among them, by way of `picks`."""

    rows: tuple[tuple[int, Environment], ...]
    shape: Shape | None = None
    picks: tuple[int, ...] | None = None


def prepared(pattern: Pattern, store: Store) -> tuple[Pattern, bool]:
    """A pattern ready for use, and whether it needs known strings or integers."""
    strict = False

    def visit(pattern: Pattern) -> Pattern:
        nonlocal strict
        if pattern is ANY:
            return ANY
        kind = pattern[0]
        if kind == CONSTRUCTOR:
            return (
                (kind, pattern[1], [visit(part) for part in pattern[2]], *pattern[3:])
                if pattern[2]
                else pattern
            )
        if kind == AS:
            return kind, pattern[1], visit(pattern[2])
        if kind == RECORD:
            return kind, [(label, visit(field)) for label, field in pattern[1]]
        if kind == EITHER:
            return kind, [visit(option) for option in pattern[1]]
        if kind == NOT:
            return kind, visit(pattern[1])
        strict = True
        return (kind, matcher(pattern[1], store.budget).match, pattern[1]) if kind == TEXT else pattern

    return visit(pattern), strict


class Planner:
    """Matches one index."""

    def __init__(self, store: Store, parameter_type: ParameterType) -> None:
        self._store = store
        self._parameter_type = parameter_type
        self._columns: dict[_Path, tuple[int, Value, core.Type]] = {}

    def plan(self, heads: Sequence[Head], total: bool, index: Value) -> Plan:
        rows, guards = self._live_rows(heads, index)
        if not guards or not (total or guards[-1] is ALWAYS):
            rows.append((NO_ROW, ()))
            guards.append(ALWAYS)
        if len(rows) == 1:
            return Plan(tuple(rows))
        used = sorted({column for guard in guards for member in guard for column, _ in member})
        every = list(self._columns.values())
        columns, types = tuple([every[c][1] for c in used]), tuple([every[c][2] for c in used])
        if len(used) < len(every):
            guards = [tuple(tuple((used.index(c), test) for c, test in m) for m in guard) for guard in guards]
        shape = self._store.shape(columns, types, tuple(guards))
        if len(columns) == 1 and type(columns[0]) is Case and (picks := self._picks(shape, columns[0])):
            return Plan(tuple(rows), columns[0].shape, picks)
        return Plan(tuple(rows), shape)

    def _live_rows(
        self, heads: Sequence[Head], index: Value
    ) -> tuple[list[tuple[int, Environment]], list[Guard]]:
        rows, guards = [], []
        self._store.budget.spend(1 + (len(heads) >> 2))
        for position, (patterns, count) in enumerate(heads):
            for pattern in patterns:
                slots: list[Value] = [None] * count
                if guard := self._guard(pattern, index, (), slots):
                    rows.append((position, tuple(slots)))
                    guards.append(guard)
                    if guard is ALWAYS:
                        return rows, guards
        return rows, guards

    def _picks(self, shape: Shape, inner: Case) -> tuple[int, ...] | None:
        """If each branch of the one column decides the row, the two cases are one."""
        picks = []
        for body in inner.bodies:
            if type(body) is not Constructed or body.flags:
                return None
            try:
                pick = first_row(self._store, [body], shape.guards, {})
            except Undecided:
                return None
            if pick is None:
                return None
            picks.append(pick)
        return tuple(picks)

    def _guard(self, pattern: Pattern, value: Value, path: _Path, slots: list[Value]) -> Guard:
        """When the pattern matches. `path` leads from the index to the value, and names its column."""
        if pattern is ANY:
            return ALWAYS
        kind = pattern[0]
        if kind == CONSTRUCTOR:
            if type(value) is not Constructed:
                return self._test(pattern, value, path, slots)
            if value.name != pattern[1]:
                return _NEVER
            parts: Any = zip(range(len(pattern[2])), pattern[2], value.arguments)
        elif kind == RECORD:
            parts = [
                (label, field, self._store.project(value, label)) for label, field in pattern[1] if field
            ]
        elif kind == AS:
            slots[pattern[1]] = value
            return self._guard(pattern[2], value, path, slots)
        elif kind == TEXT:
            return ALWAYS if _matches_text(pattern, value, slots) else _NEVER
        elif kind == EITHER:
            guards = [self._guard(option, value, path, slots) for option in pattern[1]]
            return ALWAYS if ALWAYS in guards else tuple([member for guard in guards for member in guard])
        elif kind == NOT:
            return self._negation(self._guard(pattern[1], value, path, slots))
        elif type(value) is Unknown:
            return self._test(pattern, value, path, slots)
        else:
            return ALWAYS if value == pattern[1] else _NEVER
        guard = ALWAYS
        for step, inner, part in parts:
            found = self._guard(inner, part, (*path, step), slots)
            if not found:
                return _NEVER
            if found is not ALWAYS:
                guard = self._both(guard, found)
        return guard

    def _both(self, first: Guard, second: Guard) -> Guard:
        self._store.budget.spend(len(first) * len(second))
        return tuple([(*one, *other) for one in first for other in second])

    def _negation(self, guard: Guard) -> Guard:
        negated = ALWAYS
        for member in guard:
            failing = tuple([((column, _opposite(test)),) for column, test in member])
            negated = self._minimal(self._both(negated, failing))
        return negated

    def _minimal(self, guard: Guard) -> Guard:
        """Without repeated tests, contradictions, and members that imply a shorter one."""
        kept: list[dict[tuple[int, Test], None]] = []
        for member in sorted(map(dict.fromkeys, guard), key=len):
            self._store.budget.spend(1 + len(kept))
            is_possible = not any((column, _opposite(test)) in member for column, test in member)
            if is_possible and not any(shorter.keys() <= member.keys() for shorter in kept):
                kept.append(member)
        return tuple(map(tuple, kept))

    def _test(self, pattern: Sequence[Any], value: Value, path: _Path, slots: list[Value]) -> Guard:
        """A constructor or an integer against an unknown or a `Case`."""
        if type(value) is Unknown:
            type_ = value.type
        elif type(value) is Case:
            outcomes = [self._outcome(pattern, leaf, len(slots)) for leaf in self._store.leaves(value)]
            if not any(outcomes):
                return _NEVER
            if all(outcome is ALWAYS for outcome in outcomes):
                self._stripped(pattern, value, slots)
                return ALWAYS
            type_ = self._parameter_type(*pattern[3:])
        else:
            return _NEVER
        test = self._stripped(pattern, value, slots)
        if test and isinstance(type_, core.ParamType) and len(type_.constructors) == 1 and not any(test[2]):
            return ALWAYS
        column = self._columns.setdefault(path, (len(self._columns), value, type_))[0]
        return (((column, test),),)

    def _outcome(self, pattern: Pattern, value: Value, count: int) -> Guard:
        return Planner(self._store, self._parameter_type)._guard(pattern, value, (), [None] * count)

    def _stripped(self, pattern: Pattern, value: Value, slots: list[Value]) -> Test:
        """The test in a pattern. Its variables are bound to parts of the value."""
        if pattern is ANY:
            return None
        kind, store = pattern[0], self._store
        if kind == CONSTRUCTOR:
            name = pattern[1]
            tests = [
                p and self._stripped(p, store.part(value, name, i), slots) for i, p in enumerate(pattern[2])
            ]
            return kind, name, tuple(tests)
        if kind == AS:
            slots[pattern[1]] = value
            return self._stripped(pattern[2], value, slots)
        if kind == RECORD:
            fields = [
                (label, self._stripped(p, store.project(value, label), slots)) for label, p in pattern[1]
            ]
            tested = tuple([(label, test) for label, test in fields if test])
            return (kind, tested) if tested else None
        if kind == EITHER:
            options = tuple([self._stripped(option, value, slots) for option in pattern[1]])
            return (kind, options) if all(options) else None
        if kind == NOT:
            return kind, self._stripped(pattern[1], value, slots)
        return (CONSTRUCTOR, pattern[1], ()) if kind == CONSTANT else (EITHER, ())


def _opposite(test: Test) -> Test:
    opposite: Test = test[1] if test and test[0] == NOT else (NOT, test)
    return opposite


def _matches_text(pattern: Sequence[Any], value: Value, slots: list[Value]) -> bool:
    """Within a record GF looks into a single token only. It never looks into a special one."""
    if type(value) is str and " " not in value:
        return bool(pattern[1](value, slots))
    if any(type(part) in (Unknown, Pre) for part in (value.parts if type(value) is Concat else [value])):
        raise NotKnown
    return matches_unseen(pattern[2], value, slots)


def shown(value: Value, depth: int = 4) -> str:
    """A value for a message, with `_` for what is not known."""
    if type(value) is str:
        return f'"{value}"'
    if not depth:
        return "..."
    if type(value) is Frozen:
        return "<" + ", ".join(shown(field, depth - 1) for field in value.fields.values()) + ">"
    if type(value) is Constructed:
        words = [value.name, *(shown(argument, depth - 1) for argument in value.arguments)]
        return f"({' '.join(words)})" if value.arguments else value.name
    if type(value) is Concat:
        return " ++ ".join(map(shown, value.parts))
    if isinstance(value, core.Mark):
        return value.value
    return str(value) if type(value) is int else "pre {...}" if type(value) is Pre else "_"
