"""Counting the words that gluing would make, to find the joints that must stay apart.

The grammar has `Stem`s and no empty productions. Each category gets the words at the edges of its phrases,
from the bottom up. A joint that takes in a word which it has itself helped to make can do so without end.
"""

from collections.abc import Container
from typing import NamedTuple, TypeGuard

from ...grammars.cfg import Cfg, Nonterminal, Production, Stem, Symbol
from ...support import activity, graphs

Joint = tuple[Production, int]
"""The place after the symbol at this position."""

# Among a word's joints, this says that it is a piece of endless words. Only a few affixes are glued to such a
# piece: "pie" "s" of a compound becomes a word, but strings of digits do not become all the pairs of digits.
_ENDLESS = -1
_MOST_AFFIXES = 8


class _Words(NamedTuple):
    """Words or parts of words, and the numbers of the joints that were glued to make any of them."""

    texts: frozenset[str] = frozenset()
    joints: frozenset[int] = frozenset()


class _Edges(NamedTuple):
    """The phrases that are one word, and the first and the last words of the others."""

    whole: _Words = _Words()
    first: _Words = _Words()
    last: _Words = _Words()


def is_open(symbol: Symbol, open_: Container[str]) -> TypeGuard[Stem | Nonterminal]:
    return type(symbol) is Stem or (type(symbol) is Nonterminal and symbol.name in open_)


def joints_to_cut(grammar: Cfg, open_: Container[str], most: int) -> tuple[list[Joint], list[Joint]]:
    """The joints that make infinitely many words, and those that make more than `most`."""
    productions, graph = grammar.by_category(), grammar.graph()
    census = _Census(open_, most)
    for group in graphs.components(graph):
        census.settle(group, productions, recursive=len(group) > 1 or group[0] in graph[group[0]])
    return list(census.endless), list(census.large)


def _union(*several: _Words) -> _Words:
    if len(filled := [words for words in several if words.texts]) == 1:
        return filled[0]
    return _Words(
        frozenset().union(*(w.texts for w in filled)), frozenset().union(*(w.joints for w in filled))
    )


def _product(left: _Words, right: _Words, joint: int) -> _Words:
    texts = frozenset(start + end for start in left.texts for end in right.texts)
    return _Words(texts, left.joints | right.joints | {joint}) if texts else _Words()


class _Census:
    def __init__(self, open_: Container[str], most: int) -> None:
        self._open, self._most = open_, most
        self._edges: dict[str, _Edges] = {}
        self._numbers: dict[Joint, int] = {}
        self.endless: dict[Joint, None] = {}
        self.large: dict[Joint, None] = {}

    def settle(self, group: list[str], productions: dict[str, list[Production]], recursive: bool) -> None:
        """Find the edges of a group of categories. What was found before a cut may have gone through it."""
        changed = True
        while changed:
            changed, cuts = False, len(self.endless) + len(self.large)
            for category in reversed(group):
                activity.check()
                found = list(filter(None, map(self._of_production, productions[category])))
                if found and (edges := _Edges(*map(_union, *found))) != self._edges.get(category):
                    self._edges[category], changed = edges, recursive
            if recursive and len(self.endless) + len(self.large) > cuts:
                changed = True
                for category in group:
                    self._edges.pop(category, None)

    def _of_symbol(self, symbol: Symbol) -> _Edges | None:
        if type(symbol) is Nonterminal:
            return self._edges.get(symbol.name)
        return _Edges(_Words(frozenset([symbol.text if type(symbol) is Stem else str(symbol)])))

    def _of_production(self, production: Production) -> _Edges | None:
        """None until each daughter has a phrase."""
        parts = [edges for symbol in production.rhs if (edges := self._of_symbol(symbol))]
        if not parts or len(parts) < len(production.rhs):
            return None
        left = parts[0]
        for position, right in enumerate(parts[1:]):
            is_joint = is_open(production.rhs[position], self._open)
            if is_joint and self._may_glue(production, position, left, right):
                joint = self._numbers[production, position]
                left = _Edges(
                    _product(left.whole, right.whole, joint),
                    _union(left.first, _product(left.whole, right.first, joint)),
                    _union(right.last, _product(left.last, right.whole, joint)),
                )
            else:
                first, last = left.whole, right.whole
                if is_joint and (production, position) in self.endless:
                    first, last = (
                        words._replace(joints=words.joints | {_ENDLESS}) for words in (first, last)
                    )
                left = _Edges(_Words(), _union(first, left.first), _union(last, right.last))
        return left

    def _may_glue(self, production: Production, position: int, left: _Edges, right: _Edges) -> bool:
        joint = production, position
        if joint in self.endless or joint in self.large:
            return False
        number = self._numbers.setdefault(joint, len(self._numbers))
        starts, ends = _union(left.whole, left.last), _union(right.whole, right.first)
        passed = starts.joints | ends.joints
        if number in passed or (
            _ENDLESS in passed and min(len(starts.texts), len(ends.texts)) > _MOST_AFFIXES
        ):
            self.endless[joint] = None
        elif len(starts.texts) * len(ends.texts) > self._most:
            self.large[joint] = None
        else:
            return True
        return False
