"""Computing types: what an expression in the place of a type, a lincat or a `param` stands for."""

from __future__ import annotations

from collections.abc import Mapping

from ....grammars import core
from ....support.errors import InputError
from .. import syntax
from ..limits import Budget
from ..scopes import Definition, Module
from ..syntax import Kind
from . import types
from .scope import Fault, Scope, body_scope
from .types import TERM, Type, Universe, Variable

_NAMED = {"Type": types.TYPE, "PType": types.PTYPE, "Str": types.STR, "Tok": types.STR, "Strs": types.STRS}
_PREDEF = {"Int": types.INT, "Float": types.FLOAT, "Ints": types.INTS, "Error": types.ERROR}

Constructors = Mapping[str, tuple[Type, ...]]


class Underway:
    """The definitions that are being worked on, one within another. To meet one again is recursion."""

    def __init__(self) -> None:
        self._names: dict[tuple[Definition, object], None] = {}

    def within(self, definition: Definition, part: object) -> Underway:
        """Work on a part of a definition, in a `with` statement. A fault in it is final."""
        key = definition, part
        if key in self._names:
            keys = list(self._names)
            names = [*dict.fromkeys(other.name for other, _ in keys[keys.index(key) :]), definition.name]
            cause = f"the {definition.kind} {definition.name} is recursive, which GF does not allow"
            raise InputError(f"{cause}: {' -> '.join(names)}", definition.place())
        self._names[key] = None
        return self

    def __enter__(self) -> None:
        pass

    def __exit__(self, kind: object, fault: BaseException | None, traceback: object) -> None:
        self._names.popitem()
        if isinstance(fault, Fault):
            raise fault.error() from None


class Denotations:
    def __init__(self, predef: Module, budget: Budget) -> None:
        self.universe = Universe()
        self.underway = Underway()
        self.budget = budget
        self.predef = predef
        self._definitions: dict[Definition, Type] = {}
        self._lincats: dict[Definition, Type] = {}
        self._constructors: dict[Definition, Constructors] = {}

    def type(self, node: syntax.Expression, scope: Scope) -> Type:
        """The type that an expression spells."""
        found = self.denotation(node, scope)
        if found is TERM or isinstance(found, types.Number):
            raise Fault("a type is expected here", scope, node)
        if found is types.INTS or isinstance(found, types.Operator):
            raise Fault("this type lacks an argument", scope, node)
        return found

    def denotation(self, node: syntax.Expression, scope: Scope) -> Type:
        """What an expression stands for within a type."""
        self.budget.spend()
        universe = self.universe
        if definition := scope.definition(node):
            return self._definitions.get(definition) or self._defined(definition)
        match node:
            case syntax.Sort(_, name):
                return _NAMED[name]
            case syntax.FunctionType(_, "_", argument, result):
                return universe.function(self.type(argument, scope), self.type(result, scope))
            case syntax.TableType(_, index, value):
                return universe.table(self.type(index, scope), self.type(value, scope))
            case syntax.RecordType(_, fields):
                return universe.record({label: self.type(field, scope) for label, field in fields})
            case syntax.FunctionType(_, name, argument, result):
                variable, domain = Variable(name), self.type(argument, scope)
                inner = scope.bind(name, domain, variable)
                return universe.function(domain, self.type(result, inner), variable)
            case syntax.Name(_, name):
                local = scope.variables[name]
                if isinstance(local.denotation, tuple):
                    local.denotation = self.denotation(*local.denotation)
                local.denotation = local.denotation or Variable(name)
                return local.denotation
            case syntax.Extend():
                return self._extension(node, scope)
            case syntax.Apply():
                return self._application(node, scope)
            case syntax.Lambda(_, names, body):
                return self._operator(names, body, scope)
            case syntax.Let(_, bindings, body):
                for binding in bindings:
                    scope = scope.bind(binding.name, TERM, (binding.value, scope))
                return self.denotation(body, scope)
            case syntax.Lincat(_, category, inside):
                return universe.locked(self.type(inside, scope), category)
            case syntax.PatternType(_, inside):
                return universe.apply(types.PATTERN, self.type(inside, scope))
            case syntax.Typed(_, value) | syntax.Implicit(_, value):
                return self.denotation(value, scope)
            case syntax.Literal(_, int(number)):
                return universe.number(number)
        return TERM

    def _operator(self, names: tuple[str, ...], body: syntax.Expression, scope: Scope) -> Type:
        if not names:
            return self.denotation(body, scope)
        return types.Operator(
            lambda value: self._operator(names[1:], body, scope.bind(names[0], TERM, value))
        )

    def _application(self, node: syntax.Apply, scope: Scope) -> Type:
        found = self.denotation(node.function, scope)
        for argument in node.arguments:
            if found is TERM:
                break
            if not (found is types.INTS or isinstance(found, types.Operator | Variable | types.Application)):
                raise Fault(f"the type {types.show(found)} takes no argument", scope, argument)
            found = self.universe.apply(found, self.denotation(argument, scope))
        return found

    def _extension(self, node: syntax.Extend, scope: Scope) -> Type:
        parts = self.denotation(node.left, scope), self.denotation(node.right, scope)
        if TERM in parts:
            return TERM
        for part in parts:
            if not isinstance(part, types.Record | Variable | types.Extension | types.Application):
                raise Fault(f"** joins record types, and {types.show(part)} is none", scope, node)
        return self.universe.extend(*parts)

    def _defined(self, definition: Definition) -> Type:
        found: Type = TERM
        if definition.kind is Kind.PARAM:
            found = self.universe.parameter(definition)
        elif definition.module is self.predef:
            found = _PREDEF.get(definition.name, TERM)
        elif definition.kind in (Kind.LINCAT, Kind.CAT):
            found = self.universe.locked(self.lincat(definition), definition.name)
        elif definition.kind is Kind.OPER:
            with self.underway.within(definition, "denotation"):
                found = self.denotation(body_of(definition), body_scope(definition))
        self._definitions[definition] = found
        return found

    def lincat(self, definition: Definition | None) -> Type:
        """The type of a category as it was written, or else the default."""
        if not definition or definition.kind is not Kind.LINCAT or definition.body is None:
            return self.universe.default
        if definition.name in core.LITERAL_CATEGORIES:
            return self.universe.default
        if definition not in self._lincats:
            with self.underway.within(definition, "denotation"):
                self._lincats[definition] = self.type(definition.body, body_scope(definition))
        return self._lincats[definition]

    def constructors(self, parameter: Definition) -> Constructors:
        """The types of the arguments of each constructor."""
        if parameter not in self._constructors:
            body, scope = body_of(parameter), body_scope(parameter)
            assert isinstance(body, syntax.Constructors)
            with self.underway.within(parameter, "constructors"):
                self._constructors[parameter] = {
                    name: tuple(self._argument(argument, scope) for argument in arguments)
                    for name, arguments in body.constructors
                }
        return self._constructors[parameter]

    def _argument(self, node: syntax.Expression, scope: Scope) -> Type:
        found = self.type(node, scope)
        if not self.is_finite(found):
            raise Fault(f"a constructor takes parameters, and {types.show(found)} is none", scope, node)
        return found

    def is_finite(self, type_: Type) -> bool:
        """Whether a type is a parameter type, `Ints n`, or a record of such."""
        self.budget.spend()
        if isinstance(type_, types.Parameter):
            return bool(self.constructors(type_.definition))
        if isinstance(type_, types.Record):
            return all(self.is_finite(field) for field in type_.fields.values())
        return types.bound(type_) is not None


def body_of(definition: Definition) -> syntax.Expression:
    if definition.body is None:
        cause = f"the {definition.kind} {definition.name} has no definition in {definition.module.name}"
        raise InputError(cause, definition.place())
    return definition.body
