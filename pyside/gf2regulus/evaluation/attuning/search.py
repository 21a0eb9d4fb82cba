"""The smallest trees that one language can say and another cannot.

Trees are built in order of size. Of all those with one category and one pair of behaviours only the first is
kept, so a lexicon counts for as many trees as it has kinds of word.
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import count, product
from typing import NamedTuple

from ...grammars import core
from ...grammars.trees import Node, Tree
from ...support import activity
from .behaviours import Behaviour, Gap, Language

_LITERALS: dict[str, Node] = {core.INT: 1, core.FLOAT: 1.5, core.STRING: "x"}


@dataclass(frozen=True, slots=True)
class Findings:
    """A smallest tree for each cause. `size` is that up to which all trees were covered, if not all were."""

    trees: tuple[tuple[Tree, Gap], ...]
    size: int | None


class _Entry(NamedTuple):
    node: Node
    source: int
    target: int


class _Exhausted(Exception):
    """The steps are used up."""


class _Numbered:
    """The behaviours of a language by number, each worked out once. Number 0 is a literal's."""

    def __init__(self, language: Language) -> None:
        self.language = language
        self.behaviours: list[Behaviour] = [((),)]
        self._numbers: dict[object, int] = {frozenset([()]): 0}
        self._applied: dict[tuple[str, tuple[int, ...]], int] = {}

    def apply(self, function: core.Function, arguments: tuple[int, ...]) -> int:
        key = function.name, arguments
        if key not in self._applied:
            found = self.language.apply(
                function.name, function.signature, [self.behaviours[a] for a in arguments]
            )
            identity = found if isinstance(found, Gap) else frozenset(found)
            self._applied[key] = number = self._numbers.setdefault(identity, len(self.behaviours))
            if number == len(self.behaviours):
                self.behaviours.append(found)
        return self._applied[key]


def unsayable(source: core.Grammar, target: core.Grammar, steps: int) -> Findings:
    """Search for at most `steps` steps. A function that either grammar cannot be read for is left out."""
    return _Search(source, target, steps).run()


class _Search:
    def __init__(self, source: core.Grammar, target: core.Grammar, steps: int) -> None:
        self._steps: float = steps
        self._start = source.start if source.start == target.start else None
        unread = {omission.function for omission in target.omissions if omission.loses_sentences}
        self._functions = {f.name: f for f in source.functions if f.name not in unread}
        self._source = _Numbered(Language(source, self._spend))
        self._target = _Numbered(Language(target, self._spend))
        self._seen: set[tuple[str, int, int]] = set()
        self._entries: dict[str, dict[int, list[_Entry]]] = defaultdict(dict)
        self._found: dict[str, tuple[Tree, Gap]] = {}
        for category, literal in _LITERALS.items():
            self._entries[category][1] = [_Entry(literal, 0, 0)]

    def run(self) -> Findings:
        widest = max((len(f.signature.arguments) for f in self._functions.values()), default=0)
        if not self._target_may_fail():
            return self._findings(None)
        largest = 1
        with suppress(_Exhausted):
            for size in count(1):
                if size > 1 + widest * largest:
                    return self._findings(None)
                activity.step("attuning", f"trees of {size} nodes")
                known = len(self._seen)
                for function in self._functions.values():
                    for sets in self._arguments(function.signature.arguments, size - 1):
                        for arguments in product(*sets):
                            self._add(function, arguments, size)
                largest = size if len(self._seen) > known else largest
        return self._findings(size - 1)

    def _target_may_fail(self) -> bool:
        language = self._target.language
        has = {f.name: f.signature for f in language.grammar.functions if not f.condition}
        return bool(language.relevance.fields) or any(
            has.get(n) != f.signature for n, f in self._functions.items()
        )

    def _spend(self) -> None:
        self._steps -= 1
        if self._steps < 0:
            raise _Exhausted
        if self._steps % 10_000 == 0:
            activity.check()

    def _arguments(self, categories: Sequence[str], size: int) -> Iterator[list[list[_Entry]]]:
        """For each way to share `size` nodes among the categories, the entries of those sizes."""
        if not categories:
            yield from [[]] if size == 0 else []
            return
        for first, entries in list(self._entries[categories[0]].items()):
            self._spend()
            if first <= size - len(categories) + 1:
                yield from ([entries, *rest] for rest in self._arguments(categories[1:], size - first))

    def _add(self, function: core.Function, arguments: Sequence[_Entry], size: int) -> None:
        self._spend()
        category = function.signature.category
        source = self._source.apply(function, tuple(argument.source for argument in arguments))
        if isinstance(self._source.behaviours[source], Gap):
            return
        target = self._target.apply(function, tuple(argument.target for argument in arguments))
        if (category, source, target) in self._seen:
            return
        self._seen.add((category, source, target))
        tree = Tree(function.name, tuple(argument.node for argument in arguments))
        self._entries[category].setdefault(size, []).append(_Entry(tree, source, target))
        if category == self._start and not self._source.language.gap(self._source.behaviours[source]):
            gap = self._target.language.gap(self._target.behaviours[target])
            if gap and gap.cause not in self._found:
                steps, self._steps = self._steps, math.inf  # A tree that was found is not lost to the bound.
                self._found[gap.cause] = tree, self._target.language.gap(self._afresh(tree)) or gap
                self._steps = steps

    def _afresh(self, node: Node) -> Behaviour:
        """The target's behaviour, whose gaps name the functions of this tree and not of one like it."""
        if not isinstance(node, Tree):
            return self._target.behaviours[0]
        signature = self._functions[node.function].signature
        return self._target.language.apply(
            node.function, signature, [self._afresh(a) for a in node.arguments]
        )

    def _findings(self, size: int | None) -> Findings:
        return Findings(tuple(self._found.values()), size)
