"""Reading strings and parameters back as core terms, in which equal terms are one object."""

from collections.abc import Callable, Sequence
from typing import Any

from ....grammars import core
from ....support.interning import Interner
from ....support.slotted import slotted
from .guards import AnyOf, Guard, HasFields, IsConstructor, Test
from .splitting import branch
from .store import Store
from .values import (
    MISFIT,
    Case,
    Concat,
    Constructed,
    Failure,
    Pre,
    Shape,
    Unknown,
    Value,
    Variants,
)

_MARKS = {"&+": core.Mark.BIND, "&|": core.Mark.CAPIT}


class Failed(Exception):
    """Run time can reach a failure."""

    def __init__(self, failure: Failure) -> None:
        self.failure = failure


@slotted
class _Head:
    """What a `Case` looks at, and its patterns. `cases` has the terms with this head, by their bodies."""

    value: core.Term
    patterns: Sequence[core.Pattern]
    cases: dict[tuple[core.Term, ...], core.Case]


class Terms(Interner):
    """`demand` is told of each field of an argument that a term reads."""

    def __init__(self, store: Store, demand: Callable[[tuple[str, ...]], None]) -> None:
        super().__init__()
        self._store = store
        self._demand = demand
        self._strings: dict[Value, core.Term] = {}
        self._values: dict[tuple[Value, int], core.Term] = {}
        self._unknowns: dict[Unknown, core.Term] = {}
        self._heads: dict[Shape, _Head] = {}
        self._words: dict[str, core.Term] = dict(_MARKS)
        self._patterns: dict[core.Pattern, core.Pattern] = {}
        self.empty = self.make(core.Concat, ())
        self.nothing = self.make(core.Variants, 0, ())

    def concat(self, terms: Sequence[core.Term]) -> core.Term:
        parts: list[core.Term] = []
        for term in terms:
            if type(term) is core.Concat:
                parts += term.parts
            else:
                parts.append(term)
        return parts[0] if len(parts) == 1 else self.make(core.Concat, tuple(parts))

    def case(self, shape: Shape, bodies: Sequence[core.Term | None]) -> core.Term:
        """A body is None in a row that cannot be reached."""
        live: tuple[Any, ...] = tuple(bodies if None not in bodies else filter(None, bodies))
        if not live or live.count(live[0]) == len(live):
            only: core.Term = live[0] if live else self.nothing
            return only
        head = self._heads.get(shape) or self._heads.setdefault(shape, self._head(shape))
        if len(live) < len(bodies):
            head = self._shared(head.value, [pattern for pattern, body in zip(head.patterns, bodies) if body])
        made = head.cases.get(live)
        if made is None:
            made = head.cases[live] = core.Case(head.value, tuple(zip(head.patterns, live)))
        return made

    def forget(self) -> None:
        """Let go of the values that have been read back. Their terms stay shared."""
        self._strings.clear()

    def term(self, value: Value, type_: core.Type) -> core.Term:
        """The term for a value that has no choices to make."""
        if type(type_) is core.StrType:
            return self.string(value)
        key = value, id(type_)
        return self._values.get(key) or self._values.setdefault(key, self._parameter(value, type_))

    def string(self, value: Value) -> core.Term:
        kind = type(value)
        if kind is str:
            found = self._words.get(value)
            if found is None:
                words = value.split()
                found = core.Token(value) if words == [value] else self.concat([*map(self.string, words)])
                self._words[value] = found
            return found
        found = self._strings.get(value)
        if found is not None:
            return found
        if kind is Case:
            bodies = [None if type(body) is Failure else self.string(body) for body in value.bodies]
            found = self.case(value.shape, bodies)
        elif kind is Concat:
            found = self.concat([self.string(part) for part in value.parts])
        elif kind is Unknown and type(value.type) is core.StrType:
            found = self.read(value)
        elif kind is Pre:
            forms = tuple((prefixes, self._symbols(form)) for prefixes, form in value.forms)
            found = self.make(core.Pre, self._symbols(value.default), forms)
        elif kind is core.Mark:
            found = value
        elif kind is Variants or kind is Failure:
            found = self.nothing
        else:
            raise Failed(MISFIT)
        self._strings[value] = found
        return found

    def _symbols(self, value: Value) -> tuple[core.Term, ...]:
        term = self.string(value)
        return term.parts if isinstance(term, core.Concat) else (term,)

    def _parameter(self, value: Value, type_: core.Type) -> core.Term:
        kind, store = type(value), self._store
        if kind is Unknown and value.type is type_:
            return self.read(value)
        if isinstance(type_, core.RecordType):
            fields = [(label, self.term(store.project(value, label), field)) for label, field in type_.fields]
            return self.make(core.Record, tuple(fields))
        if kind is Case:
            bodies = [None if type(body) is Failure else self.term(body, type_) for body in value.bodies]
            return self.case(value.shape, bodies)
        if kind is Unknown and isinstance(value.type, core.ParamType):
            return self.term(branch(store, value, lambda possibility: possibility), type_)
        if kind is Constructed:
            arguments = [self.term(*pair) for pair in zip(value.arguments, self.arguments(value, type_))]
            return self.make(core.Parameter, type_, value.name, tuple(arguments))
        if kind is int and store.arguments(type_, str(value)) is not None:
            return self.make(core.Parameter, type_, str(value), ())
        if kind in (int, Variants, Failure):
            return self.nothing
        raise Failed(MISFIT)

    def arguments(self, value: Constructed, type_: core.Type) -> tuple[core.Type, ...]:
        found = self._store.arguments(type_, value.name)
        if found is None or len(found) != len(value.arguments):
            raise Failed(MISFIT)
        return found

    def read(self, unknown: Unknown) -> core.Term:
        """The term for an unknown that is used whole."""
        if unknown.field:
            self._demand(unknown.field)
        return self._path(unknown)

    def _path(self, unknown: Unknown) -> core.Term:
        if unknown not in self._unknowns:
            whole, step = unknown.whole, unknown.step
            if whole is None:
                found: core.Term = step
            elif isinstance(whole.type, core.RecordType):
                found = self.make(core.Project, self._path(whole), step)
            elif isinstance(whole.type, core.TableType):
                found = self.make(core.Select, self._path(whole), self.term(step, whole.type.index))
            else:
                found = self.make(core.Part, self.read(whole), *step)
            self._unknowns[unknown] = found
        return self._unknowns[unknown]

    # Patterns

    def _head(self, shape: Shape) -> _Head:
        """Several columns make a tuple."""
        columns = [self.term(column, type_) for column, type_ in zip(shape.columns, shape.types)]
        fields = sorted([(f"p{position + 1}", column) for position, column in enumerate(columns)])
        value = columns[0] if len(columns) == 1 else self.make(core.Record, tuple(fields))
        patterns = [self._guard(guard, shape.types) for guard in shape.guards]
        return self._shared(value, [self._patterns.setdefault(pattern, pattern) for pattern in patterns])

    def _shared(self, value: core.Term, patterns: Sequence[core.Pattern]) -> _Head:
        head: _Head = self._made.setdefault((_Head, value, *map(id, patterns)), _Head(value, patterns, {}))
        return head

    def _guard(self, guard: Guard, types: Sequence[core.Type]) -> core.Pattern:
        options: list[core.Pattern] = []
        for member in guard:
            tests: dict[int, list[core.Pattern]] = {}
            for column, test in member:
                tests.setdefault(column, []).append(self._pattern(test, types[column]))
            fields = {f"p{column + 1}": _all(patterns) for column, patterns in tests.items()}
            if not fields:
                return core.Wildcard()
            options.append(
                fields["p1"] if len(types) == 1 else core.RecordPattern(tuple(sorted(fields.items())))
            )
        return _any(options)

    def _pattern(self, test: Test, type_: core.Type) -> core.Pattern:
        if test is None:
            return core.Wildcard()
        if isinstance(test, IsConstructor):
            name = str(test.name)
            arguments = self._store.arguments(type_, name)
            if arguments is None or not isinstance(type_, core.ParamType):
                return _any([])
            return core.ParameterPattern(type_, name, tuple(map(self._pattern, test.arguments, arguments)))
        if isinstance(test, HasFields):
            if not isinstance(type_, core.RecordType):
                raise Failed(MISFIT)
            tests = dict(test.fields)
            fields = [
                (label, self._pattern(tests[label], part)) for label, part in type_.fields if label in tests
            ]
            return core.RecordPattern(tuple(fields))
        if isinstance(test, AnyOf):
            return _any([self._pattern(option, type_) for option in test.options])
        return core.Negation(self._pattern(test.test, type_))


def _any(patterns: Sequence[core.Pattern]) -> core.Pattern:
    return patterns[0] if len(patterns) == 1 else core.Either(tuple(patterns))


def _all(patterns: Sequence[core.Pattern]) -> core.Pattern:
    if len(patterns) == 1:
        return patterns[0]
    return core.Negation(
        _any([p.pattern if isinstance(p, core.Negation) else core.Negation(p) for p in patterns])
    )
