"""Core terms and patterns, in which equal ones are one object."""

from collections.abc import Iterable, Sequence
from typing import Any

from ...grammars import core
from ...grammars.parameters import Value
from ...support.interning import Interner


class Terms(Interner):
    def __init__(self) -> None:
        super().__init__()
        self._arguments: dict[core.ParamType, dict[str, tuple[Any, ...]]] = {}
        self.empty = self.make(core.Concat, ())
        self.nothing = self.make(core.Variants, 0, ())

    def concat(self, terms: Iterable[core.Term]) -> core.Term:
        parts = [part for term in terms for part in (term.parts if type(term) is core.Concat else [term])]
        return parts[0] if len(parts) == 1 else self.make(core.Concat, tuple(parts))

    def argument_types(self, type_: core.ParamType, constructor: str) -> tuple[core.ParamType, ...]:
        if type_ not in self._arguments:
            self._arguments[type_] = {c.name: c.arguments for c in type_.constructors}
        return self._arguments[type_][constructor]

    def parameter(self, type_: core.ParamType, value: Value) -> core.Term:
        arguments = map(self.parameter, self.argument_types(type_, value[0]), value[1:])
        return self.make(core.Parameter, type_, value[0], tuple(arguments))

    def pattern(self, type_: core.ParamType, value: Value) -> core.Pattern:
        """Arguments that the value leaves out match anything."""
        types = self.argument_types(type_, value[0])
        arguments = map(self.pattern, types, value[1:]) if value[1:] else [core.Wildcard()] * len(types)
        return self.make(core.ParameterPattern, type_, value[0], tuple(arguments))

    def one_of(self, type_: core.ParamType, values: Sequence[Value]) -> core.Pattern:
        patterns = tuple(self.pattern(type_, value) for value in sorted(values))
        return patterns[0] if len(patterns) == 1 else self.make(core.Either, patterns)
