"""What a tree does in one language, with the words forgotten.

A form keeps only the relevant fields: for a parameter its values, and for a string the cells that are gaps. A
behaviour is the forms that a tree's variants give, or the gap that leaves it with none. Two trees of one
category and one behaviour can stand for each other without changing whether the whole has a sentence.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import product
from typing import Any

from ...grammars import core
from ...grammars.parameters import labelled, matches
from .relevance import Definition, Path, Read, Relevance, as_read, definitions

NO_LIN, NON_EXIST, NO_VARIANT = "has no lin", "gives nonExist", "gives variants {}"

Value = Any
"""Parameters and their records are as in `parameters`, with labels sorted. A string is a `Gap`, or
None where it exists. A table is a `Cells`, or its one value if all its cells are alike."""


@dataclass(frozen=True, slots=True)
class Gap:
    cause: str
    function: str = field(compare=False)


@dataclass(frozen=True, slots=True)
class Cells:
    """The table that has `depth` tables around it."""

    depth: int
    values: tuple[Value, ...]
    positions: Mapping[Value, int] = field(compare=False)


Form = tuple[tuple[Path, Value], ...]
Behaviour = tuple[Form, ...] | Gap


class _Undecided(Exception):
    """The term needs an index or a choice that is still open. So only those that matter are enumerated."""


class _NoValue(Exception):
    """A parameter has no value."""


class Language:
    """The behaviours of one grammar. `spend` is called for each step of work."""

    def __init__(self, grammar: core.Grammar, spend: Callable[[], None]) -> None:
        self.grammar = grammar
        self.spend = spend
        self.relevance = Relevance(grammar)
        self._functions = {function.name: function for function in grammar.functions}
        self._positions: dict[core.Type, dict[Value, int]] = {}

    def apply(self, name: str, signature: core.Signature, arguments: Sequence[Behaviour]) -> Behaviour:
        function = self._functions.get(name)
        if function is None or function.signature != signature:
            return Gap(NO_LIN, name)
        alternatives = []
        for argument in arguments:
            if isinstance(argument, Gap):
                return argument
            alternatives.append(argument)
        category = signature.category
        every = definitions(function.lin, self.grammar.lincats[category])
        relevant = [defined for defined in every if (category, defined.path) in self.relevance.fields]
        forms = (f for chosen in product(*alternatives) for f in self._forms(function, relevant, chosen))
        return tuple(dict.fromkeys(forms)) or Gap(NO_VARIANT, name)

    def gap(self, behaviour: Behaviour) -> Gap | None:
        """Why a tree of the start category has no sentence, if it has none."""
        if isinstance(behaviour, Gap):
            return behaviour
        sentence = Definition((), (), self.grammar.sentence, True)
        gaps: list[Gap | None] = [_Use(self, "", [form], {}).table(sentence, {}) for form in behaviour]
        return gaps[0] if all(gaps) else None

    def positions(self, kind: core.Type) -> dict[Value, int]:
        """The values of a table's index, numbered."""
        if kind not in self._positions:
            self._positions[kind] = {value: at for at, value in enumerate(self._values(kind))}
        return self._positions[kind]

    def _values(self, kind: core.Type) -> Iterator[Value]:
        if isinstance(kind, core.RecordType):
            labels = [label for label, _ in kind.fields]
            for values in product(*(self.positions(inner) for _, inner in kind.fields)):
                self.spend()
                yield tuple(sorted(zip(labels, values)))
        elif isinstance(kind, core.ParamType):
            for constructor in kind.constructors:
                for values in product(*map(self.positions, constructor.arguments)):
                    self.spend()
                    yield constructor.name, *values

    def _forms(
        self, function: core.Function, relevant: list[Definition], arguments: Sequence[Form]
    ) -> Iterator[Form]:
        pending: list[dict[int, int]] = [{}]
        while pending:
            self.spend()
            choices = pending.pop()
            use = _Use(self, function.name, arguments, choices)
            try:
                if not function.condition or not use.table(Definition((), (), function.condition, True), {}):
                    tables = ((defined.path, use.table(defined, {})) for defined in relevant)
                    yield tuple((path, table) for path, table in tables if table is not None)
            except _Undecided as undecided:
                (variants,) = undecided.args
                count = len(variants.alternatives)
                pending += [{**choices, variants.choice: at} for at in reversed(range(count))]
            except _NoValue:
                continue


class _Use:
    """One use of a function, on given forms and with some of its choices made."""

    def __init__(
        self, language: Language, name: str, arguments: Sequence[Form], choices: Mapping[int, int]
    ) -> None:
        self._language = language
        self._name = name
        self._arguments = [dict(form) for form in arguments]
        self._choices = choices
        self._indices: Mapping[int, Value] = {}
        self._known: dict[core.Term, Value] = {}

    def table(self, defined: Definition, indices: Mapping[int, Value], depth: int = 0) -> Value:
        if depth == len(defined.variables):
            self._indices, self._known = indices, {}
            return self._string(defined.term) if defined.is_string else self._value(defined.term)
        try:
            return self.table(defined, indices, depth + 1)
        except _Undecided as undecided:
            if undecided.args != (depth,):
                raise
        positions = self._language.positions(defined.variables[depth].type)
        values = tuple(self.table(defined, {**indices, depth: index}, depth + 1) for index in positions)
        return values[0] if len(set(values)) == 1 else Cells(depth, values, positions)

    def _string(self, term: core.Term) -> Value:
        if term not in self._known:
            self._language.spend()
            sources = self._language.relevance.sources(term)
            fallible = any(s is None or s[1] in self._arguments[s[0].position] for s in sources)
            self._known[term] = self._gap(term) if fallible else None
        return self._known[term]

    def _gap(self, term: core.Term) -> Value:
        match term:
            case core.Concat(parts):
                return next(filter(None, map(self._string, parts)), None)
            case core.Case() | core.Variants():
                branch = self._branch(term)
                return self._string(branch) if branch else Gap(NO_VARIANT, self._name)
        read = as_read(term)
        return self._read(read, read.path) if read else Gap(NON_EXIST, self._name)

    def _value(self, term: core.Term) -> Value:
        if term not in self._known:
            self._language.spend()
            read = as_read(term)
            self._known[term] = self._read(read, read.path) if read else self._built(term)
        return self._known[term]

    def _built(self, term: core.Term) -> Value:
        match term:
            case core.Variable(depth, _):
                if depth not in self._indices:
                    raise _Undecided(depth)
                return self._indices[depth]
            case core.Parameter(_, constructor, arguments):
                return constructor, *map(self._value, arguments)
            case core.Record(fields):
                return tuple(sorted((label, self._value(value)) for label, value in fields))
            case core.Project(record, label):
                return labelled(self._value(record), label)
            case core.Part(value, _, position):
                return self._value(value)[position + 1]
            case core.Case() | core.Variants() if branch := self._branch(term):
                return self._value(branch)
        raise _NoValue

    def _branch(self, term: core.Case | core.Variants) -> core.Term | None:
        if isinstance(term, core.Case):
            value = self._value(term.value)
            return next((body for pattern, body in term.rows if matches(pattern, value)), None)
        if term.alternatives and term.choice not in self._choices:
            raise _Undecided(term)
        return term.alternatives[self._choices[term.choice]] if term.alternatives else None

    def _read(self, read: Read, path: Path) -> Value:
        form = self._arguments[read.argument.position]
        if path not in form:
            labels = {inner[len(path)] for inner in form if inner[: len(path)] == path}
            return tuple((label, self._read(read, (*path, label))) for label in sorted(labels))
        found = form[path]
        while isinstance(found, Cells):
            found = found.values[found.positions[self._value(read.indices[found.depth])]]
        return found
