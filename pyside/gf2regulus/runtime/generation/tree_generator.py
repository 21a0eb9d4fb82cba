"""Trees of the start category, at random or all of them, made of the functions that have a linearisation.

A function without arguments has depth 1, and so has a literal.
"""

from collections.abc import Iterator, Sequence
from math import sqrt
from random import Random

from ...grammars import core
from ...grammars.trees import MAX_DEPTH, Node, Tree
from ...support import activity
from ...support.errors import LimitError
from ...support.graphs import grouped
from ...support.measures import Measures, Production
from ..linearisation.checking import MAX_NODES

# How many nodes a random tree may have beyond the fewest possible, and how many levels beyond ample.
_SPARE_NODES = 20
_SPARE_DEPTH = 3
_SAMPLE_STRINGS = ("Foo", "Bar", "Baz")


class TreeGenerator:
    """It keeps nothing between calls, so threads may share it. A tree that it gives may have no sentence."""

    def __init__(self, grammar: core.Grammar) -> None:
        self._start = grammar.start
        self._signatures = grammar.signatures
        signatures = ((function.signature, function.name) for function in grammar.functions)
        self._names = grouped(((s.category, s.arguments), name) for s, name in signatures)
        self._measures = Measures([*self._names, *((category, ()) for category in core.LITERAL_CATEGORIES)])
        self._routes = self._measures.routes(self._start)
        self._productions = [p for c in self._routes for p in self._measures.usable[c] if p in self._names]
        self._ample_depth = min(self._measures.ample_height(self._start) + _SPARE_DEPTH, MAX_DEPTH)
        self._most_spare = _SPARE_NODES + max(map(self._measures.excess, self._productions), default=0)
        if max(map(self._measures.size.__getitem__, self._routes), default=0) > MAX_NODES:
            raise LimitError(f"the smallest trees have more nodes than the limit of {MAX_NODES:,}")

    @property
    def least_depth(self) -> int | None:
        """The depth of the shallowest tree, if there is a tree."""
        return self._measures.height[self._start] if self._productions else None

    def random(self, seed: int, depth: int | None = None) -> Iterator[Tree]:
        """Trees without end, repeats included; or none, if none is so shallow.

        Every function can occur at the default depth.
        """
        random = Random(seed)
        depth = min(depth or self._ample_depth, MAX_DEPTH)
        while self.least_depth and self.least_depth <= depth:
            activity.check()
            tree, _ = self._grow(self._start, depth, random.randint(0, self._most_spare), random)
            assert isinstance(tree, Tree)
            yield tree

    @property
    def functions(self) -> list[str]:
        """The functions that are part of some tree."""
        return [name for production in self._productions for name in self._names[production]]

    def containing(self, function: str, seed: int) -> Iterator[Tree]:
        """Small random trees without end that hold one of `functions`. Later ones are larger."""
        random = Random(seed)
        signature = self._signatures[function]
        route = self._routes[signature.category]
        spare = 0
        while True:
            activity.check()
            tree = self._apply(function, signature.arguments, self._ample_depth, spare, random)[0]
            for production, position in reversed(route):
                name = random.choice(self._names[production])
                arguments = list(
                    self._apply(name, production[1], self._ample_depth, spare, random)[0].arguments
                )
                arguments[position] = tree
                tree = Tree(name, tuple(arguments))
            yield tree
            spare = min(spare + 1, self._most_spare)

    def _grow(self, category: str, depth: int, spare: int, random: Random) -> tuple[Node, int]:
        """A tree with about `spare` nodes at most beyond the fewest, and how many of those are left.

        A typing counts by the root of its number of functions, so that a lexicon does not drown the syntax.
        """
        if category in core.LITERAL_CATEGORIES:
            return _random_literal(category, random), spare
        measures = self._measures
        fitting = [
            (measures.excess(p), p) for p in measures.usable[category] if measures.height_of(p) <= depth
        ]
        allowed = max(spare, min(excess for excess, _ in fitting))
        fitting = [(excess, production) for excess, production in fitting if excess <= allowed]
        [(excess, production)] = random.choices(fitting, [sqrt(len(self._names[p])) for _, p in fitting])
        name = random.choice(self._names[production])
        return self._apply(name, production[1], depth, max(spare - excess, 0), random)

    def _apply(
        self, name: str, categories: Sequence[str], depth: int, spare: int, random: Random
    ) -> tuple[Tree, int]:
        arguments: dict[int, Node] = {}
        for position in random.sample(range(len(categories)), len(categories)):
            share = spare if len(arguments) + 1 == len(categories) else random.randint(0, spare)
            arguments[position], left = self._grow(categories[position], depth - 1, share, random)
            spare += left - share
        return Tree(name, tuple(arguments[position] for position in sorted(arguments))), spare

    def exhaustive(self, depth: int) -> Iterator[Tree]:
        """Every tree to that depth, shallow ones first. Each literal category has one sample value."""
        # The categories that have a tree of exactly each depth, so that no search comes back empty.
        levels: list[set[str]] = [set()]
        for level in range(1, min(depth, MAX_DEPTH) + 1):
            found = {p[0] for p in self._productions if self._reaches(p, level, levels)}
            levels.append(found.union(core.LITERAL_CATEGORIES) if level == 1 else found)
            for tree in self._exactly(self._start, level, levels):
                activity.check()
                if isinstance(tree, Tree):
                    yield tree

    def _reaches(self, production: Production, depth: int, levels: list[set[str]]) -> bool:
        if not production[1]:
            return depth == 1
        return self._measures.height_of(production) <= depth and not levels[depth - 1].isdisjoint(
            production[1]
        )

    def _exactly(self, category: str, depth: int, levels: list[set[str]]) -> Iterator[Node]:
        if category not in levels[depth]:
            return
        if category in core.LITERAL_CATEGORIES:
            yield _random_literal(category, Random(0))
            return
        for production in self._measures.usable[category]:
            if self._reaches(production, depth, levels):
                for name in self._names[production]:
                    for arguments in self._arguments(production[1], depth - 1, depth == 1, levels):
                        yield Tree(name, arguments)

    def _arguments(
        self, categories: tuple[str, ...], depth: int, reached: bool, levels: list[set[str]]
    ) -> Iterator[tuple[Node, ...]]:
        """Trees for the categories, to that depth. Unless it is `reached` already, one of them has it."""
        if not categories:
            yield ()
            return
        may_be_shallower = reached or not levels[depth].isdisjoint(categories[1:])
        for level in range(1 if may_be_shallower else depth, depth + 1):
            for first in self._exactly(categories[0], level, levels):
                for rest in self._arguments(categories[1:], depth, reached or level == depth, levels):
                    yield (first, *rest)


def _random_literal(category: str, random: Random) -> Node:
    if category == core.STRING:
        return random.choice(_SAMPLE_STRINGS)
    number = random.randrange(10 ** random.randint(1, 3))
    return number if category == core.INT else number + random.choice((0.25, 0.5, 0.75))
