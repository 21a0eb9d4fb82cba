"""From one language of a `.pgf` to a core grammar."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from ...grammars import core
from ...support import activity
from ...support.graphs import grouped
from ...support.listing import listed
from .contexts import Contexts
from .folding import Argument, Folder
from .inherent import Classes, DigitFeatures, Feature, Features
from .labels import Field, ParameterTypes, fields_of
from .limits import Budget
from .pmcfg import Abstract, Concrete
from .pruning import LINREF, NO_TREES, Pruned, Rule
from .sequences import Cell, Sequences
from .terms import Terms

_DEPENDENT = "its dependent type is replaced by its categories"
_IN_PRE = "a pre holds an argument or another pre, so each of its forms is allowed anywhere"


@dataclass(slots=True)
class _Member:
    """A function, with as much of its linearisation as has been folded."""

    name: str
    arguments: tuple[str, ...]
    contexts: Contexts
    fields: list[tuple[str, core.Term]] = field(default_factory=list)
    condition: core.Term | None = None
    widened: bool = False


class Assembly:
    def __init__(self, file: str, abstract: Abstract, concrete: Concrete, start: str) -> None:
        self._file, self._abstract, self._concrete, self._start = file, abstract, concrete, start
        self._budget = Budget(file)
        self._terms = Terms()
        self._pruned = pruned = Pruned(file, abstract, concrete, start, self._budget)
        fields = {category: fields_of(pruned.category(category).labels) for category in pruned.live}
        types = ParameterTypes(column for group in fields.values() for f in group for column in f.columns())
        self._cells: dict[str, dict[int, Cell]] = {category: {} for category in fields}
        self._fields: dict[str, list[list[int]]] = {category: [] for category in fields}
        for category, group in fields.items():
            for one in group:
                self._add_field(category, one, types)
        self._types = types
        self._labels = {category: [one.label for one in group] for category, group in fields.items()}
        self._features = {c: Features(pruned.live[c], self._labels[c], types) for c in fields}
        self._contexts: dict[str, Contexts] = {}

    def _add_field(self, category: str, found: Field, types: ParameterTypes) -> None:
        is_literal = category in core.LITERAL_CATEGORIES
        if read := [cell for cell in found.cells if cell in self._pruned.read[category] or is_literal]:
            index_types = tuple(map(types.of, found.columns()))
            self._cells[category] |= {
                cell: Cell(found.label, index_types, found.cells[cell]) for cell in read
            }
            self._fields[category].append(read)

    def grammar(self) -> core.Grammar:
        abstract, pruned = self._abstract, self._pruned
        self._fold([name for name in pruned.rules if abstract.functions[name].signature.arguments])
        for category, first in self._features.items():
            live, numbers = pruned.live[category], pruned.category(category).numbers
            self._features[category] = DigitFeatures(
                live, self._labels[category], self._types, numbers, list(first.labels), self._budget
            )
        sentence, by_name = self._fold(list(pruned.rules))
        functions = tuple(self._function(by_name[name]) for name in abstract.functions if name in by_name)
        omissions = tuple(pruned.omissions[name] for name in abstract.functions if name in pruned.omissions)
        return core.Grammar(
            name=self._concrete.name,
            abstract=abstract.name,
            start=self._start,
            sentence=sentence,
            lincats={category: self._lincat(category) for category in pruned.live},
            functions=functions,
            signatures={name: typing.signature for name, typing in abstract.functions.items()},
            omissions=omissions,
            case_sensitive=self._concrete.flags.get("case_sensitive") != "off",
            warnings=tuple(self._warnings(functions, omissions)),
            sources=(self._file,),
        )

    def _fold(self, names: list[str]) -> tuple[core.Term, dict[str, _Member]]:
        """The sentence and these functions, with the features that they need."""
        sentence = self._sentence()
        members = {name: self._folded(name) for name in names}
        typings = self._abstract.functions
        self._compute_features(grouped((typings[name].signature.category, m) for name, m in members.items()))
        return sentence, members

    def _member(self, name: str, arguments: tuple[str, ...], rules: list[Rule], read: list[int]) -> _Member:
        self._budget.function = name
        live = [self._pruned.live[category] for category in arguments]
        if name not in self._contexts:
            self._contexts[name] = Contexts(rules, live, read, self._budget)
        member = _Member(name, arguments, self._contexts[name])
        if coverage := member.contexts.coverage():
            member.condition = self._folder(member, coverage[0]).condition(coverage[1])
        return member

    def _sentence(self) -> core.Term:
        if not self._pruned.linref:
            return self._terms.nothing if self._pruned.live[self._start] else self._terms.empty
        member = self._member(LINREF, (self._start,), self._pruned.linref, [0])
        string = self._string(member, {0: Cell("", (), ())}, self._sequences(member))
        return self._terms.concat([member.condition or self._terms.empty, string])

    def _folded(self, name: str) -> _Member:
        activity.step("folding", function=name)
        signature = self._abstract.functions[name].signature
        cells = self._cells[signature.category]
        member = self._member(name, signature.arguments, self._pruned.rules[name], list(cells))
        sequences = self._sequences(member)
        for numbers in self._fields[signature.category]:
            string = self._string(member, {number: cells[number] for number in numbers}, sequences)
            member.fields.append((cells[numbers[0]].label, string))
        member.widened = sequences.widened > 0
        return member

    def _sequences(self, member: _Member) -> Sequences:
        return Sequences(self._concrete.sequences, member.arguments, self._cells, self._terms, self._budget)

    def _string(self, member: _Member, cells: dict[int, Cell], sequences: Sequences) -> core.Term:
        """The field that has these cells."""
        classes, table = member.contexts.table(lambda rule: tuple([rule.cells[n] for n in cells]))
        self._budget.hold(len(table) * len(cells))
        rows = {
            (*context, *cell.index): sequences.numbered(number)
            for context, numbers in table.items()
            for cell, number in zip(cells.values(), numbers)
        }
        types = next(iter(cells.values())).types
        indices = [self._terms.make(core.Variable, depth, type_) for depth, type_ in enumerate(types)]
        term = self._folder(member, classes, *indices).string(rows, sequences)
        for variable in reversed(indices):
            term = self._terms.make(core.Table, variable, term)
        return term

    def _folder(self, member: _Member, classes: list[Classes], *indices: core.Variable) -> Folder:
        arguments = [
            Argument(self._terms.make(core.Argument, n, category), self._features[category], classes[n])
            for n, category in enumerate(member.arguments)
        ]
        return Folder(arguments, indices, self._terms, self._budget)

    def _compute_features(self, members: dict[str, list[_Member]]) -> None:
        """Give each function the features of its category, until that asks for no more."""
        done = dict.fromkeys(members, 0)
        while waiting := [c for c in members if done[c] < len(self._features[c].labels)]:
            for category in waiting:
                for feature, label in list(self._features[category].labels.items())[done[category] :]:
                    done[category] += 1
                    for member in members[category]:
                        member.fields.append((label, self._value(member, feature)))

    def _value(self, member: _Member, feature: Feature) -> core.Term:
        self._budget.function = member.name
        classes, rows = member.contexts.table(lambda rule: feature.values[rule.result])
        return self._folder(member, classes).value(rows, feature.type)

    def _lincat(self, category: str) -> core.Type:
        fields: list[tuple[str, core.Type]] = []
        for numbers in self._fields[category]:
            cell = self._cells[category][numbers[0]]
            type_: core.Type = core.StrType()
            for index in reversed(cell.types):
                type_ = core.TableType(index, type_)
            fields.append((cell.label, type_))
        return core.RecordType(
            (*fields, *((label, f.type) for f, label in self._features[category].labels.items()))
        )

    def _function(self, member: _Member) -> core.Function:
        typing = self._abstract.functions[member.name]
        approximation = _DEPENDENT if typing.dependent else _IN_PRE if member.widened else None
        lin = self._terms.make(core.Record, tuple(member.fields))
        return core.Function(member.name, typing.signature, lin, member.condition, approximation)

    def _warnings(
        self, functions: tuple[core.Function, ...], omissions: tuple[core.Omission, ...]
    ) -> Iterator[str]:
        if not self._pruned.category(self._start).labels:
            yield f"{self._file}: the start category {self._start} has no string to print"
        notes = [(f"left out, as {o.reason}", o.function) for o in omissions if o.reason != NO_TREES]
        notes += [(f"approximated, as {f.approximation}", f.name) for f in functions if f.approximation]
        for what, names in grouped(notes).items():
            yield f"{what}: {listed(names)}"
