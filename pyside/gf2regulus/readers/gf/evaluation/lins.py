"""Reading back the linearisation of one function, a field at a time, and numbering its choices.

A choice is named by where it is made: the labels and cells that lead to it, and then its place within the
concatenations. The rows of a `Case` exclude each other, so they need no names of their own. Each cell of a
table chooses for itself, so a table is written out as far as it has variants, and no further.
"""

from collections.abc import Callable, Iterator, Sequence

from ....grammars import core
from .machine import Machine
from .splitting import possibilities, reachable_failure, rebuilt, steps_in, test_for
from .terms import Failed, Terms
from .values import (
    FAILS,
    MISFIT,
    PARTIAL,
    VARIES,
    Case,
    Concat,
    Constructed,
    Failure,
    Frozen,
    Unknown,
    Value,
    Variants,
    flags_of,
)

# The way from a linearisation to one of its strings or parameters: labels, and the variables of tables.
Route = tuple[str | Unknown, ...]
_Site = tuple[object, ...]
_Reader = Callable[[Value, _Site], core.Term]

_UNDECIDED = "variants that an argument selects are chosen anew at each use"


class Lin:
    """`widening` says why the terms allow more than GF does, if they do."""

    __slots__ = ("_choices", "_done", "_first_sites", "_machine", "_terms", "_value", "widening")

    def __init__(self, machine: Machine, terms: Terms, value: Value) -> None:
        self.widening: str | None = None
        self._machine = machine
        self._terms = terms
        self._value = value
        self._choices: dict[tuple[_Site, Variants], int] = {}
        self._first_sites: dict[Variants, _Site] = {}
        self._done: dict[tuple[Value, _Site, bool], core.Term] = {}

    def leaf(self, route: Route, type_: core.Type) -> core.Term:
        """The string or parameter at the end of a route."""
        plain = self._follow(self._value, route)
        if not getattr(plain, "flags", 0) & (VARIES | FAILS):
            return self._terms.term(plain, type_)

        def read(value: Value, site: _Site) -> core.Term:
            if flags_of(value) & FAILS and (failure := reachable_failure(self._machine, value, {})):
                raise Failed(failure)
            return self._term(value, type_, site)

        return self._descend(self._value, route, (), VARIES, read)

    def condition(self, routes: Sequence[Route]) -> core.Term | None:
        """The string that has a value when every cell of every field has."""
        parts = [self._descend(self._value, route, (), PARTIAL, self._presence) for route in routes]
        whole = self._all(parts)
        return None if whole is self._terms.empty else whole

    # Records and tables

    def _follow(self, value: Value, route: Route) -> Value:
        machine = self._machine
        for step in route:
            value = machine.project(value, step) if type(step) is str else machine.select(value, step)
        return value

    def _descend(self, value: Value, route: Route, site: _Site, sought: int, read: _Reader) -> core.Term:
        """`sought` is the flag for which the way must be taken step by step."""
        leaf = self._follow(value, route)
        if not route or not flags_of(leaf) & sought:
            return read(leaf, site)
        self._machine.budget.spend()
        if type(value) in (Case, Variants) and value.flags & (VARIES | PARTIAL):
            return self._branches(
                value, site, lambda branch: self._descend(branch, route, site, sought, read)
            )
        step, rest = route[0], route[1:]
        if isinstance(step, str):
            return self._descend(self._machine.project(value, step), rest, (*site, step), sought, read)

        def cells(index: Value) -> core.Term:
            cell = self._machine.select(value, index)
            unknown = next(_unknowns(self._machine, index), None)
            if unknown is None or not flags_of(self._follow(cell, rest)) & sought:
                return self._descend(cell, rest, (*site, index), sought, read)
            values = possibilities(self._machine, unknown)
            self._machine.budget.spend(len(values))
            bodies = [cells(_replaced(self._machine, index, unknown, each)) for each in values]
            if sought == PARTIAL:
                return self._all(bodies)
            guards = tuple((((0, test_for(each)),),) for each in values)
            return self._terms.case(self._machine.shape((unknown,), (unknown.type,), guards), bodies)

        return cells(step)

    # Strings and parameters

    def _branches(self, value: Case | Variants, site: _Site, read: Callable[[Value], core.Term]) -> core.Term:
        if isinstance(value, Case):
            bodies = [None if type(body) is Failure else read(body) for body in value.bodies]
            return self._terms.case(value.shape, bodies)
        alternatives = tuple([read(alternative) for alternative in self._flattened(value)])
        if len(set(alternatives)) < 2:
            return alternatives[0] if alternatives else self._terms.nothing
        choice = self._choices.setdefault((site, value), len(self._choices) + 1)
        if value.undecided and self._first_sites.setdefault(value, site) != site:
            self.widening = self.widening or _UNDECIDED
        return self._terms.make(core.Variants, choice, alternatives)

    def _flattened(self, variants: Variants) -> list[Value]:
        found: dict[Value, None] = {}
        waiting = [variants]
        while waiting:
            self._machine.budget.spend()
            if type(value := waiting.pop()) is Variants:
                self.widening = self.widening or value.widening
                waiting += reversed(value.alternatives)
            else:
                found[value] = None
        return list(found)

    def _term(self, value: Value, type_: core.Type, site: _Site) -> core.Term:
        terms = self._terms
        if not flags_of(value) & VARIES:
            return terms.term(value, type_)
        key = value, site, True
        if key not in self._done:
            self._machine.budget.spend()
            if type(value) is Concat:
                found = terms.concat([self._term(p, type_, (*site, i)) for i, p in enumerate(value.parts)])
            elif type(value) is Constructed:
                pairs = enumerate(zip(value.arguments, terms.arguments(value, type_)))
                arguments = [self._term(argument, part, (*site, i)) for i, (argument, part) in pairs]
                found = terms.make(core.Parameter, type_, value.name, tuple(arguments))
            elif type(value) is Frozen and isinstance(type_, core.RecordType):
                parts = [(label, self._machine.project(value, label), part) for label, part in type_.fields]
                fields = [(label, self._term(field, part, (*site, label))) for label, field, part in parts]
                found = terms.make(core.Record, tuple(fields))
            elif type(value) is Frozen:
                raise Failed(MISFIT)
            else:
                found = self._branches(value, site, lambda branch: self._term(branch, type_, site))
            self._done[key] = found
        return self._done[key]

    def _presence(self, value: Value, site: _Site) -> core.Term:
        """An empty string that has a value when `value` has."""
        if not flags_of(value) & PARTIAL:
            return self._terms.empty
        key = value, site if value.flags & VARIES else (), False
        if key not in self._done:
            self._machine.budget.spend()
            if type(value) in (Case, Variants):
                found = self._branches(value, site, lambda branch: self._presence(branch, site))
            else:
                found = self._all([self._presence(part, (*site, step)) for step, part in steps_in(value)])
            self._done[key] = found
        return self._done[key]

    def _all(self, conditions: Sequence[core.Term]) -> core.Term:
        whole = self._terms.concat(conditions)
        if not isinstance(whole, core.Concat):
            return whole
        nothing = self._terms.nothing
        return nothing if nothing in whole.parts else self._terms.concat(list(dict.fromkeys(whole.parts)))


def _unknowns(machine: Machine, index: Value) -> Iterator[Unknown]:
    """The unknown parameters in an index."""
    if type(index) is Unknown and isinstance(index.type, core.ParamType):
        yield index
    elif type(index) is Unknown:
        yield from _unknowns(machine, _spread(machine, index))
    elif type(index) is not int:
        for _, part in steps_in(index):
            yield from _unknowns(machine, part)


def _spread(machine: Machine, record: Unknown) -> Frozen:
    assert isinstance(record.type, core.RecordType)
    labels = tuple([label for label, _ in record.type.fields])
    return machine.frozen(labels, tuple([machine.project(record, label) for label in labels]))


def _replaced(machine: Machine, index: Value, unknown: Unknown, value: Value) -> Value:
    if index is unknown:
        return value
    if type(index) is Unknown and isinstance(index.type, core.RecordType):
        index = _spread(machine, index)
    if type(index) in (Unknown, int):
        return index
    return rebuilt(machine, index, [_replaced(machine, part, unknown, value) for _, part in steps_in(index)])
