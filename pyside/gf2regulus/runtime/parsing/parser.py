"""The steps from words to trees or to `sem` values, in their order."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

from ...grammars import sem
from ...grammars.holes import filled
from ...grammars.regulus import MAIN, Grammar
from ...grammars.trees import MAX_DEPTH, Tree
from ...support import activity
from ...support.errors import LimitError
from . import failure
from .decoding import Clash, as_tree, decode_value, is_view, unwrapped
from .failure import Failure
from .forest import Forest
from .lattice import words_of
from .leniency import Leniency
from .meanings import meanings
from .merging import Merger
from .readings import Reader
from .recogniser import Recogniser
from .smallest import Budget, first

DEFAULT_LIMIT = 1000


@dataclass(frozen=True, slots=True)
class Parse:
    """What `parse` found. It is true if the sentence has a parse.

    `sems` are a Regulus grammar's values, in Prolog's syntax; only a converted one has `trees` too. `more`
    says that a limit cut the list short, and `folded` that it was kept whole by writing `?` for arguments
    without words. `failure` explains a sentence without a parse.
    """

    sentence: str
    trees: tuple[Tree, ...] = ()
    sems: tuple[str, ...] = ()
    more: bool = False
    folded: bool = False
    failure: Failure | None = None

    def __bool__(self) -> bool:
        return bool(self.trees or self.sems)


class Parser:
    """Threads may share a parser. Its `size` is the number of its rules."""

    def __init__(self, grammar: Grammar, leniency: Leniency) -> None:
        self._recogniser = Recogniser(grammar, leniency)
        self.size = len(grammar.rules)
        self._prefers_capitals = leniency.prefers_capitals
        self._is_converted = all(name == MAIN or name.startswith("gf_") for name in grammar.categories)

    @cached_property
    def _reader(self) -> Reader:
        return Reader(self._recogniser.grammar, self._prefers_capitals)

    def derives(self, sentence: str) -> bool:
        """Whether the rules derive the sentence, whatever its `sem`."""
        with self._recogniser.turn():
            return self._recogniser.accepts(self._recogniser.vocabulary.lattice(words_of(sentence)))

    def trees(self, sentence: str, limit: int | None, explain: bool, steps: int | None = None) -> Parse:
        """The GF trees, if the grammar is an unspelled conversion. Only the default limit folds them.

        `steps` replaces the usual limit on the search.
        """

        def read(forest: Forest) -> Parse:
            forest.budget = Budget(steps)
            merger = Merger(self._reader, forest)
            nodes, more = first(merger.trees(), limit or DEFAULT_LIMIT, MAX_DEPTH)
            if not nodes:
                return Parse(sentence, failure=Failure(len(words_of(sentence)), None, clash=True))
            if more and limit is None and (fewer := _all_folded(merger)):
                return Parse(sentence, fewer, folded=True)
            return Parse(sentence, tuple(map(as_tree, nodes)), more=more)

        return self._parse(sentence, read, explain)

    def sems(self, sentence: str, limit: int | None, explain: bool) -> Parse:
        """The values, and for a converted grammar the trees of those whose views merge."""

        def read(forest: Forest) -> Parse:
            found, more = first(meanings(forest, forest.roots), limit or DEFAULT_LIMIT, sem.MAX_NESTING)
            values = list(
                dict.fromkeys(filled(v) if self._is_converted else v for v in map(sem.reduced, found))
            )
            nodes = [decode_value(v, None) for v in values if self._is_converted and is_view(unwrapped(v))]
            trees = dict.fromkeys(as_tree(node) for node in nodes if not isinstance(node, Clash))
            return Parse(sentence, tuple(trees), tuple(map(sem.show, values)), more)

        return self._parse(sentence, read, explain)

    def _parse(self, sentence: str, read: Callable[[Forest], Parse], explain: bool) -> Parse:
        words = words_of(sentence)
        lattice = self._recogniser.vocabulary.lattice(words)
        with self._recogniser.turn():
            forest = self._recogniser.forest(lattice)
            if forest.roots:
                return read(forest)
            return Parse(
                sentence, failure=failure.explain(self._recogniser, words, lattice) if explain else None
            )


def _all_folded(merger: Merger) -> tuple[Tree, ...]:
    """The folded trees, or none if they too are past a limit."""
    try:
        nodes, more = first(merger.trees(folded=True), DEFAULT_LIMIT, MAX_DEPTH)
    except LimitError:
        activity.check()
        return ()
    return () if more else tuple(map(as_tree, nodes))
