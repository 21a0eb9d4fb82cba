"""The types of concrete syntax. A `Universe` makes them, so that equal types are one object."""

from __future__ import annotations

from collections.abc import Callable, Container, Iterable, Mapping

from ....support.interning import Interner
from ....support.slotted import slotted
from ..scopes import Definition

LOCK = "lock_"
MAX_SHOWN_LENGTH = 200


class Type:
    """`open` holds if a `Variable` may occur in the type."""

    __slots__ = ()
    open: bool = False


@slotted
class Basic(Type):
    name: str


@slotted
class Parameter(Type):
    definition: Definition


@slotted
class Number(Type):
    """An integer within a type: the argument of `Ints`."""

    value: int


@slotted
class Variable(Type):
    name: str
    open: bool = True


@slotted
class Operator(Type):
    """A function on types, such as `\\A -> {s : A}`."""

    apply: Callable[[Type], Type]


@slotted
class Application(Type):
    """`Ints n`, `pattern A`, or an application that waits for the value of a variable."""

    function: Type
    argument: Type
    open: bool


@slotted
class Extension(Type):
    """`left ** right`, where one of them is a variable."""

    left: Type
    right: Type
    open: bool = True


@slotted
class Record(Type):
    """The fields are in GF's order, lock fields included."""

    fields: Mapping[str, Type]
    open: bool


@slotted
class Table(Type):
    index: Type
    value: Type
    open: bool


@slotted
class Function(Type):
    """`variable` stands for the argument within `result`, if the result depends on it."""

    argument: Type
    result: Type
    variable: Variable | None
    open: bool


STR, STRS, INT, FLOAT, TYPE, PTYPE = map(Basic, ("Str", "Strs", "Int", "Float", "Type", "PType"))
INTS, PATTERN = Basic("Ints"), Basic("pattern")
SORTS = TYPE, PTYPE
ERROR = Basic("Error")
# What stands in a type for an argument that is neither a type nor a number.
TERM = Basic("_")


def field_order(label: str) -> tuple[bool, str]:
    """GF puts `s` first, and the other labels in the order of their characters."""
    return label != "s", label


def is_integer(type_: Type) -> bool:
    return type_ is INT or (isinstance(type_, Application) and type_.function is INTS)


def bound(type_: Type) -> int | None:
    """The `n` of `Ints n`."""
    if isinstance(type_, Application) and type_.function is INTS and isinstance(type_.argument, Number):
        return type_.argument.value
    return None


def labels(record: Record) -> list[str]:
    """The labels but for the locks."""
    return [label for label in record.fields if not label.startswith(LOCK)]


class Universe(Interner):
    """The types of one program, and the subtype relation between them."""

    def __init__(self) -> None:
        super().__init__()
        self._unlocked: dict[Type, Type] = {}
        self._subtypes: dict[tuple[Type, Type], bool] = {}
        self.unit = self.record({})
        self.default = self.record({"s": STR})

    def parameter(self, definition: Definition) -> Parameter:
        return self.make(Parameter, definition)

    def number(self, value: int) -> Number:
        return self.make(Number, value)

    def table(self, index: Type, value: Type) -> Table:
        return self.make(Table, index, value, index.open or value.open)

    def function(self, argument: Type, result: Type, variable: Variable | None = None) -> Function:
        if variable and self.substitute(result, variable, TERM) is result:
            variable = None
        return self.make(Function, argument, result, variable, argument.open or result.open)

    def record(self, fields: Mapping[str, Type]) -> Record:
        key = tuple((label, fields[label]) for label in sorted(fields, key=field_order))
        if key not in self._made:
            self._made[key] = Record(dict(key), any(field.open for field in fields.values()))
        made: Record = self._made[key]
        return made

    def apply(self, function: Type, argument: Type) -> Type:
        if isinstance(function, Operator):
            return function.apply(argument)
        return self.make(Application, function, argument, function.open or argument.open)

    def extend(self, left: Type, right: Type) -> Type:
        if isinstance(left, Record) and isinstance(right, Record):
            return self.record({**left.fields, **right.fields})
        return self.make(Extension, left, right)

    def locked(self, type_: Type, category: str) -> Type:
        """A record type with the lock field of the category."""
        if not isinstance(type_, Record) or category in ("Int", "String"):
            return type_
        return self.record({**type_.fields, LOCK + category: self.unit})

    def unlocked(self, type_: Type) -> Type:
        """A record type without its own lock fields."""
        if not isinstance(type_, Record):
            return type_
        if type_ not in self._unlocked:
            self._unlocked[type_] = self.restricted(type_, labels(type_))
        return self._unlocked[type_]

    def restricted(self, record: Record, kept: Iterable[str]) -> Record:
        return self.record({label: record.fields[label] for label in kept})

    def without(self, record: Record, dropped: Container[str]) -> Record:
        return self.restricted(record, (label for label in record.fields if label not in dropped))

    def result(self, function: Function, argument: Type) -> Type:
        """The result type, given what the argument means in a type."""
        if function.variable is None:
            return function.result
        return self.substitute(function.result, function.variable, argument)

    def substitute(self, type_: Type, variable: Variable, value: Type) -> Type:
        done: dict[Type, Type] = {variable: value}

        def visit(part: Type) -> Type:
            if part.open and part not in done:
                done[part] = rebuilt(part)
            return done.get(part, part)

        def rebuilt(part: Type) -> Type:
            match part:
                case Record(fields):
                    return self.record({label: visit(field) for label, field in fields.items()})
                case Table(index, cell):
                    return self.table(visit(index), visit(cell))
                case Function(argument, result, own):
                    argument, result = visit(argument), result if own is variable else visit(result)
                    return self.make(Function, argument, result, own, argument.open or result.open)
                case Application(function, argument):
                    return self.apply(visit(function), visit(argument))
                case Extension(left, right):
                    return self.extend(visit(left), visit(right))
            return part

        return visit(type_)

    def fits(self, found: Type, expected: Type) -> bool:
        """Whether `found` is a subtype of `expected`. As in GF, a missing lock field is forgiven."""
        if found is expected:
            return True
        key = found, expected
        if key not in self._subtypes:
            self._subtypes[key] = self._fits(found, expected)
        return self._subtypes[key]

    def misfit(self, found: Type, expected: Type) -> str | None:
        """Why one record type is no subtype of another, which the names of their categories do not say."""
        if isinstance(found, Record) and isinstance(expected, Record):
            if missing := [label for label in labels(expected) if label not in found.fields]:
                return f"it lacks the field {', '.join(missing)}"
            for label in labels(expected):
                if not self.fits(field := found.fields[label], needed := expected.fields[label]):
                    return f"its field {label} has the type {show(field)}, and not {show(needed)}"
        return None

    def _fits(self, found: Type, expected: Type) -> bool:
        match found, expected:
            case Record(fields), Record(needed):
                return all(
                    label in fields and self.fits(fields[label], needed[label]) for label in labels(expected)
                )
            case Table(), Table():
                return self.fits(expected.index, found.index) and self.fits(found.value, expected.value)
            case Function(), Function():
                result = self.result(found, expected.variable or TERM)
                return self.fits(expected.argument, found.argument) and self.fits(result, expected.result)
            case Parameter(one), Parameter(other):
                # Each instance of an interface has a copy of the interface's parameter types.
                return one.name == other.name and one.place() == other.place()
            case _, Extension(left, right):
                return self.fits(found, left) or self.fits(found, right)
        if is_integer(found) and is_integer(expected):
            size, room = bound(found), bound(expected)
            return size is None or room is None or size <= room
        return found is ERROR or (found in SORTS and expected in SORTS)


def show(type_: Type, depth: int = 4) -> str:
    """A type for a message. A record with a lock field goes by the name of its category."""
    text = _shown(type_, depth) if depth else "..."
    return text if len(text) <= MAX_SHOWN_LENGTH else text[:MAX_SHOWN_LENGTH] + " ..."


def show_operand(type_: Type, depth: int = 4) -> str:
    text = show(type_, depth)
    return f"({text})" if isinstance(type_, Table | Function | Extension) else text


def _shown(type_: Type, depth: int) -> str:
    match type_:
        case Basic(name) | Variable(name):
            return name
        case Parameter(definition):
            return definition.name
        case Number(value):
            return str(value)
        case Record(fields):
            locks = [label.removeprefix(LOCK) for label in fields if label.startswith(LOCK)]
            shown = (f"{label} : {show(field, depth - 1)}" for label, field in fields.items())
            return locks[0] if len(locks) == 1 else "{" + " ; ".join(shown) + "}"
        case Table(index, value):
            return f"{show_operand(index, depth - 1)} => {show(value, depth)}"
        case Function(argument, result):
            return f"{show_operand(argument, depth - 1)} -> {show(result, depth)}"
        case Application(function, argument):
            return f"{show(function, depth - 1)} {show_operand(argument, depth - 1)}"
        case Extension(left, right):
            return f"{show(left, depth - 1)} ** {show(right, depth - 1)}"
    return "a function on types"
