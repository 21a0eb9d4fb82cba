"""The file's sequences, with each read of a cell as a read of a field at an index."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from ...grammars import core
from ...grammars.parameters import Value
from .limits import Budget
from .pmcfg import Pre, Read, Symbols
from .terms import Terms

_MARKS = {"&+": core.Mark.BIND, "&|": core.Mark.CAPIT}


@dataclass(frozen=True, slots=True, eq=False)
class Cell:
    """A cell of a category: the label of its field, and the type and value of each index."""

    label: str
    types: tuple[core.ParamType, ...]
    index: tuple[Value, ...]


@dataclass(frozen=True, slots=True, eq=False)
class Sequence:
    """`shape` has fixed terms, and a `Project` for each read. `cells` has the cell of each such read."""

    shape: "Shape"
    cells: tuple[Cell | None, ...]


@dataclass(frozen=True, slots=True, eq=False)
class Shape:
    parts: tuple[core.Term, ...]


class Sequences:
    """Those of one function. Equal ones are one object, and so are equal shapes.

    `widened` counts the times that a `pre` has had to become free variation.
    """

    def __init__(
        self,
        symbols: list[Symbols],
        arguments: tuple[str, ...],
        cells: Mapping[str, Mapping[int, Cell]],
        terms: Terms,
        budget: Budget,
    ) -> None:
        self.widened = 0
        self._symbols = symbols
        self._arguments = arguments
        self._cells = cells
        self._terms = terms
        self._budget = budget
        self._own = Terms()
        self._numbered: dict[int, Sequence] = {}

    def numbered(self, number: int) -> Sequence:
        if number in self._numbered:
            return self._numbered[number]
        before = self.widened
        found = list(self._parts(self._symbols[number]))
        self._budget.spend(len(found))
        if any(part is core.Mark.NON_EXIST for part, _ in found):
            found = [(core.Mark.NON_EXIST, None)]
        sequence = self._made(tuple(part for part, _ in found), tuple(cell for _, cell in found))
        if self.widened == before:  # Otherwise each cell makes choices of its own.
            self._numbered[number] = sequence
        return sequence

    def cut(self, sequence: Sequence, start: int, end: int | None) -> Sequence:
        return self._made(sequence.shape.parts[start:end], sequence.cells[start:end])

    def _made(self, parts: tuple[core.Term, ...], cells: tuple[Cell | None, ...]) -> Sequence:
        self._budget.spend(len(parts))
        return self._own.make(Sequence, self._own.make(Shape, parts), cells)

    def _parts(self, symbols: Symbols) -> Iterator[tuple[core.Term, Cell | None]]:
        make = self._terms.make
        for symbol in symbols:
            match symbol:
                case str():
                    yield from ((_MARKS.get(word) or make(core.Token, word), None) for word in symbol.split())
                case Read(position, number):
                    category = self._arguments[position]
                    cell = self._cells[category][number]
                    yield make(core.Project, make(core.Argument, position, category), cell.label), cell
                case Pre():
                    yield self._pre(symbol), None
                case core.Mark():
                    yield symbol, None

    def _pre(self, pre: Pre) -> core.Term:
        default, *forms = strings = [self._fixed(form) for form in (pre.default, *(f for _, f in pre.forms))]
        if all(isinstance(part, core.Token | core.Mark) for string in strings for part in string):
            return self._terms.make(core.Pre, default, tuple(zip((p for p, _ in pre.forms), forms)))
        self.widened += 1
        choice = 2 * self.widened - 1  # The even numbers are for the choices among productions.
        return self._terms.make(core.Variants, choice, tuple(map(self._terms.concat, strings)))

    def _fixed(self, symbols: Symbols) -> tuple[core.Term, ...]:
        parts = []
        for part, cell in self._parts(symbols):
            for type_, value in zip(cell.types, cell.index) if cell else ():
                part = self._terms.make(core.Select, part, self._terms.parameter(type_, value))
            parts.append(part)
        return tuple(parts)
