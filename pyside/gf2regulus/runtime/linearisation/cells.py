"""Evaluate just those cells of a tree's linearisation that its sentence reads, under one set of choices.

A term is read at a path, whose steps are labels and table indices. Every result comes with the mask of the
choices that it depends on.
"""

from collections.abc import Hashable, Iterator, Mapping

from ...grammars import core
from ...grammars.orthography import Symbol
from ...grammars.parameters import Value, labelled, matches
from ...support.errors import LimitError
from .checking import Use
from .choices import Choices, NoValue

MAX_STEPS = 1_000_000
_MAX_RECURSION = 60

Path = tuple[str | Value, ...]
# A term in the lin of a use, a path into it, and the indices of the tables around it.
Cell = tuple[Use, core.Term, Path, tuple[Value, ...]]


class _TooDeep(Exception):
    """The value of this cell is to be found first, from an empty stack."""

    def __init__(self, cell: Cell) -> None:
        self.cell = cell


class Attempt:
    """One linearisation of a tree. `chosen` is the mask of the choices that it has met."""

    def __init__(self, lincats: Mapping[str, core.Type], choices: Choices) -> None:
        self._lincats = lincats
        self._choices = choices
        self.chosen = 0
        self._values: dict[Cell, tuple[Value | None, int]] = {}

    def string(self, use: Use, term: core.Term) -> list[Symbol]:
        """The tokens of a string term."""
        return list(self._tokens(use, term, None))

    def require(self, use: Use, condition: core.Term) -> None:
        """Raise `NoValue` unless the term has a value. Its shared parts are visited once."""
        for _ in self._tokens(use, condition, set()):
            pass

    def _tokens(self, use: Use, string: core.Term, seen: set[Cell] | None) -> Iterator[Symbol]:
        waiting: list[tuple[Cell, int]] = [((use, string, (), ()), 0)]
        for _ in range(MAX_STEPS):
            if not waiting:
                return
            cell, blamed = waiting.pop()
            if seen is not None:
                if cell in seen:
                    continue
                seen.add(cell)
            (use, term, _, indices), blamed = self._outermost_head(cell, blamed)
            match term:
                case core.Token():
                    yield term.text
                case core.Concat():
                    waiting += [((use, part, (), indices), blamed) for part in reversed(term.parts)]
                case core.Argument():
                    yield from (use.arguments[term.position].text or "").split()
                case core.Mark.NON_EXIST:
                    raise NoValue(blamed)
                case core.Mark() | core.Pre():
                    yield term
        raise LimitError(f"a sentence takes more than the limit of {MAX_STEPS:,} steps to linearise")

    def _outermost_head(self, cell: Cell, blamed: int) -> tuple[Cell, int]:
        """`_head`, with the values that lie too deep in the tree for Python's stack found from below."""
        deep: list[Cell] = []
        while True:
            try:
                if not deep:
                    return self._head(cell, blamed, 0)
                self._evaluate(deep[-1], 0)
                deep.pop()
            except _TooDeep as too_deep:
                deep.append(too_deep.cell)

    def _head(self, cell: Cell, blamed: int, depth: int) -> tuple[Cell, int]:
        """Follow the path, the cases and the choices. An `Argument` is left only for a literal or a `?`."""
        use, term, path, indices = cell
        while True:
            match term:
                case core.Project():
                    path, term = (term.label, *path), term.record
                case core.Select():
                    index, blamed = self._value((use, term.index, (), indices), blamed, depth)
                    term, path = term.table, (index, *path)
                case core.Argument() if function := use.arguments[term.position].function:
                    use, term, indices = use.arguments[term.position], function.lin, ()
                case core.Record() if path:
                    term, path = labelled(term.fields, path[0]), path[1:]
                case core.Table():
                    indices = (*indices[: term.variable.depth], tuple(path[0]))
                    term, path = term.body, path[1:]
                case core.Case():
                    value, blamed = self._value((use, term.value, (), indices), blamed, depth)
                    row = next((body for pattern, body in term.rows if matches(pattern, value)), None)
                    if row is None:
                        raise NoValue(blamed)
                    term = row
                case core.Variants():
                    if not term.alternatives:
                        raise NoValue(blamed)
                    taken, choice = self._choose((use, term.choice), len(term.alternatives))
                    term, blamed = term.alternatives[taken], blamed | choice
                case _:
                    return (use, term, path, indices), blamed

    def _choose(self, key: Hashable, alternatives: int) -> tuple[int, int]:
        taken, choice = self._choices.choose(key, alternatives)
        self.chosen |= choice
        return taken, choice

    def _value(self, cell: Cell, blamed: int, depth: int) -> tuple[Value, int]:
        if cell not in self._values:
            if depth > _MAX_RECURSION:
                raise _TooDeep(cell)
            self._evaluate(cell, depth + 1)
        value, choices = self._values[cell]
        if value is None:
            raise NoValue(blamed | choices)
        return value, blamed | choices

    def _evaluate(self, cell: Cell, depth: int) -> None:
        try:
            self._values[cell] = self._computed(cell, depth)
        except NoValue as failure:
            self._values[cell] = None, failure.blamed

    def _computed(self, cell: Cell, depth: int) -> tuple[Value, int]:
        (use, term, path, indices), blamed = self._head(cell, 0, depth)
        value: Value = ()
        match term:
            case core.Parameter():
                value = (term.constructor,)
                for argument in term.arguments:
                    part, blamed = self._value((use, argument, (), indices), blamed, depth)
                    value += (part,)
            case core.Record():
                for label, field in term.fields:
                    part, blamed = self._value((use, field, (), indices), blamed, depth)
                    value += ((label, part),)
            case core.Variable():
                value = indices[term.depth]
            case core.Part():
                whole, blamed = self._value((use, term.value, (), indices), blamed, depth)
                value = whole[term.position + 1]
            case core.Argument():
                hole = use.arguments[term.position]
                value, choices = self._any_value(hole, path, _type_at(self._lincats[hole.category], path))
                return value, blamed | choices
        for step in path:
            value = labelled(value, step)
        return value, blamed

    def _any_value(self, hole: Use, path: Path, type: core.Type) -> tuple[Value, int]:
        """A parameter of a `?`, which is one more choice."""
        if isinstance(type, core.RecordType):
            fields = [(label, self._any_value(hole, (*path, label), t)) for label, t in type.fields]
            return tuple((label, value) for label, (value, _) in fields), sum(m for _, (_, m) in fields)
        assert isinstance(type, core.ParamType)
        taken, choice = self._choose((hole, path), len(type.constructors))
        constructor = type.constructors[taken]
        parts = [self._any_value(hole, (*path, (taken, i)), t) for i, t in enumerate(constructor.arguments)]
        return (constructor.name, *(value for value, _ in parts)), choice + sum(mask for _, mask in parts)


def _type_at(type: core.Type, path: Path) -> core.Type:
    for step in path:
        assert isinstance(type, core.RecordType | core.TableType)
        type = type.value if isinstance(type, core.TableType) else labelled(type.fields, step)
    return type
