"""The strings and parameters of each category, and which of them the sentences need."""

from collections.abc import Callable, Iterator, Mapping
from operator import itemgetter

from ....grammars import core
from ....support.slotted import slotted
from .lins import Route
from .store import Store
from .terms import Terms
from .values import Unknown

# A category, and then labels. The tables on the way go unsaid.
Field = tuple[str, ...]
Assembler = Callable[[Mapping[Field, core.Term]], core.Term]


@slotted
class Leaf:
    """A field that is a string or a parameter."""

    field: Field
    route: Route
    type: core.Type


class Fields:
    """`waiting` holds, by category, the leaves that are needed and have not been taken from it."""

    def __init__(self, store: Store, lincat: Callable[[str], core.Type]) -> None:
        self.terms = Terms(store, self.need)
        self.waiting: dict[str, list[Leaf]] = {}
        self._store = store
        self._lincat = lincat
        self._leaves: dict[str, list[Leaf]] = {}
        self._needed: set[Field] = set()
        self._asked: set[Field] = set()

    def argument(self, position: int, category: str) -> Unknown:
        return self._store.unknown(self.terms.make(core.Argument, position, category), self._lincat(category))

    def _variable(self, depth: int, type_: core.Type) -> Unknown:
        return self._store.unknown(self.terms.make(core.Variable, depth, type_), type_)

    def leaves(self, category: str) -> list[Leaf]:
        """All the leaves of a category, in GF's order."""
        if category not in self._leaves:
            self._leaves[category] = list(self._within(self._lincat(category), (category,), (), 0))
        return self._leaves[category]

    def _within(self, type_: core.Type, field: Field, route: Route, depth: int) -> Iterator[Leaf]:
        self._store.budget.spend()
        if isinstance(type_, core.RecordType):
            for label, part in type_.fields:
                yield from self._within(part, (*field, label), (*route, label), depth)
        elif isinstance(type_, core.TableType):
            yield from self._within(
                type_.value, field, (*route, self._variable(depth, type_.index)), depth + 1
            )
        else:
            yield Leaf(field, route, type_)

    def need(self, field: Field) -> None:
        """Note that a term reads a field, with all that is in it."""
        if field in self._asked:
            return
        self._asked.add(field)
        for leaf in self.leaves(field[0]):
            if leaf.field[: len(field)] == field and leaf.field not in self._needed:
                self._needed.add(leaf.field)
                self.waiting.setdefault(field[0], []).append(leaf)

    def needed(self, category: str) -> list[Leaf]:
        return [leaf for leaf in self.leaves(category) if leaf.field in self._needed]

    def trimmed(self, category: str) -> core.Type:
        """The lincat with only the fields that are needed."""
        if category in core.LITERAL_CATEGORIES:
            return self._lincat(category)
        return self._trimmed(self._lincat(category), (category,)) or core.RecordType(())

    def _trimmed(self, type_: core.Type, field: Field) -> core.Type | None:
        if isinstance(type_, core.RecordType):
            if any(field[:length] in self._asked for length in range(1, len(field) + 1)):
                return type_
            parts = [(label, self._trimmed(part, (*field, label))) for label, part in type_.fields]
            kept = tuple((label, part) for label, part in parts if part)
            return core.RecordType(kept) if kept else None
        if isinstance(type_, core.TableType):
            value = self._trimmed(type_.value, field)
            return value and core.TableType(type_.index, value)
        return type_ if field in self._needed else None

    def assembler(self, type_: core.Type, field: Field, depth: int = 0) -> Assembler:
        """What makes the linearisation of a trimmed type from the terms of its leaves."""
        make = self.terms.make
        if isinstance(type_, core.RecordType):
            parts = [(label, self.assembler(part, (*field, label), depth)) for label, part in type_.fields]
            return lambda terms: make(core.Record, tuple([(label, part(terms)) for label, part in parts]))
        if isinstance(type_, core.TableType):
            variable, body = (
                self._variable(depth, type_.index).step,
                self.assembler(type_.value, field, depth + 1),
            )
            return lambda terms: make(core.Table, variable, body(terms))
        return itemgetter(field)
