"""Making values, with equal ones shared, and taking them apart."""

from collections.abc import Callable, Iterable, Sequence

from ....grammars import core
from ..limits import Budget
from .guards import Guard
from .values import (
    BRANCHES,
    DEAD,
    FAILS,
    MISFIT,
    PARTIAL,
    VARIES,
    Case,
    Concat,
    Constructed,
    Failure,
    Frozen,
    Pre,
    Record,
    Shape,
    Unknown,
    Value,
    Variants,
)

MAX_STRING_LENGTH = 100_000

# Variants multiply, and each new one stays in memory.
_VARIANTS_STEPS = 12
_FROZEN, _OUTCOMES, _READS = object(), object(), object()
_NON_EXIST = core.Mark.NON_EXIST


def _union_of_flags(values: Iterable[Value]) -> int:
    flags = 0
    for value in values:
        if type(value) is not str:
            flags |= getattr(value, "flags", 0)
    return flags


def _is_of_argument(value: Value) -> bool:
    while type(value) is Unknown and value.field is None:
        value = value.whole
    return type(value) is Unknown


class Store:
    def __init__(self, budget: Budget) -> None:
        self.budget = budget
        self._constructed: dict[tuple[str, tuple[Value, ...]], Constructed] = {}
        self._frozen: dict[tuple[tuple[str, ...], tuple[Value, ...]], Frozen] = {}
        self._concats: dict[tuple[Value, ...], Concat] = {}
        self._cases: dict[tuple[Shape, tuple[Value, ...]], Case] = {}
        self._others: dict[tuple[object, ...], Value] = {}
        self._arguments: dict[tuple[core.Type, str], tuple[core.Type, ...]] = {}

    def forget(self) -> None:
        """Let go of the strings made so far. One that is made again is a new object that means the same."""
        self._cases.clear()
        self._concats.clear()

    # Making

    def constructed(self, name: str, arguments: tuple[Value, ...] = ()) -> Constructed:
        key = name, arguments
        made = self._constructed.get(key)
        if made is None:
            made = self._constructed[key] = Constructed(name, arguments, _union_of_flags(arguments))
        return made

    def frozen(self, labels: tuple[str, ...], values: tuple[Value, ...]) -> Frozen:
        key = labels, values
        made = self._frozen.get(key)
        if made is None:
            made = self._frozen[key] = Frozen(dict(zip(labels, values)), _union_of_flags(values))
        return made

    def concat(self, values: Iterable[Value]) -> Value:
        parts: list[Value] = []
        for value in values:
            kind = type(value)
            if kind is str:
                if parts and type(parts[-1]) is str and value:
                    parts[-1] = self.bounded(f"{parts[-1]} {value}")
                elif value:
                    parts.append(value)
            elif kind is Concat:
                inner = value.parts
                if parts and type(parts[-1]) is str and type(inner[0]) is str:
                    parts[-1], inner = self.bounded(f"{parts[-1]} {inner[0]}"), inner[1:]
                parts += inner
            elif value is _NON_EXIST or kind is Failure:
                return value
            else:
                parts.append(value)
        if len(parts) < 2:
            return parts[0] if parts else ""
        key = tuple(parts)
        made = self._concats.get(key)
        if made is None:
            self.budget.spend(1 + (len(key) >> 3))
            made = self._concats[key] = Concat(self.bounded(key), _union_of_flags(key))
        return made

    def bounded(self, string: Value) -> Value:
        if len(string) > MAX_STRING_LENGTH:
            raise self.budget.exceeded(f"makes a string longer than the limit of {MAX_STRING_LENGTH:,}")
        return string

    def pre(self, default: Value, forms: tuple[tuple[tuple[str, ...], Value], ...]) -> Value:
        if all(form == default for _, form in forms):
            return default
        return self._others.setdefault((Pre, default, forms), Pre(default, forms))

    def shape(
        self, columns: tuple[Value, ...], types: tuple[core.Type, ...], guards: tuple[Guard, ...]
    ) -> Shape:
        made: Shape = self._others.setdefault((Shape, columns, types, guards), Shape(columns, types, guards))
        return made

    def case(self, shape: Shape, bodies: Sequence[Value]) -> Value:
        """Some guard holds wherever the value is used, so one body for all needs no `Case`."""
        first = bodies[0]
        if bodies.count(first) == len(bodies):
            return first
        bodies = tuple(bodies)
        key = shape, bodies
        made = self._cases.get(key)
        if made is not None:
            return made
        flags = BRANCHES
        for body in bodies:
            if type(body) is not str:
                flags |= getattr(body, "flags", 0)
        if flags & FAILS and DEAD in bodies:
            guards = tuple(guard for guard, body in zip(shape.guards, bodies) if body is not DEAD)
            shape = self.shape(shape.columns, shape.types, guards)
            return self.case(shape, [body for body in bodies if body is not DEAD])
        if type(first) is Constructed and all(
            type(b) is Constructed and b.name == first.name for b in bodies
        ):
            arguments = zip(*(body.arguments for body in bodies))
            return self.constructed(first.name, tuple([self.case(shape, column) for column in arguments]))
        made = self._cases[key] = Case(shape, bodies, flags, {})
        return made

    def variants(self, values: Iterable[Value], early: bool = True, widening: str | None = None) -> Value:
        alternatives = tuple(dict.fromkeys(values))
        if len(alternatives) == 1:
            return alternatives[0]
        key = Variants, alternatives, early, widening
        if key not in self._others:
            self.budget.spend(_VARIANTS_STEPS)
            flags = VARIES | _union_of_flags(alternatives) if alternatives else PARTIAL
            self._others[key] = Variants(alternatives, early, widening, flags, {})
        return self._others[key]

    def unknown(self, term: core.Argument | core.Variable, type_: core.Type) -> Unknown:
        """An argument, or the variable of a table."""
        field = (term.category,) if isinstance(term, core.Argument) else None
        made: Unknown = self._others.setdefault((term,), Unknown(type_, None, term, field, {}))
        return made

    # Taking apart

    def over(self, value: Case | Variants, operation: Callable[[Value], Value], key: object = None) -> Value:
        """Push an operation into each branch. With a `key` for it, that is done once for each value."""
        if key is not None and (done := value.mapped.get(key)) is not None:
            return done
        if isinstance(value, Case):
            self.budget.spend(len(value.bodies))
            done = self.case(value.shape, [operation(body) for body in value.bodies])
        else:
            self.budget.spend(len(value.alternatives))
            done = self.variants([operation(a) for a in value.alternatives], value.early, value.widening)
        if key is not None:
            value.mapped[key] = done
        return done

    def outcomes(self, case: Case) -> tuple[Value, ...]:
        """The distinct values, none of them a `Case`, in which a `Case` ends."""
        if _OUTCOMES not in case.mapped:
            groups = [self.outcomes(body) if type(body) is Case else (body,) for body in case.bodies]
            case.mapped[_OUTCOMES] = tuple(dict.fromkeys([outcome for group in groups for outcome in group]))
        outcomes: tuple[Value, ...] = case.mapped[_OUTCOMES]
        return outcomes

    def reads_argument(self, case: Case) -> bool:
        """Whether an argument of the function has a say in which branch is taken, and not only a table."""
        if _READS not in case.mapped:
            columns = case.shape.columns
            inner = [part for column in columns if type(column) is Case for part in self.outcomes(column)]
            cases = [self.reads_argument(column) for column in columns if type(column) is Case]
            case.mapped[_READS] = any(cases) or any(map(_is_of_argument, [*columns, *inner]))
        return bool(case.mapped[_READS])

    def project(self, record: Value, label: str) -> Value:
        kind = type(record)
        if kind is Record:
            found = record.fields.get(label)
            if found is None:
                run = record.runs.get(label)
                found = record.fields[label] = run(record.environment) if run else MISFIT
            return found
        if kind is Frozen:
            return record.fields.get(label, MISFIT)
        if kind is Unknown:
            return record.parts.get(label) or self._field(record, label)
        if kind is Case or kind is Variants:
            return self.over(record, lambda branch: self.project(branch, label), label)
        return record if kind is Failure else MISFIT

    def _field(self, record: Unknown, label: str) -> Value:
        type_ = dict(record.type.fields).get(label) if isinstance(record.type, core.RecordType) else None
        if type_ is None:
            return MISFIT
        field = record.field and (*record.field, label)
        return record.parts.setdefault(label, Unknown(type_, record, label, field, {}))

    def cell(self, table: Unknown, index: Value) -> Value:
        """A cell of an argument's table."""
        assert isinstance(table.type, core.TableType)
        found = table.parts.get(index)
        return found or table.parts.setdefault(
            index, Unknown(table.type.value, table, index, table.field, {})
        )

    def part(self, value: Value, constructor: str, position: int) -> Value:
        """An argument of a parameter, for use where that is known to be a `constructor`."""
        kind, step = type(value), (constructor, position)
        if kind is Constructed:
            return value.arguments[position] if value.name == constructor else DEAD
        if kind is Case or kind is Variants:
            return self.over(value, lambda branch: self.part(branch, constructor, position), step)
        if kind is not Unknown:
            return value if kind is Failure else MISFIT
        if step not in value.parts:
            arguments = self.arguments(value.type, constructor)
            if arguments is None or position >= len(arguments):
                return MISFIT
            value.parts[step] = Unknown(arguments[position], value, step, None, {})
        return value.parts[step]

    def arguments(self, type_: core.Type, constructor: str) -> tuple[core.Type, ...] | None:
        """The types of a constructor's arguments, if the type has that constructor."""
        if not isinstance(type_, core.ParamType):
            return None
        if (type_, type_.constructors[0].name) not in self._arguments:
            self._arguments |= {(type_, each.name): each.arguments for each in type_.constructors}
        return self._arguments.get((type_, constructor))

    def freeze(self, value: Value) -> Value:
        """A value with its records evaluated, so that equal ones are one object."""
        kind = type(value)
        if kind is Record:
            self.budget.spend()
            labels = tuple(value.runs)
            return self.frozen(labels, tuple([self.freeze(self.project(value, label)) for label in labels]))
        if kind is Case or kind is Variants:
            return self.over(value, self.freeze, _FROZEN)
        return value

    def fit(self, value: Value, type_: core.Type) -> Value:
        """A parameter or a record of such, with just the fields of the type."""
        if not isinstance(type_, core.RecordType) or (type(value) is Unknown and value.type is type_):
            return value
        if type(value) is Variants:
            return self.over(value, lambda alternative: self.fit(alternative, type_))
        fields = [self.fit(self.project(value, label), field) for label, field in type_.fields]
        return self.frozen(tuple([label for label, _ in type_.fields]), tuple(fields))
