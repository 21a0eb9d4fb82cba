"""How many parses a context-free grammar gives a sentence: Earley's algorithm, then a sum over its forest.

No parse is ever built. Each part of the forest derives its words, so a cycle in it means infinitely many.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field

from ...grammars.cfg import Cfg, Nonterminal
from ...grammars.punctuation import is_punctuation
from ...support import graphs

Lattice = list[list[tuple[str, int]]]
"""For each position, the words that begin there, each with the position after it. The last one is the end."""


@dataclass(eq=False, slots=True)
class _Dot:
    """A beginning that some right-hand sides of `category` share; `ends` of them go no further."""

    category: str
    words: dict[str, "_Dot"] = field(default_factory=dict)
    daughters: dict[str, "_Dot"] = field(default_factory=dict)
    ends: int = 0


_Span = tuple[_Dot | str, int, int]
"""A dot or a whole category, from one position to another."""
_Forest = dict[_Span, list[tuple[_Span, ...]]]


class ParseCounter:
    """The grammar is spelled. It may have empty productions, cycles and any recursion."""

    def __init__(self, grammar: Cfg) -> None:
        self._start = grammar.start
        self._words = set(grammar.words())
        self._nullable = set(grammar.nullable())
        self._roots: dict[str, _Dot] = {}
        corners = {(s, p.lhs) for p in grammar.productions for s in p.left_corners(self._nullable)}
        # The categories that have a word as their left corner, and those that have a category.
        self._opened = graphs.grouped((s, lhs) for s, lhs in corners if type(s) is str)
        self._parents = graphs.grouped((s.name, lhs) for s, lhs in corners if type(s) is Nonterminal)
        self._beginnings: dict[str, set[str]] = {}
        for lhs, rhs, _ in grammar.productions:
            dot = self._roots.setdefault(lhs, _Dot(lhs))
            for s in rhs:
                name, onward = (s.name, dot.daughters) if type(s) is Nonterminal else (str(s), dot.words)
                dot = onward.get(name) or onward.setdefault(name, _Dot(lhs))
            dot.ends += 1

    def count(self, words: Sequence[str]) -> int | float:
        """The number of parses, or `math.inf`."""
        return self._count([*([(word, place)] for place, word in enumerate(words, 1)), []])

    def count_in_parts(self, words: Sequence[str]) -> int | float:
        """The same, where the grammar may have a word in parts, and lack the punctuation between them."""
        lattice: Lattice = []
        for word in words:
            offset = len(lattice)
            for start in range(len(word)):
                lattice.append([])
                for end in range(start + 1, len(word) + 1):
                    if (part := word[start:end]) in self._words:
                        lattice[-1].append((part, offset + end))
                        if end < len(word) and is_punctuation(word[end]):
                            lattice[-1].append((part, offset + end + 1))
        return self._count([*lattice, []])

    def _count(self, lattice: Lattice) -> int | float:
        forest = self._forest(lattice)
        root = (self._start, 0, len(lattice) - 1)
        if root not in forest:
            return 0
        graph: dict[_Span, list[_Span]] = {}
        waiting: list[_Span] = [root]
        for span in waiting:
            if span not in graph:
                graph[span] = [part for way in forest[span] for part in way]
                waiting += graph[span]
        counts: dict[_Span, int] = {}
        for span, *others in graphs.components(graph):
            if others:
                return math.inf
            counts[span] = sum(math.prod(counts[part] for part in way) for way in forest[span])
        return counts[root]

    def _forest(self, lattice: Lattice) -> _Forest:
        """Each span that was found, with the ways to make it. A way is the spans whose counts multiply."""
        forest: _Forest = {}
        agendas: list[list[tuple[_Dot, int]]] = [[] for _ in lattice]
        expecting: dict[tuple[str, int], list[tuple[_Dot, _Span]]] = {}

        def add(dot: _Dot, start: int, end: int, *way: _Span) -> None:
            ways = forest.setdefault((dot, start, end), [])
            if not ways:
                agendas[end].append((dot, start))
            ways.append(way)

        def predict(category: str, place: int) -> list[tuple[_Dot, _Span]]:
            if (category, place) not in expecting:
                add(self._roots[category], place, place)
            return expecting.setdefault((category, place), [])

        if self._start in self._roots:
            predict(self._start, 0)
        for place, arcs in enumerate(lattice):
            possible = self._nullable.union(*(self._beginning_with(word) for word, _ in arcs))
            for dot, start in agendas[place]:
                span = (dot, start, place)
                for word, end in arcs:
                    if word in dot.words:
                        add(dot.words[word], start, end, span)
                for category in dot.daughters.keys() & possible:
                    predict(category, place).append((dot.daughters[category], span))
                    if (empty := (category, place, place)) in forest:
                        add(dot.daughters[category], start, place, span, empty)
                if dot.ends:
                    whole = (dot.category, start, place)
                    if whole not in forest:
                        for onward, before in expecting[dot.category, start]:
                            add(onward, before[1], place, before, whole)
                    forest.setdefault(whole, []).extend([(span,)] * dot.ends)
        return forest

    def _beginning_with(self, word: str) -> set[str]:
        if word not in self._beginnings:
            self._beginnings[word] = set(graphs.reachable(self._parents, self._opened.get(word, ())))
        return self._beginnings[word]
