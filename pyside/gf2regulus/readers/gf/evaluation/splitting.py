"""Splitting into cases, for the operations that need to know their operands."""

from collections.abc import Callable, Iterator, Mapping, Sequence

from ....grammars import core
from .guards import AnyOf, Guard, IsConstructor, Negated, Test
from .store import Store
from .values import (
    DEAD,
    FAILS,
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

# The outermost constructor, or the integer, that each of some unknowns is taken to have.
Known = Mapping[Unknown, Value]
Operation = Callable[[Value], Value]


class Undecided(Exception):
    """More must be known of `unknown`."""

    def __init__(self, unknown: Unknown) -> None:
        self.unknown = unknown


def possibilities(store: Store, unknown: Unknown) -> list[Value]:
    """What an unknown parameter may be: each constructor, with unknown arguments."""
    if not isinstance(unknown.type, core.ParamType):
        return [DEAD]
    found: list[Value] = []
    for constructor in unknown.type.constructors:
        name = constructor.name
        parts = tuple([store.part(unknown, name, position) for position in range(len(constructor.arguments))])
        found.append(_parameter(store, name, parts))
    return found


def first_value(store: Store, type_: core.Type) -> Value:
    """The first value of a parameter type, or of a record of such."""
    if isinstance(type_, core.RecordType):
        values = tuple([first_value(store, field) for _, field in type_.fields])
        return store.frozen(tuple([label for label, _ in type_.fields]), values)
    assert isinstance(type_, core.ParamType)
    first = type_.constructors[0]
    return _parameter(
        store, first.name, tuple([first_value(store, argument) for argument in first.arguments])
    )


def _parameter(store: Store, name: str, arguments: tuple[Value, ...]) -> Value:
    return int(name) if name.isdecimal() else store.constructed(name, arguments)


def test_for(value: Value) -> Test:
    """The test for a value's outermost constructor."""
    if type(value) is Constructed:
        return IsConstructor(value.name, (None,) * len(value.arguments))
    return IsConstructor(value, ())


def branch(store: Store, unknown: Unknown, operation: Operation) -> Value:
    """A `Case` over the possibilities for an unknown."""
    tests: dict[Value, list[Test]] = {}
    for value in possibilities(store, unknown):
        store.budget.spend()
        tests.setdefault(operation(value), []).append(test_for(value))
    guards = tuple(tuple(((0, test),) for test in group) for group in tests.values())
    return store.case(store.shape((unknown,), (unknown.type,), guards), list(tests))


def passes(store: Store, test: Test, value: Value, known: Known) -> bool:
    if test is None:
        return True
    if isinstance(test, IsConstructor):
        value = settle(store, value, known)
        if type(value) is Unknown:
            if value not in known:
                raise Undecided(value)
            value = known[value]
        if type(value) is not Constructed:
            return bool(value == test.name)
        return value.name == test.name and _all_pass(store, list(zip(test.arguments, value.arguments)), known)
    if isinstance(test, AnyOf):
        return any([passes(store, each, value, known) for each in test.options])  # noqa: C419 (spares the C stack)
    if isinstance(test, Negated):
        return not passes(store, test.test, value, known)
    return _all_pass(store, [(inner, store.project(value, label)) for label, inner in test.fields], known)


def _all_pass(store: Store, tests: Sequence[tuple[Test, Value]], known: Known) -> bool:
    """One test that fails decides the matter, whatever the others need."""
    undecided = None
    for test, value in tests:
        try:
            if not passes(store, test, value, known):
                return False
        except Undecided as need:
            undecided = undecided or need.unknown
    if undecided:
        raise Undecided(undecided)
    return True


def first_row(store: Store, columns: Sequence[Value], guards: Sequence[Guard], known: Known) -> int | None:
    """The position of the first guard that holds."""
    store.budget.spend(1 + (len(guards) >> 2))
    for position, guard in enumerate(guards):
        for member in guard:
            if _all_pass(store, [(test, columns[column]) for column, test in member], known):
                return position
    return None


def settle(store: Store, value: Value, known: Known) -> Value:
    """The branch that a `Case` takes, followed until it is no `Case`."""
    while type(value) is Case:
        position = first_row(store, value.shape.columns, value.shape.guards, known)
        value = DEAD if position is None else value.bodies[position]
    return value


def jointly(store: Store, values: Sequence[Value], operation: Callable[[list[Value]], Value]) -> Value:
    """Apply an operation to the branches that several `Case` values can take together."""
    shape = values[0].shape
    if all(value.shape is shape for value in values):
        store.budget.spend(len(shape.guards))
        return store.case(shape, [operation(list(bodies)) for bodies in zip(*(v.bodies for v in values))])

    def split(values: Sequence[Value], known: Known) -> Value:
        rest = list(values)
        try:
            for position, value in enumerate(values):
                rest[position] = settle(store, value, known)
        except Undecided as need:
            unknown = need.unknown
        else:
            return DEAD if DEAD in rest else operation(rest)
        return branch(store, unknown, lambda value: split(rest, {**known, unknown: value}))

    return split(values, {})


def steps_in(value: Concat | Constructed | Frozen) -> list[tuple[object, Value]]:
    """The parts of a value, each with its position or label."""
    if isinstance(value, Frozen):
        return list(value.fields.items())
    return list(enumerate(value.parts if isinstance(value, Concat) else value.arguments))


def rebuilt(store: Store, value: Concat | Constructed | Frozen, parts: Sequence[Value]) -> Value:
    """The value with other parts."""
    if isinstance(value, Frozen):
        return store.frozen(tuple(value.fields), tuple(parts))
    return store.concat(parts) if isinstance(value, Concat) else store.constructed(value.name, tuple(parts))


def _holes(value: Value, mask: int) -> Iterator[Value]:
    """The outermost cases, variants and failures that have one of the flags."""
    if flags_of(value) & mask:
        if type(value) in (Case, Variants, Failure):
            yield value
        else:
            for _, part in steps_in(value):
                yield from _holes(part, mask)


def _filled(store: Store, value: Value, fillings: dict[Value, Value], mask: int) -> Value:
    """Replace holes. Variants are replaced only where they first occur, as each occurrence is a choice."""
    if not flags_of(value) & mask:
        return value
    if type(value) in (Case, Variants, Failure):
        return fillings.pop(value, value) if type(value) is Variants else fillings.get(value, value)
    return rebuilt(store, value, [_filled(store, part, fillings, mask) for _, part in steps_in(value)])


def expand(store: Store, value: Value, mask: int, operation: Operation) -> Value:
    """Apply an operation to each form of a value that is free of the flags in `mask`."""
    done: dict[Value, Value] = {}

    def visit(value: Value) -> Value:
        if value not in done:
            done[value] = expanded(value) if flags_of(value) & mask else operation(value)
        return done[value]

    def expanded(value: Value) -> Value:
        holes = list(dict.fromkeys(_holes(value, mask)))
        first = holes[0]
        if type(first) is Failure:
            return first
        if first is value:
            return store.over(value, visit)

        def fill(holes: Sequence[Value], fillings: Sequence[Value]) -> Value:
            return visit(_filled(store, value, dict(zip(holes, fillings)), mask))

        if type(first) is Variants:
            filled = [fill([first], [alternative]) for alternative in first.alternatives]
            store.budget.spend(len(filled))
            return store.variants(filled, False, first.widening)
        cases = [hole for hole in holes if type(hole) is Case]
        return jointly(store, cases, lambda bodies: fill(cases, bodies))

    return visit(value)


def strictly(store: Store, value: Value, operation: Operation) -> Value:
    """Apply an operation to each form of a value that has no cases or variants left."""
    return expand(store, value, -1, operation) if flags_of(value) else operation(value)


def reachable_failure(store: Store, value: Value, known: Known) -> Failure | None:
    """A failure that the value has for some values of the unknowns."""
    if not flags_of(value) & FAILS:
        return None
    if type(value) is Failure:
        return None if value is DEAD else value
    tries: list[tuple[Value, Known]]
    if type(value) is Variants:
        tries = [(alternative, known) for alternative in value.alternatives]
    elif type(value) is not Case:
        tries = [(part, known) for _, part in steps_in(value)]
    else:
        try:
            tries = [(_failing_branch(store, value, known), known)]
        except Undecided as need:
            tries = [(value, {**known, need.unknown: each}) for each in possibilities(store, need.unknown)]
    for part, more in tries:
        if found := reachable_failure(store, part, more):
            return found
    return None


def _failing_branch(store: Store, case: Case, known: Known) -> Value:
    """Like `settle`, but only one step, and without regard to rows after the last that may fail."""
    count = max(position for position, body in enumerate(case.bodies) if flags_of(body) & FAILS) + 1
    position = first_row(store, case.shape.columns, case.shape.guards[:count], known)
    return DEAD if position is None else case.bodies[position]
