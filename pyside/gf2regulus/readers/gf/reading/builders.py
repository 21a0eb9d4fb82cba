"""What each rule of gf.lark builds. A builder takes the rule's offset and its named symbols' values."""

from collections.abc import Sequence
from typing import NamedTuple, TypeVar

from ....support.slotted import slotted
from .. import syntax as s
from ..syntax import Expression, Import, Judgement, Kind, Pattern, Role

T = TypeVar("T")
U = TypeVar("U")

Rows = list[tuple[Pattern, Expression]]
Variables = list[str]  # implicit ones are like any other
Context = list[tuple[str, Expression]]
Equation = tuple[list[str], Expression]
Signature = tuple[str, str, Import | None]
Content = tuple[list[Import], list[list["Judgement | Flag"]]]
Instantiation = tuple[Import | None, list[Import]]
Body = tuple[list[Import], Instantiation, Content]


class Malformed(Exception):
    """The text fits the grammar and yet is not GF. The arguments are the cause and its offset."""


@slotted
class Flag:
    name: str
    value: str


class Local(NamedTuple):
    at: int
    names: list[str]
    type: Expression | None
    value: Expression | None


class Parsed(NamedTuple):
    header: s.Header
    flags: dict[str, str]
    judgements: list[Judgement]


# Lists and constants


def none(at: int, *ignored: object) -> list[object]:
    return []


def same(at: int, item: T) -> T:
    return item


def one(at: int, item: T) -> list[T]:
    return [item]


def two(at: int, first: T, second: T) -> list[T]:
    return [first, second]


def more(at: int, items: list[T], item: T) -> list[T]:
    items.append(item)
    return items


def joined(at: int, items: list[T], others: list[T]) -> list[T]:
    items += others
    return items


def pair(at: int, first: T, second: U) -> tuple[T, U]:
    return first, second


def true(at: int) -> bool:
    return True


def false(at: int) -> bool:
    return False


def zero(at: int) -> int:
    return 0


# Modules


def module(at: int, incomplete: bool, signature: Signature, body: Body) -> Parsed:
    extends, (functor, instances), (opens, sections) = body
    header = s.Header(at, incomplete, *signature, tuple(extends), functor, tuple(instances), tuple(opens))
    items = [item for section in sections for item in section]
    flags = {item.name: item.value for item in items if isinstance(item, Flag)}
    return Parsed(header, flags, [item for item in items if isinstance(item, Judgement)])


def abstract(at: int, name: str) -> Signature:
    return "abstract", name, None


def resource(at: int, name: str) -> Signature:
    return "resource", name, None


def interface(at: int, name: str) -> Signature:
    return "interface", name, None


def concrete(at: int, name: str, target: Import) -> Signature:
    return "concrete", name, target


def instance(at: int, name: str, target: Import) -> Signature:
    return "instance", name, target


def plain_body(at: int, content: Content) -> Body:
    return [], (None, []), content


def extension(at: int, extends: list[Import], content: Content) -> Body:
    return extends, (None, []), content


def functor_body(at: int, instantiation: Instantiation, content: Content) -> Body:
    return [], instantiation, content


def extension_with_functor(at: int, extends: list[Import], functor: Instantiation, content: Content) -> Body:
    return extends, functor, content


def no_content(at: int) -> Content:
    return [], []


import_whole = Import


def import_only(at: int, name: str, names: list[str]) -> Import:
    return Import(at, name, None, True, tuple(names))


def import_except(at: int, name: str, names: list[str]) -> Import:
    return Import(at, name, None, False, tuple(names))


def import_as(at: int, alias: str, name: str) -> Import:
    return Import(at, name, alias)


# Judgements


def _each(at: int, kind: Kind, names: list[str], role: Role, expression: Expression) -> list[Judgement]:
    return [Judgement(at, kind, name, role, expression) for name in names]


def cat(at: int, name: str, context: Context) -> list[Judgement]:
    return [Judgement(at, Kind.CAT, name, Role.TYPE, dependent_type(at, context, s.Sort(at, "Type")))]


def list_cat(at: int, name: str, context: Context, size: int) -> list[Judgement]:
    if not 0 <= size < s.MAX_NESTING:
        raise Malformed(f"the shortest list has from 0 to {s.MAX_NESTING - 1} elements", at)
    context = [(f"x{i}" if x == "_" else x, type) for i, (x, type) in enumerate(context)]
    indices: list[Expression] = [s.Name(at, x) for x, _ in context]
    element = hypothesis(at, apply(at, s.Name(at, name), indices))
    whole = list_type(at, name, indices)
    return [
        *cat(at, list_name(at, name), context),
        *fun(at, ["Base" + name], dependent_type(at, context + element * size, whole)),
        *fun(at, ["Cons" + name], dependent_type(at, context + element + hypothesis(at, whole), whole)),
    ]


def fun(at: int, names: list[str], type: Expression) -> list[Judgement]:
    return _each(at, Kind.FUN, names, Role.TYPE, type)


def param(at: int, name: str, constructors: Sequence[tuple[int, str, Context]] = ()) -> list[Judgement]:
    typed = tuple((c, tuple(type for _, type in context)) for _, c, context in constructors)
    return [
        Judgement(at, Kind.PARAM, name, Role.BODY, s.Constructors(at, typed) if typed else None),
        *(Judgement(place, Kind.CONSTRUCTOR, c, Role.BODY, s.Name(at, name)) for place, c, _ in constructors),
    ]


def constructor(at: int, name: str, context: Context) -> tuple[int, str, Context]:
    return at, name, context


def _overloading(expression: Expression) -> tuple[Expression, ...]:
    """What follows `overload`, which is not a reserved word."""
    match expression:
        case s.Apply(function=s.Name(name="overload")):
            return expression.arguments
    return ()


def oper_type(at: int, names: list[str], type: Expression) -> list[Judgement]:
    match _overloading(type):
        case [*_, s.RecordType()]:
            return []
    return _each(at, Kind.OPER, names, Role.TYPE, type)


def oper(at: int, equation: Equation) -> list[Judgement]:
    names, body = equation
    match _overloading(body):
        case [*others, s.Record(fields=fields)]:
            modules = tuple(other.name for other in others if isinstance(other, s.Name))
            overload = s.Overload(body.at, modules, tuple(field for field in fields if field.type))
            return _each(at, Kind.OVERLOAD, names, Role.BODY, overload)
    return _each(at, Kind.OPER, names, Role.BODY, body)


def typed_oper(at: int, names: list[str], type: Expression, body: Expression) -> list[Judgement]:
    bodies = oper(at, (names, body))
    return bodies if bodies[0].kind is Kind.OVERLOAD else oper_type(at, names, type) + bodies


def lin(at: int, equation: Equation) -> list[Judgement]:
    return _each(at, Kind.LIN, equation[0], Role.BODY, equation[1])


def lincat(at: int, names: list[str], type: Expression) -> list[Judgement]:
    return _each(at, Kind.LINCAT, names, Role.BODY, type)


def lindef(at: int, names: list[str], body: Expression) -> list[Judgement]:
    return _each(at, Kind.LINCAT, names, Role.LINDEF, body)


def linref(at: int, names: list[str], body: Expression) -> list[Judgement]:
    return _each(at, Kind.LINCAT, names, Role.LINREF, body)


def flag(at: int, name: str, value: object) -> list[Flag]:
    return [Flag(name, str(value))]


def equation(at: int, name: str, formals: list[Variables], body: Expression) -> Equation:
    return [name], function(at, [variable for formal in formals for variable in formal], body)


def list_name(at: int, name: str) -> str:
    return "List" + name


def variable(at: int, name: str) -> Variables:
    return [name]


def no_variable(at: int) -> Variables:
    return ["_"]


def implicit_variables(at: int, names: list[str]) -> Variables:
    return names


def hypothesis(at: int, type: Expression) -> Context:
    return [("_", type)]


def named_hypothesis(at: int, variables: Variables, type: Expression) -> Context:
    return [(name, type) for name in variables]


# Expressions

name, sort, meta, typed, implicit, example = s.Name, s.Sort, s.Meta, s.Typed, s.Implicit, s.Example
select, project, extend, table_type = s.Select, s.Project, s.Extend, s.TableType
quote, pattern_type, locked, locked_type = s.Quote, s.PatternType, s.Lin, s.Lincat


def literal(at: int, value: str | int | float = "") -> Expression:
    return s.Literal(at, value)


def choice(at: int, others: list[Expression], last: Expression) -> Expression:
    return s.Variants(at, (*others, last), chained=True)


def variants(at: int, alternatives: list[Expression]) -> Expression:
    return s.Variants(at, tuple(alternatives))


def concat(at: int, parts: list[Expression]) -> Expression:
    return s.Concat(at, tuple(parts))


def glue(at: int, parts: list[Expression]) -> Expression:
    return s.Glue(at, tuple(parts))


def strs(at: int, strings: list[Expression]) -> Expression:
    return s.Strs(at, tuple(strings))


def function(at: int, variables: Variables, body: Expression) -> Expression:
    return s.Lambda(at, tuple(variables), body)


def apply(at: int, head: Expression, arguments: list[Expression]) -> Expression:
    if isinstance(head, s.Apply):
        return s.Apply(at, head.function, (*head.arguments, *arguments))
    return s.Apply(at, head, tuple(arguments)) if arguments else head


def function_type(at: int, argument: Expression, result: Expression) -> Expression:
    return s.FunctionType(at, "_", argument, result)


def dependent_type(at: int, context: Context, result: Expression) -> Expression:
    for name, argument in reversed(context):
        result = s.FunctionType(at, name, argument, result)
    return result


def list_type(at: int, name: str, indices: list[Expression]) -> Expression:
    return apply(at, s.Name(at, list_name(at, name)), indices)


def declared(at: int, names: list[str], type: Expression, value: Expression | None = None) -> Local:
    return Local(at, names, type, value)


def assigned(at: int, names: list[str], value: Expression) -> Local:
    return Local(at, names, None, value)


def _bindings(definitions: list[Local], what: str) -> tuple[s.Binding, ...]:
    bindings = []
    for at, names, type, value in definitions:
        if value is None:
            raise Malformed(f"the {what} {names[0]} has a type but no value", at)
        bindings += [s.Binding(at, name, type, value) for name in names]
    return tuple(bindings)


def let(at: int, definitions: list[Local], body: Expression) -> Expression:
    bindings = _bindings(definitions, "local definition")
    if isinstance(body, s.Let):
        return s.Let(at, bindings + body.bindings, body.body)
    return s.Let(at, bindings, body)


def where(at: int, body: Expression, definitions: list[Local]) -> Expression:
    return let(at, definitions, body)


def record(at: int, fields: list[Local]) -> Expression:
    if fields and fields[0].value:
        return s.Record(at, _bindings(fields, "record field"))
    types = []
    for place, names, type, value in fields:
        if value or not type:
            raise Malformed(f"the field {names[0]} has a value, but this is a record type", place)
        types += [(name, type) for name in names]
    return s.RecordType(at, tuple(types))


def tuple_record(at: int, values: list[Expression]) -> Expression:
    return s.Record(at, tuple(s.Binding(v.at, f"p{i}", None, v) for i, v in enumerate(values, 1)))


def tuple_type(at: int, left: Expression, right: Expression) -> Expression:
    fields = left.fields if isinstance(left, s.RecordType) else (("p1", left),)
    if len(fields) >= s.MAX_NESTING:
        raise Malformed(f"a tuple type has at most {s.MAX_NESTING} components", at)
    return s.RecordType(at, (*fields, (f"p{len(fields) + 1}", right)))


def project_variable(at: int, record: Expression, number: int) -> Expression:
    return s.Project(at, record, f"${number}")


def table(at: int, rows: Rows) -> Expression:
    return s.Table(at, None, tuple(rows))


def typed_table(at: int, index: Expression, rows: Rows) -> Expression:
    return s.Table(at, index, tuple(rows))


def value_table(at: int, index: Expression, values: list[Expression]) -> Expression:
    return s.ValueTable(at, index, tuple(values))


def table_function(at: int, variables: Variables, body: Expression) -> Expression:
    for name in reversed(variables):
        body = table(at, [(s.Wildcard(at) if name == "_" else s.NamePattern(at, name), body)])
    return body


def extend_table(at: int, old: Expression, rows: Rows) -> Expression:
    return table(at, [*rows, (s.NamePattern(at, "$index"), s.Select(at, old, s.Name(at, "$index")))])


def case(at: int, value: Expression, rows: Rows) -> Expression:
    return s.Select(at, s.Table(at, value.type if isinstance(value, s.Typed) else None, tuple(rows)), value)


def old_pre(at: int, default: Expression, forms: list[tuple[Expression, Expression]]) -> Expression:
    return s.Pre(at, default, tuple(forms))


def pre(at: int, rows: Rows) -> Expression:
    """The last row is the default, whatever its pattern."""
    return old_pre(at, rows[-1][1], [(form, _prefixes(pattern)) for pattern, form in rows[:-1]])


def _prefixes(pattern: Pattern) -> Expression:
    found: list[Expression] = []
    waiting = [pattern]
    while waiting:
        match part := waiting.pop():
            case s.EitherPattern():
                waiting += reversed(part.alternatives)
            case s.LiteralPattern(value=str()):
                found.append(s.Literal(part.at, part.value))
            case s.MacroPattern(module=str(qualifier)):
                found.append(s.Project(part.at, s.Name(part.at, qualifier), part.name))
            case s.NamePattern() | s.MacroPattern():
                found.append(s.Name(part.at, part.name))
            case _:
                raise Malformed("a pattern in `pre` must be strings joined by |, or a name for such", part.at)
    return found[0] if len(found) == 1 and not isinstance(found[0], s.Literal) else strs(pattern.at, found)


# Patterns

wildcard, name_pattern, literal_pattern = s.Wildcard, s.NamePattern, s.LiteralPattern
glue_pattern, repeat_pattern, as_pattern = s.GluePattern, s.RepeatPattern, s.AsPattern
not_pattern, qualified_macro_pattern = s.NotPattern, s.MacroPattern


def either(at: int, alternatives: list[Pattern]) -> Pattern:
    return s.EitherPattern(at, tuple(alternatives))


def constructor_pattern(at: int, name: str, arguments: list[Pattern]) -> Pattern:
    return s.ConstructorPattern(at, None, name, tuple(arguments))


def qualified_pattern(at: int, qualifier: str, name: str, arguments: Sequence[Pattern] = ()) -> Pattern:
    return s.ConstructorPattern(at, qualifier, name, tuple(arguments))


def dependent_pattern(at: int, content: s.Node) -> Pattern:
    return s.DependentPattern(at)


def character_pattern(at: int, characters: str | None = None) -> Pattern:
    return s.CharacterPattern(at, characters)


def macro_pattern(at: int, name: str) -> Pattern:
    return s.MacroPattern(at, None, name)


def record_pattern(at: int, fields: list[tuple[list[str], Pattern]]) -> Pattern:
    return s.RecordPattern(at, tuple((name, pattern) for names, pattern in fields for name in names))


def tuple_pattern(at: int, patterns: list[Pattern]) -> Pattern:
    return s.RecordPattern(at, tuple((f"p{i}", pattern) for i, pattern in enumerate(patterns, 1)))
