"""The rules for names, functions, local definitions, and types that stand as values."""

from collections.abc import Sequence

from .. import code, syntax
from ..code import UNIT
from ..scopes import Definition
from ..syntax import Expression, Kind
from . import overloading, types
from .checker import Checker, Rules, Typed
from .scope import Fault, Scope
from .types import SORTS, Type, show


def _name(checker: Checker, node: syntax.Name, expected: Type | None, scope: Scope) -> Typed:
    if local := scope.variables.get(node.name):
        return (code.Local if local.lazy else code.Variable)(local.slot), local.type
    return constant(checker, scope.named(None, node.name, node), node, expected, scope)


def constant(
    checker: Checker, definition: Definition, node: Expression, expected: Type | None, scope: Scope
) -> Typed:
    kind = definition.kind
    if kind is Kind.OVERLOAD:
        return _overloaded(checker, definition, node, expected, scope)
    if kind is Kind.FUN:
        cause = f"{definition.name} is a function of the abstract syntax, and no lin for it is in scope"
        raise Fault(cause, scope, node)
    type_ = checker.declarations.type_of(definition)
    if kind is Kind.CONSTRUCTOR:
        arity = len(checker.denotations.constructors(definition.param)[definition.name])
        return code.Constructor(definition.name, arity), type_
    if type_ in SORTS:
        checker.denotations.denotation(node, scope)
        return UNIT, type_
    if definition.module is checker.denotations.predef:
        checker.inspections += isinstance(type_, types.Function) and definition.name != "error"
        return code.Predef(definition.name), type_
    return checker.reference(definition), type_


def _overloaded(
    checker: Checker, definition: Definition, node: Expression, expected: Type | None, scope: Scope
) -> Typed:
    arguments: Sequence[Expression] = node.arguments if isinstance(node, syntax.Apply) else ()
    typed = [checker.infer(argument, scope) for argument in arguments]
    given = tuple(type_ for _, type_ in typed)
    alternatives = checker.declarations.alternatives(definition)
    trusted = all(map(_shows_its_lock, arguments, given))
    key = definition, given, expected, trusted
    resolved = checker.declarations.resolved
    if key not in resolved:
        resolved[key] = overloading.resolve(alternatives, given, expected, trusted, checker.universe)
    found = resolved[key]
    if found is None:
        cause = overloading.complaint(definition, alternatives, given, expected, checker.universe)
        raise Fault(cause, scope, node)
    function = checker.reference(found.definition, found.position)
    applied = code.Apply(function, [argument for argument, _ in typed]) if typed else function
    return applied, found.results[len(given)]


def _shows_its_lock(node: Expression, type_: Type) -> bool:
    """GF puts the lock of `lin C t` last, and so fails to see it where its place is earlier."""
    if isinstance(node, syntax.Lin) and isinstance(type_, types.Record):
        return list(type_.fields)[-1:] == [types.LOCK + node.category]
    return True


def _apply(checker: Checker, node: syntax.Apply, expected: Type | None, scope: Scope) -> Typed:
    definition = scope.definition(node.function)
    if definition and definition.kind is Kind.OVERLOAD:
        return _overloaded(checker, definition, node, expected, scope)
    function, whole = checker.infer(node.function, scope)
    arguments, type_ = [], whole
    for argument in node.arguments:
        if not isinstance(type_, types.Function):
            name = definition.name if definition else "what it is given to"
            cause = f"type error: this argument is one too many, as {name} is of type {show(whole)}"
            raise Fault(cause, scope, argument)
        arguments.append(checker.check(argument, type_.argument, scope))
        denotation = checker.denotations.denotation(argument, scope) if type_.variable else types.TERM
        type_ = checker.universe.result(type_, denotation)
    return UNIT if type_ in SORTS else code.Apply(function, arguments), type_


def _lambda(checker: Checker, node: syntax.Lambda, expected: Type | None, scope: Scope) -> Typed:
    if expected is None:
        raise Fault("the type of this function cannot be inferred, so it must be declared", scope, node)
    type_ = expected
    for name in node.names:
        if not isinstance(type_, types.Function):
            raise Fault(f"type error: the variable {name} is one too many for {show(expected)}", scope, node)
        variable = types.Variable(name) if type_.variable else None
        scope = scope.bind(name, type_.argument, variable)
        type_ = checker.universe.result(type_, variable or types.TERM)
    inspections = checker.inspections
    arity, body = len(node.names), checker.check(node.body, type_, scope)
    if isinstance(body, code.Lambda):
        arity, body = arity + body.arity, body.body
    return code.Lambda(arity, body, checker.inspections > inspections), expected


def _let(checker: Checker, node: syntax.Let, expected: Type | None, scope: Scope) -> Typed:
    values = []
    for binding in node.bindings:
        value, type_ = checker.annotated(binding, scope)
        values.append(value)
        scope = scope.bind(binding.name, type_, (binding.value, scope), lazy=True)
    body, type_ = checker.visit(node.body, expected, scope)
    return code.Let(values, body), type_


def _typed(checker: Checker, node: syntax.Typed, expected: Type | None, scope: Scope) -> Typed:
    return checker.annotated(node, scope)


def _implicit(checker: Checker, node: syntax.Implicit, expected: Type | None, scope: Scope) -> Typed:
    return checker.visit(node.argument, expected, scope)


def type_as_value(checker: Checker, node: Expression, expected: Type | None, scope: Scope) -> Typed:
    """`{}` is also the empty record."""
    found = checker.denotations.type(node, scope)
    is_record = found is checker.universe.unit and isinstance(expected, types.Record)
    return UNIT, found if is_record else types.TYPE


RULES: Rules = {
    syntax.Name: _name,
    syntax.Apply: _apply,
    syntax.Lambda: _lambda,
    syntax.Let: _let,
    syntax.Typed: _typed,
    syntax.Implicit: _implicit,
    **dict.fromkeys([syntax.Sort, syntax.FunctionType, syntax.RecordType, syntax.TableType], type_as_value),
    **dict.fromkeys([syntax.PatternType, syntax.Lincat], type_as_value),
}
