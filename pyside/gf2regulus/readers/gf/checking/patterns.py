"""Checking a pattern against its type. Pattern macros are written out."""

from collections.abc import Callable
from itertools import product
from typing import TypeVar

from .. import syntax
from ..code import ANY, AS, CHARACTER, CONSTANT, CONSTRUCTOR, EITHER, GLUE, NOT, RECORD, REPEAT, TEXT, Pattern
from ..scopes import Definition
from ..syntax import Kind
from . import types
from .meanings import Meanings, body_of
from .scope import Fault, Scope, body_scope
from .types import STR, Type

MAX_PREFIXES = 10_000

T = TypeVar("T")

_NO_MATCH: Pattern = (EITHER, ())


class Row:
    """The pattern of one row. `variables` are those that it binds, in the order of their slots."""

    def __init__(self, meanings: Meanings, scope: Scope) -> None:
        self.variables: dict[str, Type] = {}
        self.has_text = False
        self._meanings = meanings
        self._scope = scope
        self._bound: list[str] = []

    def check(self, node: syntax.Pattern, type_: Type) -> list[Pattern]:
        """Patterns that together match what `node` does: one for each way to bind its variables."""
        self._meanings.budget.spend()
        if isinstance(node, syntax.Wildcard):
            return [ANY]
        if found := _constructor(node, self._scope):
            arguments = node.arguments if isinstance(node, syntax.ConstructorPattern) else ()
            return self._constructed(node, found, arguments, type_)
        if isinstance(node, syntax.NamePattern):
            return [(AS, self._slot(node, node.name, type_), ANY)]
        if type_ is STR:
            self.has_text = True
            return [(TEXT, self.text(node))]
        match node:
            case syntax.RecordPattern(_, fields) if isinstance(type_, types.Record):
                for label, field in fields:
                    if label not in type_.fields:
                        raise Fault(f"{types.show(type_)} has no field {label}", self._scope, field)
                fields = tuple(field for field in fields if not field[0].startswith(types.LOCK))
                labels = [label for label, _ in fields]
                ways = self._ways([self.check(field, type_.fields[label]) for label, field in fields])
                return [(RECORD, tuple(zip(labels, way))) for way in ways]
            case syntax.EitherPattern(_, alternatives):
                before = len(self._bound)
                checked = self._alternatives(alternatives, lambda option: self.check(option, type_))
                options = [way for option in checked for way in option]
                return options if len(self._bound) > before else [(EITHER, options)]
            case syntax.AsPattern(_, name, inner):
                slot = self._slot(node, name, type_)
                return [(AS, slot, way) for way in self.check(inner, type_)]
            case syntax.NotPattern(_, inner):
                return [(NOT, _unbound((EITHER, Row(self._meanings, self._scope).check(inner, type_))))]
            case syntax.LiteralPattern(_, int(number)) if types.is_integer(type_):
                return [(CONSTANT, number)]
            case syntax.MacroPattern(_, module, name):
                definition = self._scope.named(module, name, node)
                with self._meanings.underway.within(definition, "pattern"):
                    inner, scope = _macro(definition, self._scope, node)
                    return [_unbound((EITHER, Row(self._meanings, scope).check(inner, type_)))]
            case syntax.LiteralPattern():
                return [_NO_MATCH]
        raise Fault(f"this pattern does not fit the type {types.show(type_)}", self._scope, node)

    def text(self, node: syntax.Pattern) -> Pattern:
        """A pattern on strings."""
        self._meanings.budget.spend()
        if found := _constructor(node, self._scope):
            raise Fault(f"a string is matched here, and {found.name} is a constructor", self._scope, node)
        match node:
            case syntax.LiteralPattern(_, value):
                return (CONSTANT, value) if isinstance(value, str) else _NO_MATCH
            case syntax.GluePattern(_, left, right):
                return GLUE, self.text(left), self.text(right)
            case syntax.Wildcard():
                return ANY
            case syntax.NamePattern(_, name):
                return AS, self._slot(node, name, STR), ANY
            case syntax.EitherPattern(_, alternatives):
                return EITHER, self._alternatives(alternatives, self.text)
            case syntax.AsPattern(_, name, inner):
                return AS, self._slot(node, name, STR), self.text(inner)
            case syntax.CharacterPattern(_, characters):
                return CHARACTER, characters
            case syntax.NotPattern(_, inner):
                return NOT, _unbound(Row(self._meanings, self._scope).text(inner))
            case syntax.RepeatPattern(_, inner):
                return REPEAT, _unbound(Row(self._meanings, self._scope).text(inner))
            case syntax.MacroPattern(_, module, name):
                definition = self._scope.named(module, name, node)
                with self._meanings.underway.within(definition, "pattern"):
                    inner, scope = _macro(definition, self._scope, node)
                    return _unbound(Row(self._meanings, scope).text(inner))
        raise Fault("this pattern does not fit the type Str", self._scope, node)

    def _constructed(
        self, node: syntax.Pattern, found: Definition, arguments: tuple[syntax.Pattern, ...], type_: Type
    ) -> list[Pattern]:
        meanings, parameter = self._meanings, found.param
        if not meanings.universe.fits(meanings.universe.parameter(parameter), type_):
            cause = f"{found.name} is of the type {parameter.name}, where {types.show(type_)} is matched"
            raise Fault(cause, self._scope, node)
        needed = meanings.constructors(parameter)[found.name]
        if len(needed) != len(arguments):
            cause = f"{found.name} takes {len(needed)} argument(s), and has {len(arguments)} here"
            raise Fault(cause, self._scope, node)
        ways = self._ways([self.check(argument, part) for argument, part in zip(arguments, needed)])
        return [(CONSTRUCTOR, found.name, way, parameter.module.name, parameter.name) for way in ways]

    def _ways(self, parts: list[list[Pattern]]) -> list[tuple[Pattern, ...]]:
        ways = []
        for way in product(*parts):
            self._meanings.budget.spend()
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
    if pattern is ANY:
        return ANY
    kind = pattern[0]
    if kind == AS:
        return _unbound(pattern[2])
    if kind == EITHER:
        options = [_unbound(option) for option in pattern[1]]
        return options[0] if len(options) == 1 else (EITHER, options)
    if kind in (GLUE, TEXT):
        return kind, *map(_unbound, pattern[1:])
    if kind == RECORD:
        return RECORD, [(label, _unbound(field)) for label, field in pattern[1]]
    if kind == CONSTRUCTOR:
        return kind, pattern[1], [_unbound(argument) for argument in pattern[2]], *pattern[3:]
    return pattern


def type_of_pattern(node: syntax.Pattern, scope: Scope, meanings: Meanings) -> Type | None:
    """The type that a pattern shows by itself."""
    if found := _constructor(node, scope):
        return meanings.universe.parameter(found.param)
    match node:
        case syntax.LiteralPattern(_, value):
            return STR if isinstance(value, str) else types.INT if isinstance(value, int) else types.FLOAT
        case syntax.GluePattern() | syntax.RepeatPattern() | syntax.CharacterPattern():
            return STR
        case syntax.AsPattern(_, _, inner) | syntax.NotPattern(_, inner):
            return type_of_pattern(inner, scope, meanings)
        case syntax.EitherPattern(_, alternatives):
            return next(
                filter(None, (type_of_pattern(option, scope, meanings) for option in alternatives)), None
            )
        case syntax.RecordPattern(_, fields):
            known = {
                label: shown for label, field in fields if (shown := type_of_pattern(field, scope, meanings))
            }
            return meanings.universe.record(known) if len(known) == len(fields) else None
        case syntax.MacroPattern(_, module, name):
            definition = scope.named(module, name, node)
            with meanings.underway.within(definition, "pattern"):
                return type_of_pattern(*_macro(definition, scope, node), meanings)
    return None


def prefixes(pattern: Pattern) -> list[str] | None:
    """The strings that a pattern matches, if it lists them as `pre` needs."""
    if pattern is ANY:
        return None
    if pattern[0] == CONSTANT:
        return [pattern[1]]
    if pattern[0] == CHARACTER:
        return pattern[1] and list(pattern[1])
    if pattern[0] not in (EITHER, GLUE):
        return None
    parts = [prefixes(part) for part in (pattern[1] if pattern[0] == EITHER else pattern[1:])]
    lists = [part for part in parts if part is not None]
    if len(lists) < len(parts):
        return None
    if pattern[0] == EITHER:
        return [prefix for part in lists for prefix in part]
    small = len(lists[0]) * len(lists[1]) <= MAX_PREFIXES
    return [left + right for left in lists[0] for right in lists[1]] if small else None
