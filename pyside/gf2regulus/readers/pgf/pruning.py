"""The part of a concrete syntax that sentences use, checked against the abstract syntax.

Most concrete categories have no tree, and most cells are never read. Both go before anything is folded.
"""

from collections.abc import Iterator
from typing import NamedTuple

from ...grammars import core
from ...support.errors import InputError, Place
from ...support.graphs import grouped, productive, reachable
from .limits import Budget
from .pmcfg import LITERAL_NUMBERS, Abstract, BoundVariable, Category, Concrete, Pre, Read, Symbols

LINREF = "linref"  # A keyword of GF, and so no name in the grammar.

MISSING = "it has no lin"
NO_TREES = "it has no linearisation for any trees of its arguments"
_HIGHER_ORDER = "it binds variables, which context-free GF cannot"
_PRIMITIVE = "its category is one of literals"


class Rule(NamedTuple):
    """A production, with the concrete categories that each argument can be and that have trees."""

    result: int
    arguments: tuple[frozenset[int], ...]
    cells: tuple[int, ...]


class Pruned:
    """`live` has each category's concrete categories with trees, and `read` its cells that are read.

    `rules` are by function, and `linref` are those that make a sentence of the start category.
    """

    def __init__(self, file: str, abstract: Abstract, concrete: Concrete, start: str, budget: Budget) -> None:
        self._place = Place(file)
        self._abstract = abstract
        self._concrete = concrete
        self._budget = budget
        self._members: dict[tuple[str, int], frozenset[int]] = {}
        self._productive = self._with_trees()
        self.live: dict[str, frozenset[int]] = {}
        self.rules: dict[str, list[Rule]] = {}
        self.omissions: dict[str, core.Omission] = {}
        self.functions = grouped((t.signature.category, name) for name, t in abstract.functions.items())
        self._reach(start)
        self.linref = self._linref(start)
        self.read: dict[str, set[int]] = {category: set() for category in self.live}
        self._demand(start)

    def _damaged(self, cause: str) -> InputError:
        return InputError(f"is damaged, in {self._concrete.name}: {cause}", self._place)

    def category(self, name: str) -> Category:
        if name in LITERAL_NUMBERS:
            return Category(range(LITERAL_NUMBERS[name], LITERAL_NUMBERS[name] + 1), ("s",))
        if name not in self._concrete.categories:
            raise self._damaged(f"the category {name} is missing")
        return self._concrete.categories[name]

    def _with_trees(self) -> set[int]:
        rules: list[tuple[int, tuple[int, ...]]] = [(number, ()) for number in LITERAL_NUMBERS.values()]
        for name, productions in self._concrete.productions.items():
            if name not in self._abstract.functions:
                raise self._damaged(f"{name[:40]!r} is no function of {self._abstract.name}")
            if not self._abstract.functions[name].higher_order:
                rules += {(production.result, production.arguments) for production in productions}
        rules += [(number, (one,)) for number, members in self._concrete.coercions.items() for one in members]
        return set(productive(rules))

    def _live(self, category: str) -> frozenset[int]:
        numbers = self.category(category).numbers
        self._budget.spend(min(len(numbers), len(self._productive)))
        if len(numbers) < len(self._productive):
            return frozenset(self._productive.intersection(numbers))
        return frozenset(number for number in self._productive if number in numbers)

    def _reach(self, start: str) -> None:
        self.live[start] = self._live(start)
        waiting = [start]
        for category in waiting:
            for name in self.functions.get(category, ()):
                typing = self._abstract.functions[name]
                arguments = typing.signature.arguments
                if category in LITERAL_NUMBERS:
                    self.omissions[name] = core.Omission(name, _PRIMITIVE, False)
                elif typing.higher_order and name in self._concrete.productions:
                    self.omissions[name] = core.Omission(name, _HIGHER_ORDER, True)
                elif name not in self._concrete.productions:
                    # `--optimize-pgf` also leaves out the functions that can have no tree.
                    reason = MISSING if all(map(self._live, arguments)) else NO_TREES
                    self.omissions[name] = core.Omission(name, reason, False)
                else:
                    for argument in arguments:
                        if argument not in self.live:
                            self.live[argument] = self._live(argument)
                            waiting.append(argument)
                    self._keep(name, typing.signature)

    def _keep(self, name: str, signature: core.Signature) -> None:
        category = self.category(signature.category)
        rules = []
        for result, numbers, cells in self._concrete.productions[name]:
            sizes = len(numbers), len(cells)
            if result not in category.numbers or sizes != (len(signature.arguments), len(category.labels)):
                raise self._damaged(f"a production of {name} does not fit its type")
            if all(arguments := tuple(map(self._argument, signature.arguments, numbers))):
                rules.append(Rule(result, arguments, cells))
        if rules:
            self.rules[name] = rules
        else:
            self.omissions[name] = core.Omission(name, NO_TREES, False)

    def _argument(self, category: str, number: int) -> frozenset[int]:
        if (category, number) not in self._members:
            coercions = self._concrete.coercions
            found = reachable(coercions, [number])
            self._budget.spend(sum(1 + len(coercions.get(one, ())) for one in found))
            numbers = self.category(category).numbers
            if category not in LITERAL_NUMBERS and not all(n in numbers or n in coercions for n in found):
                raise self._damaged(f"an argument is not of its category, {category}")
            self._members[category, number] = self.live[category].intersection(found)
        return self._members[category, number]

    def _linref(self, start: str) -> list[Rule]:
        rules = []
        for number in sorted(self.live[start]):
            if not (sequences := self._concrete.linrefs.get(number)):
                continue
            rules += [Rule(0, (frozenset([number]),), (sequence,)) for sequence in sequences]
            if any(read.cell == -1 for s in sequences for read in self._reads(self._concrete.sequences[s])):
                cause = f"was compiled with --optimize-pgf, which dropped the sentences of {start}"
                raise InputError(f"{cause}; compile it without, or with --startcat={start}", self._place)
        return rules

    def _demand(self, start: str) -> None:
        waiting: list[tuple[str, int]] = []
        seen: set[tuple[str, int]] = set()

        def note(name: str, arguments: tuple[str, ...], sequences: set[int]) -> None:
            for sequence in sequences:
                if (name, sequence) in seen:
                    continue
                seen.add((name, sequence))
                self._budget.spend(len(self._concrete.sequences[sequence]))
                for position, cell in self._reads(self._concrete.sequences[sequence]):
                    if not 0 <= position < len(arguments):
                        raise self._damaged(f"{name} reads an argument that it does not have")
                    category = arguments[position]
                    if not 0 <= cell < len(self.category(category).labels):
                        raise self._damaged(f"{name} reads a string that {category} does not have")
                    if cell not in self.read[category]:
                        self.read[category].add(cell)
                        waiting.append((category, cell))

        note(LINREF, (start,), {rule.cells[0] for rule in self.linref})
        for category, cell in waiting:
            for name in self.functions.get(category, ()):
                if rules := self.rules.get(name):
                    self._budget.spend(len(rules))
                    arguments = self._abstract.functions[name].signature.arguments
                    note(name, arguments, {rule.cells[cell] for rule in rules})

    def _reads(self, symbols: Symbols) -> Iterator[Read]:
        for symbol in symbols:
            if isinstance(symbol, Read):
                yield symbol
            elif isinstance(symbol, Pre):
                for form in (symbol.default, *(form for _, form in symbol.forms)):
                    yield from self._reads(form)
            elif isinstance(symbol, BoundVariable):
                raise self._damaged("a function that binds no variable says one")
