"""Bidirectional checking of expressions: `check` is told the type, and `infer` finds it. Both give code.

There is one rule for each kind of expression. It makes what use it can of the expected type, and returns the
type that it found, which must then be a subtype of the expected one.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import Any, Protocol

from .. import code, syntax
from ..code import UNIT, Code
from ..scopes import Definition
from ..syntax import Expression, Kind
from . import types
from .denotations import Denotations
from .overloading import Alternative
from .scope import Fault, Scope
from .types import Type, show

Typed = tuple[Code, Type]
Rules = Mapping[type[Expression], Callable[["Checker", Any, Type | None, Scope], Typed]]


class Declarations(Protocol):
    """What the checker needs to know of other definitions."""

    denotations: Denotations
    resolved: dict[object, Alternative | None]

    def type_of(self, definition: Definition) -> Type: ...

    def alternatives(self, definition: Definition) -> Sequence[Alternative]: ...


def key_of(definition: Definition, position: int | None) -> str:
    """The name of a definition, or of one of its overloaded alternatives."""
    return definition.name if position is None else f"{definition.name}#{position}"


class Checker:
    """Checks one definition.

    It notes the `references` to others and any `variants {}`, and counts the looks into strings.
    """

    def __init__(self, declarations: Declarations, rules: Rules) -> None:
        self.references: list[tuple[Definition, int | None]] = []
        self.partial = False
        self.inspections = 0
        self.declarations = declarations
        self.denotations = declarations.denotations
        self.universe = declarations.denotations.universe
        self._rules = rules

    def check(self, node: Expression, expected: Type, scope: Scope) -> Code:
        return self.visit(node, expected, scope)[0]

    def infer(self, node: Expression, scope: Scope) -> Typed:
        return self.visit(node, None, scope)

    def visit(self, node: Expression, expected: Type | None, scope: Scope) -> Typed:
        self.denotations.budget.spend()
        rule = self._rules.get(type(node))
        if rule is None:
            raise Fault("this expression has no meaning in a concrete syntax or a resource", scope, node)
        typed = rule(self, node, expected, scope)
        found = typed[1]
        if expected is not None and found is not expected and not self.universe.fits(found, expected):
            raise Fault(_mismatch(found, expected, self.universe), scope, node)
        return typed

    def attempt(self, node: Expression, scope: Scope) -> Typed | Fault:
        """Infer a type if that can be done."""
        mark = len(self.references)
        try:
            return self.infer(node, scope)
        except Fault as fault:
            del self.references[mark:]
            return fault

    def branches(
        self, nodes: Sequence[Expression], type_: Type | None, scopes: Sequence[Scope]
    ) -> tuple[list[Code], Type]:
        """Check expressions that must have one type. If it is not given, the first that shows it decides."""
        done, first = -1, UNIT
        if type_ is None:
            done, (first, type_) = self._first_typed(nodes, scopes)
        checked = [first if i == done else self.check(node, type_, scopes[i]) for i, node in enumerate(nodes)]
        return checked, type_

    def _first_typed(self, nodes: Sequence[Expression], scopes: Sequence[Scope]) -> tuple[int, Typed]:
        outcomes: list[Typed | Fault] = []
        for node, scope in zip(nodes, scopes):
            outcome = self.attempt(node, scope)
            if not isinstance(outcome, Fault) and outcome[1] is not types.ERROR:
                return len(outcomes), outcome
            outcomes.append(outcome)
        for outcome in outcomes:
            if isinstance(outcome, Fault):
                raise outcome
        return 0, self.infer(nodes[0], scopes[0])

    def annotated(self, binding: syntax.Binding | syntax.Typed, scope: Scope) -> Typed:
        """A value that may have a declared type."""
        if binding.type is None:
            return self.infer(binding.value, scope)
        declared = self.denotations.type(binding.type, scope)
        value, found = self.visit(binding.value, declared, scope)
        return value, found if _keeps_its_type(binding.value, found, scope) else declared

    def reference(self, definition: Definition, position: int | None = None) -> Code:
        self.references.append((definition, position))
        return code.Global(definition.module.name, key_of(definition, position))


def _keeps_its_type(node: Expression, found: Type, scope: Scope) -> bool:
    """GF lets a selection and the use of an overloaded oper keep a subtype of their declared type."""
    if isinstance(node, syntax.Select):
        return isinstance(found, types.Record)
    definition = scope.definition(node.function if isinstance(node, syntax.Apply) else node)
    return bool(definition and definition.kind is Kind.OVERLOAD)


def wrong_type(found: Type, wanted: str) -> str:
    return f"type error: this has the type {show(found)}, where {wanted} is expected"


def _mismatch(found: Type, expected: Type, universe: types.Universe) -> str:
    cause = wrong_type(found, show(expected))
    if misfit := universe.misfit(found, expected):
        return f"{cause}; {misfit}"
    if isinstance(found, types.Function) and not isinstance(expected, types.Function):
        return f"{cause}; an argument is missing"
    return cause
