"""Checking a pattern against its type. Pattern macros are written out."""

from collections.abc import Callable
from itertools import product
from typing import TypeVar

from .. import code, syntax
from ..code import Pattern
from ..scopes import Definition
from ..syntax import Kind
from . import types
from .denotations import Denotations, body_of
from .scope import Fault, Scope, body_scope
from .types import STR, Type

MAX_PREFIXES = 10_000

T = TypeVar("T")

_NO_MATCH: Pattern = code.Either(())


class Binder:
    """The pattern of one row. `variables` are those that it binds, in the order of their slots."""

    def __init__(self, denotations: Denotations, scope: Scope) -> None:
        self.variables: dict[str, Type] = {}
        self.has_text = False
        self._denotations = denotations
        self._scope = scope
        self._bound: list[str] = []

    def check(self, node: syntax.Pattern, type_: Type) -> list[Pattern]:
        """Patterns that together match what `node` does: one for each way to bind its variables."""
        self._denotations.budget.spend()
        if isinstance(node, syntax.Wildcard):
            return [None]
        if found := _constructor(node, self._scope):
            arguments = node.arguments if isinstance(node, syntax.ConstructorPattern) else ()
            return self._constructed(node, found, arguments, type_)
        if isinstance(node, syntax.NamePattern):
            return [code.As(self._slot(node, node.name, type_), None)]
        if type_ is STR:
            self.has_text = True
            return [code.Text(self.text(node))]
        match node:
            case syntax.RecordPattern(_, fields) if isinstance(type_, types.Record):
                for label, field in fields:
                    if label not in type_.fields:
                        raise Fault(f"{types.show(type_)} has no field {label}", self._scope, field)
                fields = tuple(field for field in fields if not field[0].startswith(types.LOCK))
                labels = [label for label, _ in fields]
                ways = self._ways([self.check(field, type_.fields[label]) for label, field in fields])
                return [code.RecordPattern(tuple(zip(labels, way))) for way in ways]
            case syntax.EitherPattern(_, alternatives):
                before = len(self._bound)
                checked = self._alternatives(alternatives, lambda option: self.check(option, type_))
                options = [way for option in checked for way in option]
                return options if len(self._bound) > before else [code.Either(options)]
            case syntax.AsPattern(_, name, inner):
                slot = self._slot(node, name, type_)
                return [code.As(slot, way) for way in self.check(inner, type_)]
            case syntax.NotPattern(_, inner):
                return [
                    code.Not(
                        _unbound(code.Either(Binder(self._denotations, self._scope).check(inner, type_)))
                    )
                ]
            case syntax.LiteralPattern(_, int(number)) if types.is_integer(type_):
                return [code.Constant(number)]
            case syntax.MacroPattern(_, module, name):
                definition = self._scope.named(module, name, node)
                with self._denotations.underway.within(definition, "pattern"):
                    inner, scope = _macro(definition, self._scope, node)
                    return [_unbound(code.Either(Binder(self._denotations, scope).check(inner, type_)))]
            case syntax.LiteralPattern():
                return [_NO_MATCH]
        raise Fault(f"this pattern does not fit the type {types.show(type_)}", self._scope, node)

    def text(self, node: syntax.Pattern) -> Pattern:
        """A pattern on strings."""
        self._denotations.budget.spend()
        if found := _constructor(node, self._scope):
            raise Fault(f"a string is matched here, and {found.name} is a constructor", self._scope, node)
        match node:
            case syntax.LiteralPattern(_, value):
                return code.Constant(value) if isinstance(value, str) else _NO_MATCH
            case syntax.GluePattern(_, left, right):
                return code.GluePattern(self.text(left), self.text(right))
            case syntax.Wildcard():
                return None
            case syntax.NamePattern(_, name):
                return code.As(self._slot(node, name, STR), None)
            case syntax.EitherPattern(_, alternatives):
                return code.Either(self._alternatives(alternatives, self.text))
            case syntax.AsPattern(_, name, inner):
                return code.As(self._slot(node, name, STR), self.text(inner))
            case syntax.CharacterPattern(_, characters):
                return code.Character(characters)
            case syntax.NotPattern(_, inner):
                return code.Not(_unbound(Binder(self._denotations, self._scope).text(inner)))
            case syntax.RepeatPattern(_, inner):
                return code.Repeat(_unbound(Binder(self._denotations, self._scope).text(inner)))
            case syntax.MacroPattern(_, module, name):
                definition = self._scope.named(module, name, node)
                with self._denotations.underway.within(definition, "pattern"):
                    inner, scope = _macro(definition, self._scope, node)
                    return _unbound(Binder(self._denotations, scope).text(inner))
        raise Fault("this pattern does not fit the type Str", self._scope, node)

    def _constructed(
        self, node: syntax.Pattern, found: Definition, arguments: tuple[syntax.Pattern, ...], type_: Type
    ) -> list[Pattern]:
        denotations, parameter = self._denotations, found.param
        if not denotations.universe.fits(denotations.universe.parameter(parameter), type_):
            cause = f"{found.name} is of the type {parameter.name}, where {types.show(type_)} is matched"
            raise Fault(cause, self._scope, node)
        needed = denotations.constructors(parameter)[found.name]
        if len(needed) != len(arguments):
            cause = f"{found.name} takes {len(needed)} argument(s), and has {len(arguments)} here"
            raise Fault(cause, self._scope, node)
        ways = self._ways([self.check(argument, part) for argument, part in zip(arguments, needed)])
        module = parameter.module.name
        return [code.ConstructorPattern(found.name, way, module, parameter.name) for way in ways]

    def _ways(self, parts: list[list[Pattern]]) -> list[tuple[Pattern, ...]]:
        ways = []
        for way in product(*parts):
            self._denotations.budget.spend()
            ways.append(way)
        return ways

    def _slot(self, node: syntax.Pattern, name: str, type_: Type) -> int:
        if name in self._bound:
            raise Fault(f"the variable {name} is bound twice in this pattern", self._scope, node)
        self._bound.append(name)
        self.variables.setdefault(name, type_)
        return list(self.variables).index(name)

    def _alternatives(
        self, nodes: tuple[syntax.Pattern, ...], check: Callable[[syntax.Pattern], T]
    ) -> list[T]:
        """Check the sides of a `|`, which must all bind the same variables."""
        before, checked, after = self._bound, [], None
        for node in nodes:
            self._bound = before.copy()
            checked.append(check(node))
            if after is not None and (odd := sorted({*after} ^ {*self._bound})):
                raise Fault(f"only one side of | binds the variable {odd[0]}", self._scope, node)
            after = self._bound
        return checked


def _constructor(node: syntax.Pattern, scope: Scope) -> Definition | None:
    if isinstance(node, syntax.NamePattern):
        candidates = scope.module.lookup(node.name)
        return candidates[0] if candidates and candidates[0].kind is Kind.CONSTRUCTOR else None
    if isinstance(node, syntax.ConstructorPattern):
        found = scope.named(node.module, node.name, node)
        if found.kind is not Kind.CONSTRUCTOR:
            raise Fault(f"{node.name} is not a constructor", scope, node)
        return found
    return None


def _macro(definition: Definition, scope: Scope, node: syntax.Pattern) -> tuple[syntax.Pattern, Scope]:
    """The pattern that an oper stands for, perhaps by way of other opers."""
    seen = []
    found: Definition | None = definition
    while found and found.kind is Kind.OPER and found not in seen:
        seen.append(found)
        body, inner = body_of(found), body_scope(found)
        if isinstance(body, syntax.Quote):
            return body.pattern, inner
        found = inner.definition(body)
    raise Fault(f"{definition.name} is not a pattern macro", scope, node)


def _unbound(pattern: Pattern) -> Pattern:
    """The pattern without its variables."""
    match pattern:
        case code.As(_, inner):
            return _unbound(inner)
        case code.Either(options):
            return _unbound(options[0]) if len(options) == 1 else code.Either([*map(_unbound, options)])
        case code.GluePattern(left, right):
            return code.GluePattern(_unbound(left), _unbound(right))
        case code.Text(inner):
            return code.Text(_unbound(inner))
        case code.RecordPattern(fields):
            return code.RecordPattern([(label, _unbound(field)) for label, field in fields])
        case code.ConstructorPattern(_, arguments):
            return pattern._replace(arguments=[*map(_unbound, arguments)])
    return pattern


def type_of_pattern(node: syntax.Pattern, scope: Scope, denotations: Denotations) -> Type | None:
    """The type that a pattern shows by itself."""
    if found := _constructor(node, scope):
        return denotations.universe.parameter(found.param)
    match node:
        case syntax.LiteralPattern(_, value):
            return STR if isinstance(value, str) else types.INT if isinstance(value, int) else types.FLOAT
        case syntax.GluePattern() | syntax.RepeatPattern() | syntax.CharacterPattern():
            return STR
        case syntax.AsPattern(_, _, inner) | syntax.NotPattern(_, inner):
            return type_of_pattern(inner, scope, denotations)
        case syntax.EitherPattern(_, alternatives):
            shown_types = (type_of_pattern(option, scope, denotations) for option in alternatives)
            return next(filter(None, shown_types), None)
        case syntax.RecordPattern(_, fields):
            each = ((label, type_of_pattern(field, scope, denotations)) for label, field in fields)
            known = {label: shown for label, shown in each if shown}
            return denotations.universe.record(known) if len(known) == len(fields) else None
        case syntax.MacroPattern(_, module, name):
            definition = scope.named(module, name, node)
            with denotations.underway.within(definition, "pattern"):
                return type_of_pattern(*_macro(definition, scope, node), denotations)
    return None


def prefixes(pattern: Pattern) -> list[str] | None:
    """The strings that a pattern matches, if it lists them as `pre` needs."""
    match pattern:
        case code.Constant(str(prefix)):
            return [prefix]
        case code.Character(str(characters)):
            return list(characters)
        case code.Either(options):
            lists = [listed for listed in map(prefixes, options) if listed is not None]
            return [prefix for listed in lists for prefix in listed] if len(lists) == len(options) else None
        case code.GluePattern(left, right):
            starts, ends = prefixes(left), prefixes(right)
            if starts is not None and ends is not None and len(starts) * len(ends) <= MAX_PREFIXES:
                return [start + end for start in starts for end in ends]
    return None
