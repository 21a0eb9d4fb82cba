"""Variants of a tree that has too many to list: those that may be a given sentence, and random ones.

Both searches run the lineariser's own evaluation, and only steer its choices.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from random import Random

from ...grammars import core
from ...grammars.orthography import Symbol
from ...grammars.trees import Tree
from ...runtime.linearisation.cells import Attempt
from ...runtime.linearisation.checking import Use, uses
from ...runtime.linearisation.choices import Choices, NoValue
from ...support import activity
from ...support.errors import LimitError

MAX_ATTEMPTS = 1000
"""For all the trees of one sentence."""

Follow = Callable[[frozenset[int], Symbol], frozenset[int]]
"""From places in a sentence, the places that may lie after one more symbol. The first place is 0."""


def allowance() -> Iterator[int]:
    return iter(range(MAX_ATTEMPTS))


class _Rotated(Choices):
    """Each choice begins at a random alternative."""

    def __init__(self, random: Random) -> None:
        super().__init__()
        self._random = random
        self._firsts: dict[Hashable, int] = {}

    def choose(self, key: Hashable, alternatives: int) -> tuple[int, int]:
        taken, choice = super().choose(key, alternatives)
        first = self._firsts.setdefault(key, self._random.randrange(alternatives))
        return (first + taken) % alternatives, choice


class _Followed(Attempt):
    def followed(self, use: Use, term: core.Term, follow: Follow) -> list[Symbol]:
        """The tokens of a string term. At the first that strays, the choices so far are to blame."""
        symbols, places = [], frozenset([0])
        for symbol in self._tokens(use, term, None):
            symbols.append(symbol)
            if not (places := follow(places, symbol)):
                raise NoValue(self.chosen)
        return symbols


class Variants:
    def __init__(self, grammar: core.Grammar) -> None:
        self._grammar = grammar
        self._functions: Mapping[str, core.Function] = {f.name: f for f in grammar.functions}

    def following(self, tree: Tree, follow: Follow, attempts: Iterator[int]) -> Iterator[Sequence[Symbol]]:
        """The variants that `follow` lets through. Each attempt uses up one of `attempts`."""
        return self._search(tree, Choices(), follow, attempts)

    def random(self, tree: Tree, random: Random) -> Iterator[Sequence[Symbol]]:
        """The variants, from a random one on."""
        return self._search(tree, _Rotated(random), lambda places, _: places, allowance())

    def _search(
        self, tree: Tree, choices: Choices, follow: Follow, attempts: Iterator[int]
    ) -> Iterator[Sequence[Symbol]]:
        nodes = uses(tree, self._grammar, self._functions)
        if any(not use.function and use.text is None for use in nodes):
            return
        top = Use("", "", arguments=(nodes[-1],))
        for _ in attempts:
            activity.check()
            attempt = _Followed(self._grammar.lincats, choices)
            try:
                symbols = attempt.followed(top, self._grammar.sentence, follow)
                blamed = attempt.chosen
                for use in nodes:
                    if use.function and use.function.condition:
                        attempt.require(use, use.function.condition)
                yield symbols
            except NoValue as failure:
                blamed = failure.blamed
            if not choices.advance(blamed):
                return
        raise LimitError(f"it has more variants to try than the limit of {MAX_ATTEMPTS:,}")
