"""A function's rules as a table: what it gives for each combination of arguments, and each variant.

A *context* is a tuple with a class of concrete categories for each argument, by its number, and then a
choice: how many variants there are for those arguments, and which one is taken.
"""

from collections.abc import Callable, Hashable, Mapping, Sequence
from itertools import product
from math import prod
from typing import Any, TypeVar

from ...support.graphs import grouped
from .inherent import Classes
from .limits import Budget
from .pruning import Rule

T = TypeVar("T", bound=Hashable)

Context = tuple[Any, ...]
ONLY_CHOICE = (1, 0)


class Contexts:
    """`read` are the cells that matter: rules that differ only in others are one variant."""

    def __init__(
        self, rules: list[Rule], live: Sequence[frozenset[int]], read: Sequence[int], budget: Budget
    ) -> None:
        self._budget = budget
        self._classes: list[Classes] = []
        numbers = []
        for position, members in enumerate(live):
            sets = list(dict.fromkeys(rule.arguments[position] for rule in rules))
            budget.hold(sum(map(len, sets)))
            within = grouped((member, n) for n, one in enumerate(sets) for member in one)
            classes = grouped((tuple(within.get(member, ())), member) for member in sorted(members))
            self._classes.append([frozenset(group) for group in classes.values()])
            numbers.append(grouped((sets[n], number) for number, key in enumerate(classes) for n in key))
        boxes = [[known[one] for known, one in zip(numbers, rule.arguments)] for rule in rules]
        budget.hold(sum(prod(map(len, box)) for box in boxes))
        variants: dict[Context, dict[int, Rule]] = {}
        distinct: dict[object, int] = {}
        for rule, box in zip(rules, boxes):
            budget.spend(len(read))
            variant = distinct.setdefault((rule.result, *[rule.cells[cell] for cell in read]), len(distinct))
            for arguments in product(*box):
                variants.setdefault(arguments, {}).setdefault(variant, rule)
        self._covered = set(variants)
        self._rules = {
            (*arguments, (len(found), n)): rule
            for arguments, found in sorted(variants.items())
            for n, rule in enumerate(found.values())
        }

    def table(self, outcome: Callable[[Rule], T]) -> tuple[list[Classes], dict[Context, T]]:
        """The outcome in each context, with classes that are no finer than it needs."""
        return self._coarsened({context: outcome(rule) for context, rule in self._rules.items()})

    def coverage(self) -> tuple[list[Classes], dict[Context, bool]] | None:
        """Whether each combination of arguments has a rule, unless all have."""
        sizes = [len(classes) for classes in self._classes]
        if prod(sizes) == len(self._covered):
            return None
        self._budget.hold(prod(sizes))
        every = product(*map(range, sizes))
        return self._coarsened({(*arguments, ONLY_CHOICE): arguments in self._covered for arguments in every})

    def _coarsened(self, rows: Mapping[Context, T]) -> tuple[list[Classes], dict[Context, T]]:
        numbers: dict[T, int] = {}
        table = {context: numbers.setdefault(outcome, len(numbers)) for context, outcome in rows.items()}
        coarse: list[Classes] = []
        for at, classes in enumerate(self._classes):
            self._budget.spend(len(table))
            if len(classes) > 1:
                slices = grouped((c[at], (c[:at], c[at + 1 :], outcome)) for c, outcome in table.items())
                groups = list(
                    grouped((frozenset(slices.get(n, ())), n) for n in range(len(classes))).values()
                )
                new = {old: n for n, group in enumerate(groups) for old in group}
                table = {(*c[:at], new[c[at]], *c[at + 1 :]): outcome for c, outcome in table.items()}
                classes = [frozenset().union(*(classes[old] for old in group)) for group in groups]
            coarse.append(classes)
        outcomes = list(numbers)
        return coarse, {context: outcomes[number] for context, number in table.items()}
