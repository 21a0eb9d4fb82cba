"""Matching the rows of a table against an index that may be partly unknown.

What can be decided is, and the tests that are left become the guards of a `Case`. A variable of a pattern
stands for its part of the index, so a row's body is evaluated once, however many values reach it.
"""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence

from ....grammars import core
from ....support.slotted import slotted
from .. import code
from ..code import Pattern
from .guards import ALWAYS, AnyOf, Guard, HasFields, IsConstructor, Negated, Test
from .splitting import Undecided, first_row
from .store import Store
from .text import Match, matches_unseen
from .values import (
    Case,
    Concat,
    Constructed,
    Environment,
    Frozen,
    Pre,
    Shape,
    Unknown,
    Value,
)

ParameterType = Callable[[str, str], core.Type]
# The function of each `Text` in a table, by its `id`.
Matchers = Mapping[int, Match]
_Path = tuple[object, ...]

_NEVER: Guard = ()
NO_ROW = -1


class NotKnown(Exception):
    """A string pattern has met a string that only run time knows."""


@slotted
class Plan:
    """The rows that may apply, each with its variables. `shape` chooses among them, by way of `picks`."""

    rows: tuple[tuple[int, Environment], ...]
    shape: Shape | None = None
    picks: tuple[int, ...] | None = None


class Planner:
    """Matches one index."""

    def __init__(self, store: Store, parameter_type: ParameterType, matchers: Matchers) -> None:
        self._matchers = matchers
        self._store = store
        self._parameter_type = parameter_type
        self._columns: dict[_Path, tuple[int, Value, core.Type]] = {}

    def plan(self, table: code.Table, index: Value) -> Plan:
        rows, guards = self._live_rows(table.rows, index)
        if not guards or not (table.total or guards[-1] is ALWAYS):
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
        self, written: Sequence[code.Row], index: Value
    ) -> tuple[list[tuple[int, Environment]], list[Guard]]:
        rows, guards = [], []
        self._store.budget.spend(1 + (len(written) >> 2))
        for position, row in enumerate(written):
            for pattern in row.patterns:
                slots: list[Value] = [None] * row.slots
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
        if pattern is None:
            return ALWAYS
        parts: Iterable[tuple[object, Pattern, Value]]
        if isinstance(pattern, code.ConstructorPattern):
            if type(value) is not Constructed:
                return self._test(pattern, value, path, slots)
            if value.name != pattern.name:
                return _NEVER
            parts = zip(range(len(pattern.arguments)), pattern.arguments, value.arguments)
        elif isinstance(pattern, code.RecordPattern):
            parts = [(label, p, self._store.project(value, label)) for label, p in pattern.fields if p]
        elif isinstance(pattern, code.As):
            slots[pattern.slot] = value
            return self._guard(pattern.pattern, value, path, slots)
        elif isinstance(pattern, code.Text):
            return ALWAYS if self._matches_text(pattern, value, slots) else _NEVER
        elif isinstance(pattern, code.Either):
            guards = [self._guard(option, value, path, slots) for option in pattern.options]
            return ALWAYS if ALWAYS in guards else tuple([member for guard in guards for member in guard])
        elif isinstance(pattern, code.Not):
            return self._negation(self._guard(pattern.pattern, value, path, slots))
        elif type(value) is Unknown:
            return self._test(pattern, value, path, slots)
        else:
            return ALWAYS if isinstance(pattern, code.Constant) and value == pattern.value else _NEVER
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

    def _test(self, pattern: Pattern, value: Value, path: _Path, slots: list[Value]) -> Guard:
        """A constructor or an integer against an unknown or a `Case`."""
        if type(value) is Unknown:
            type_ = value.type
        elif type(value) is Case and isinstance(pattern, code.ConstructorPattern):
            guards = [self._fresh()._guard(pattern, o, (), slots.copy()) for o in self._store.outcomes(value)]
            if not any(guards):
                return _NEVER
            if all(guard is ALWAYS for guard in guards):
                self._stripped(pattern, value, slots)
                return ALWAYS
            type_ = self._parameter_type(pattern.module, pattern.parameter)
        else:
            return _NEVER
        test = self._stripped(pattern, value, slots)
        is_sole = isinstance(type_, core.ParamType) and len(type_.constructors) == 1
        if is_sole and isinstance(test, IsConstructor) and not any(test.arguments):
            return ALWAYS
        column = self._columns.setdefault(path, (len(self._columns), value, type_))[0]
        return (((column, test),),)

    def _fresh(self) -> "Planner":
        return Planner(self._store, self._parameter_type, self._matchers)

    def _stripped(self, pattern: Pattern, value: Value, slots: list[Value]) -> Test:
        """The test in a pattern. Its variables are bound to parts of the value."""
        if pattern is None:
            return None
        store = self._store
        if isinstance(pattern, code.ConstructorPattern):
            name, arguments = pattern.name, enumerate(pattern.arguments)
            tests = [
                self._stripped(p, store.part(value, name, i), slots) if p else None for i, p in arguments
            ]
            return IsConstructor(name, tuple(tests))
        if isinstance(pattern, code.As):
            slots[pattern.slot] = value
            return self._stripped(pattern.pattern, value, slots)
        if isinstance(pattern, code.RecordPattern):
            fields = [
                (label, self._stripped(p, store.project(value, label), slots)) for label, p in pattern.fields
            ]
            tested = tuple([(label, test) for label, test in fields if test])
            return HasFields(tested) if tested else None
        if isinstance(pattern, code.Either):
            options = tuple([self._stripped(option, value, slots) for option in pattern.options])
            return AnyOf(options) if all(options) else None
        if isinstance(pattern, code.Not):
            return Negated(self._stripped(pattern.pattern, value, slots))
        return IsConstructor(pattern.value, ()) if isinstance(pattern, code.Constant) else AnyOf(())

    def _matches_text(self, text: code.Text, value: Value, slots: list[Value]) -> bool:
        """Within a record GF looks into a single token only. It never looks into a special one."""
        if type(value) is str and " " not in value:
            return self._matchers[id(text)](value, slots)
        if any(type(part) in (Unknown, Pre) for part in (value.parts if type(value) is Concat else [value])):
            raise NotKnown
        return matches_unseen(text.pattern, value, slots)


def _opposite(test: Test) -> Test:
    return test.test if isinstance(test, Negated) else Negated(test)


def shown(value: Value, depth: int = 4) -> str:
    """A value for a message, with `_` for what is not known. `with_names` must name its arguments."""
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
    if type(value) is Unknown and value.field:
        if value.whole is None:
            return f"\0{value.step.position}\0"
        whole = shown(value.whole, depth)
        if isinstance(value.whole.type, core.TableType):
            return f"({whole} ! {shown(value.step, depth - 1)})"
        return f"{whole}.{value.step}"
    if isinstance(value, core.Mark):
        return value.value
    return str(value) if type(value) is int else "pre {...}" if type(value) is Pre else "_"


def with_names(message: str, names: Sequence[str]) -> str:
    """Name the arguments that `shown` has numbered. Lins share values, but not their names."""

    def name(number: re.Match[str]) -> str:
        position = int(number[1])
        return (
            names[position] if names[position:] and names[position] != "_" else f"(argument {position + 1})"
        )

    return re.sub("\0([0-9]{1,9})\0", name, message)
