"""From a table of outcomes to a small term that computes them.

    subject  index  outcome
    1        Pres   $0.s  $1.s ! Pres ! Sg
    1        Past   $0.s  $1.s ! Past ! Sg        becomes        \\\\t => $0.s ++ $1.s ! t ! $0.n
    2        Pres   $0.s  $1.s ! Pres ! Pl
    2        Past   $0.s  $1.s ! Past ! Pl

A row's context is that of `contexts.py`, followed by the value of each index of the field. A context that
the table lacks never arises, so the term may give anything there.
"""

from collections.abc import Callable, Hashable, Iterator
from collections.abc import Sequence as Listing
from dataclasses import dataclass
from itertools import takewhile
from operator import itemgetter
from typing import Any, NamedTuple

from ...grammars import core
from ...grammars.parameters import Value
from ...support.graphs import grouped
from .contexts import Context
from .inherent import Classes, Feature, Features
from .limits import Budget
from .sequences import Sequence, Sequences, Shape
from .terms import Terms


@dataclass(frozen=True, slots=True)
class Argument:
    term: core.Argument
    features: Features
    classes: Classes


class _Table(NamedTuple):
    """`places` are those of a context that may still matter. Each row stands for all that agree there."""

    rows: list[tuple[Context, Any]]
    places: tuple[int, ...]

    def mapped(self, change: Callable[[Any], Any]) -> "_Table":
        changed = {outcome: change(outcome) for outcome in {outcome for _, outcome in self.rows}}
        return _Table([(context, changed[outcome]) for context, outcome in self.rows], self.places)

    def outcomes(self) -> list[Any]:
        return list(dict.fromkeys(outcome for _, outcome in self.rows))


class _Part(NamedTuple):
    """An index, or an argument of its constructor. `values` has its value for each value of the index."""

    place: int
    term: core.Term
    type: core.ParamType
    values: dict[Value, Value]


class _Column(NamedTuple):
    """What a `Case` or `Variants` can look at. `keys` has what it sees for each value at its place."""

    place: int
    keys: dict[Any, Any]
    part: _Part | None = None


class Folder:
    def __init__(
        self, arguments: Listing[Argument], indices: Listing[core.Variable], terms: Terms, budget: Budget
    ) -> None:
        self._arguments = arguments
        self._choice = len(arguments)
        self._indices = indices
        self._terms = terms
        self._budget = budget

    def string(self, rows: dict[Context, Sequence], sequences: Sequences) -> core.Term:
        return self._string(self._table(rows), sequences)

    def value(self, rows: dict[Context, Value], type_: core.ParamType) -> core.Term:
        return self._value(self._table(rows), type_)

    def condition(self, rows: dict[Context, bool]) -> core.Term:
        """The empty string where the table is true, and no value elsewhere."""
        return self._condition(self._table(rows))

    def _table(self, rows: dict[Context, Any]) -> _Table:
        return _Table(list(rows.items()), tuple(range(self._choice + 1 + len(self._indices))))

    def _condition(self, table: _Table) -> core.Term:
        if len(outcomes := table.outcomes()) == 1:
            return self._terms.empty if outcomes[0] else self._terms.nothing
        return self._case(self._narrowed(table), bool, self._condition, False)

    def _string(self, table: _Table, sequences: Sequences) -> core.Term:
        table = self._narrowed(table)
        shapes = list(dict.fromkeys(sequence.shape for sequence in table.outcomes()))
        if len(shapes) == 1:
            return self._terms.concat([self._part(table, n) for n in range(len(shapes[0].parts))])
        self._budget.spend(sum(len(shape.parts) for shape in shapes))
        if halves := self._independent_halves(table, shapes, sequences):
            return self._terms.concat([self._string(half, sequences) for half in halves])
        if at := _common_read(shapes):
            cuts = [
                table.mapped(lambda s: sequences.cut(s, 0, at[s.shape])),
                table.mapped(lambda s: sequences.cut(s, at[s.shape], at[s.shape] + 1)),
                table.mapped(lambda s: sequences.cut(s, at[s.shape] + 1, None)),
            ]
            return self._terms.concat([self._string(cut, sequences) for cut in cuts])
        return self._case(table, lambda s: s.shape, lambda branch: self._string(branch, sequences), False)

    def _independent_halves(self, table: _Table, shapes: list[Shape], sequences: Sequences) -> list[_Table]:
        """A beginning that one argument decides alone and a rest that it has no say in, or nothing."""
        varying = self._varying(table)
        if len(varying) < 2 or any(type(p) in (core.Mark, core.Pre) for s in shapes for p in s.parts):
            return []
        for place in varying:
            if place >= self._choice:
                break
            self._budget.spend(len(table.rows))
            groups = grouped((context[place], sequence) for context, sequence in table.rows)
            length = {key: _common_length(set(group)) for key, group in groups.items()}
            if not any(length.values()):
                continue
            rest = [(c, sequences.cut(sequence, length[c[place]], None)) for c, sequence in table.rows]
            if place not in (narrow := self._narrowed(_Table(rest, table.places))).places:
                first = [(c, sequences.cut(sequence, 0, length[c[place]])) for c, sequence in table.rows]
                return [_Table(first, table.places), narrow]
        return []

    def _varying(self, table: _Table) -> list[int]:
        return [place for place in table.places if len({context[place] for context, _ in table.rows}) > 1]

    def _part(self, table: _Table, position: int) -> core.Term:
        """One part of sequences that all have one shape."""
        first: Sequence = table.rows[0][1]
        term, cell = first.shape.parts[position], first.cells[position]
        self._budget.spend(1)
        for depth, type_ in enumerate(cell.types if cell else ()):
            index = self._value(table.mapped(lambda s, d=depth: s.cells[position].index[d]), type_)  # type: ignore[misc]
            term = self._terms.make(core.Select, term, index)
        return term

    def _value(self, table: _Table, type_: core.ParamType) -> core.Term:
        for part in self._parts(table):
            if part.type is type_ and all(part.values[c[part.place]] == value for c, value in table.rows):
                return part.term
        if len(values := table.outcomes()) == 1:
            return self._terms.parameter(type_, values[0])
        table = self._narrowed(table)
        if len(constructors := {value[0] for value in values}) == 1:
            name = constructors.pop()
            types = enumerate(self._terms.argument_types(type_, name), 1)
            arguments = tuple(self._value(table.mapped(itemgetter(n)), inner) for n, inner in types)
            return self._terms.make(core.Parameter, type_, name, arguments)
        varying = self._varying(table)
        if len(varying) == 1 and varying[0] < self._choice:
            argument = self._arguments[place := varying[0]]
            wanted = {n: value for context, value in table.rows for n in argument.classes[context[place]]}
            if feature := argument.features.giving(type_, wanted):
                return self._read(argument, feature)
        return self._case(table, itemgetter(0), lambda branch: self._value(branch, type_), True)

    def _read(self, argument: Argument, feature: Feature) -> core.Term:
        return self._terms.make(core.Project, argument.term, argument.features.label(feature))

    def _narrowed(self, table: _Table) -> _Table:
        """Without the places that vary and make no difference."""
        rows, places = table
        for place in sorted(places, key=lambda place: place != self._choice):
            self._budget.spend(len(rows))
            if len({context[place] for context, _ in rows}) == 1:
                continue
            if place < self._choice and self._choice in places and self._variant_counts(rows) > 1:
                continue  # Only the arguments tell which choice there is to make.
            others = tuple(other for other in places if other != place)
            key = itemgetter(*others) if others else len
            kept: dict[Any, tuple[Context, Any]] = {}
            if all(kept.setdefault(key(row[0]), row)[1] == row[1] for row in rows):
                rows, places = list(kept.values()), others
        return _Table(rows, places)

    def _variant_counts(self, rows: list[tuple[Context, Any]]) -> int:
        return len({context[self._choice][0] for context, _ in rows})

    def _parts(self, table: _Table) -> Iterator[_Part]:
        """The indices, and the arguments of any whose constructor is known."""
        parts = []
        for place, variable in enumerate(self._indices, self._choice + 1):
            if place in table.places:
                assert isinstance(variable.type, core.ParamType)
                self._budget.spend(len(table.rows))
                parts.append(
                    _Part(place, variable, variable.type, {c[place]: c[place] for c, _ in table.rows})
                )
        for part in parts:
            yield part
            if len(constructors := {value[0] for value in part.values.values()}) == 1:
                name = constructors.pop()
                for n, inner in enumerate(self._terms.argument_types(part.type, name)):
                    values = {index: value[n + 1] for index, value in part.values.items()}
                    parts.append(
                        _Part(part.place, self._terms.make(core.Part, part.term, name, n), inner, values)
                    )

    def _columns(self, table: _Table) -> Iterator[_Column]:
        for part in self._parts(table):
            yield _Column(part.place, {index: value[:1] for index, value in part.values.items()}, part)
        for place in table.places:
            if place < self._choice or (place == self._choice and self._variant_counts(table.rows) == 1):
                yield _Column(place, {context[place]: context[place] for context, _ in table.rows})

    def _case(
        self, table: _Table, kind: Callable[[Any], Hashable], fold: Callable[[_Table], core.Term], total: bool
    ) -> core.Term:
        """Branch on the column that best tells the kinds of outcome apart. The last row of a `total` case
        takes all that is left."""
        column, groups = self._best_split(table.mapped(kind))
        group_of = {key: n for n, keys in enumerate(groups) for key in keys}
        branches = grouped((group_of[column.keys[row[0][column.place]]], row) for row in table.rows)
        bodies = [fold(_Table(branches[n], table.places)) for n in range(len(groups))]
        keys_of = grouped((body, key) for body, keys in zip(bodies, groups) for key in keys)
        if len(keys_of) == 1:
            return bodies[0]
        if column.place == self._choice:
            count = groups[0][0][0]
            taken = {n: body for body, keys in keys_of.items() for _, n in keys}
            alternatives = tuple(taken.get(n, self._terms.nothing) for n in range(count))
            return self._terms.make(core.Variants, 2 * count, alternatives)
        if column.part:
            term = column.part.term
            patterns = [self._terms.one_of(column.part.type, keys) for keys in keys_of.values()]
        else:
            term, patterns = self._test(self._arguments[column.place], list(keys_of.values()))
        if total:
            patterns[-1] = core.Wildcard()
        return self._terms.make(core.Case, term, tuple(zip(patterns, keys_of)))

    def _test(self, argument: Argument, groups: list[list[int]]) -> tuple[core.Term, list[core.Pattern]]:
        """What to look at in an argument, and a pattern for each group of its classes."""
        terms = self._terms
        members = [frozenset().union(*(argument.classes[n] for n in group)) for group in groups]
        features = argument.features.separating(members, argument.classes)
        reads = [self._read(argument, feature) for feature in features]
        found = [{tuple(f.values[number] for f in features) for number in group} for group in members]
        if len(features) == 1:
            return reads[0], [terms.one_of(features[0].type, [v for (v,) in group]) for group in found]
        labels, types = [f"p{n + 1}" for n in range(len(features))], [f.type for f in features]

        def record(values: tuple[Value, ...]) -> core.Pattern:
            return terms.make(core.RecordPattern, tuple(zip(labels, map(terms.pattern, types, values))))

        patterns: list[core.Pattern] = [core.Either(tuple(map(record, sorted(group)))) for group in found]
        return terms.make(core.Record, tuple(zip(labels, reads))), patterns

    def _best_split(self, table: _Table) -> tuple[_Column, list[list[Any]]]:
        """A column with its keys in groups. Keys with the same outcomes stay together, if any differ."""
        splits = []
        for column in self._columns(table):
            self._budget.spend(len(table.rows))
            seen = grouped(dict.fromkeys((column.keys[c[column.place]], kind) for c, kind in table.rows))
            groups = grouped((frozenset(kinds), key) for key, kinds in seen.items())
            if len(groups) > 1:
                splits.append(((False, sum(map(len, groups)), len(groups)), column, list(groups.values())))
            elif len(seen) > 1:
                splits.append(((True, len(seen), 0), column, [[key] for key in seen]))
        return min(splits, key=itemgetter(0))[1:]


def _common_length(sequences: set[Sequence]) -> int:
    """How far they all begin alike."""
    columns = zip(*(zip(sequence.shape.parts, sequence.cells) for sequence in sequences))
    return sum(1 for _ in takewhile(lambda column: len(set(column)) == 1, columns))


def _common_read(shapes: list[Shape]) -> dict[Shape, int] | None:
    """The place in each shape of a read that all have once, and that no other read ever crosses.

    What stands before and after it can then vary apart. Tokens are no place to cut, as they may bind.
    """
    first = shapes[0].parts
    reads = [(abs(2 * n - len(first)), n) for n, part in enumerate(first) if type(part) is core.Project]
    for _, position in sorted(reads):
        if all(shape.parts.count(first[position]) == 1 for shape in shapes):
            at = {shape: shape.parts.index(first[position]) for shape in shapes}
            before = {part for shape, n in at.items() for part in shape.parts[:n]}
            after = {part for shape, n in at.items() for part in shape.parts[n + 1 :]}
            if not any(type(part) is core.Project for part in before & after):
                return at
    return None
