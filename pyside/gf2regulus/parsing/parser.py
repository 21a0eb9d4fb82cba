"""The steps from words to trees or to `sem` values, in their order."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import cached_property
from typing import TypeVar

from ..regulus import sem
from ..regulus.grammar import Grammar, Sem
from ..trees import MAX_DEPTH, Tree
from . import failure, merging
from .decoding import as_tree
from .failure import Failure
from .forest import Forest
from .leniency import Leniency
from .meanings import meanings
from .readings import Reader
from .recogniser import Recogniser
from .smallest import Solution, first

T = TypeVar("T")
Outcome = tuple[list[T], bool, Failure | None]
"""The results, whether there may be more, and why there are none if that was asked."""


class Parser:
    """Threads may share a parser."""

    def __init__(self, grammar: Grammar, leniency: Leniency) -> None:
        self._recogniser = Recogniser(grammar, leniency)
        self._prefers_capitals = leniency.prefers_capitals

    @cached_property
    def _reader(self) -> Reader:
        return Reader(self._recogniser.grammar, self._prefers_capitals)

    def derives(self, words: list[str]) -> bool:
        """Whether the rules derive the words, whatever their `sem`."""
        with self._recogniser.turn():
            return self._recogniser.accepts(self._recogniser.vocabulary.lattice(words))

    def trees(self, words: list[str], limit: int, explain: bool) -> Outcome[Tree]:
        """The GF trees, if the grammar is an unspelled conversion."""
        nodes, more, why = self._parse(
            words, lambda forest: merging.trees(self._reader, forest), limit, MAX_DEPTH, explain
        )
        return list(map(as_tree, nodes)), more, why

    def sems(self, words: list[str], limit: int, explain: bool) -> Outcome[Sem]:
        values, more, why = self._parse(
            words, lambda forest: meanings(forest, forest.roots), limit, sem.MAX_NESTING, explain
        )
        return list(dict.fromkeys(map(sem.reduced, values))), more, why

    def _parse(
        self,
        words: list[str],
        search: Callable[[Forest], Iterator[Solution[T]]],
        limit: int,
        depth: int,
        explain: bool,
    ) -> Outcome[T]:
        lattice = self._recogniser.vocabulary.lattice(words)
        with self._recogniser.turn():
            forest = self._recogniser.forest(lattice)
            if not forest.roots:
                return [], False, failure.explain(self._recogniser, words, lattice) if explain else None
            found, more = first(search(forest), limit, depth)
        return found, more, None if found else Failure(len(words), None, clash=True)
