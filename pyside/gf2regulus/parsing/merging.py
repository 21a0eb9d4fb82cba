"""GF trees from a forest. A goal is the set of all views of one node, and a tree must fit them all.

So a discontinuous or copied constituent has one tree, and a sentence whose views never merge has none. Sets
of views are finitely many, which ends the search on cycles and on empty fields with endlessly many trees.

The views of a node multiply their readings. To keep that small, those that cover words are read first, and a
combination is dropped as soon as the views that it has given an argument cannot be merged.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, NamedTuple

from ..regulus.grammar import MAIN
from ..trees import HOLE, Node, Tree
from .forest import Forest
from .readings import ITSELF, NOTHING, Head, Reader, Reading, Readings, View
from .smallest import Search, Solution, Way, solvable

MISMATCH_COST = 1_000_000
"""A wrong capital outweighs any difference in size."""

_LOOKAHEAD = 60
"""How many levels below a node are looked into before a combination is kept on trust."""

Goal = frozenset[View]


class _Merge(NamedTuple):
    """Part of the way through a node's views. `unread` pairs each with what it is a view of."""

    unread: frozenset[tuple[int, View]]
    head: Head | None = None
    arguments: frozenset[tuple[int, View]] = frozenset()
    choices: frozenset[tuple[int, int]] = frozenset()

    def argument(self, place: int) -> Goal:
        return frozenset(view for target, view in self.arguments if target == place)


def trees(reader: Reader, forest: Forest) -> Iterator[Solution[Node]]:
    """The trees of a converted grammar's forest: those whose capitals match first, and then by size."""
    made: dict[object, Node] = {}

    def build(head: Head | None, parts: tuple[Node, ...]) -> Node:
        key = (head, type(head and head.name), *map(id, parts))
        if key not in made:
            made[key] = (
                HOLE if head is None else head.name if head.arity is None else Tree(str(head.name), parts)
            )
        return made[key]

    starts = [
        (next(forest.rules[rule].daughters).category, daughters[0])
        for rule, daughters in forest.derivations(forest.roots)
        if forest.rules[rule].head.category == MAIN
    ]
    root = reader.view(starts[0][0], frozenset().union(*(nodes for _, nodes in starts)))
    return Search(_Merger(reader, forest).ways, build, forest.budget).solutions(frozenset([root]))


class _Merger:
    def __init__(self, reader: Reader, forest: Forest) -> None:
        self._reader = reader
        self._forest = forest
        self._memo: dict[object, Any] = {}
        self._open: set[Goal] = set()

    def _memo_for(self, goal: Goal) -> dict[object, Any]:
        """What concerns only empty views holds for every sentence."""
        return self._forest.empties.memo if all(view.empty for view in goal) else self._memo

    def ways(self, goal: Goal, hidden: bool = False) -> list[Way[Goal]]:
        """A tree that only silent views see is `?`, unless it is already `hidden` below a `?`."""
        memo, key = self._memo_for(goal), ("ways", goal, hidden)
        if key not in memo:
            costs: dict[tuple[Head | None, tuple[Goal, ...]], int] = {}
            for merge, mismatches in self._merges(goal, hidden):
                way = merge.head, tuple(map(merge.argument, range(merge.head and merge.head.arity or 0)))
                costs[way] = min(mismatches, costs.get(way, mismatches))
            memo[key] = [
                Way(1 + MISMATCH_COST * mismatches, str(head.name) if head else "?", head, parts)
                for (head, parts), mismatches in costs.items()
            ]
        found: list[Way[Goal]] = memo[key]
        return found

    def _merges(self, goal: Goal, hidden: bool) -> Iterator[tuple[_Merge, int]]:
        """Each way to read all the views, with the number of wrong capitals."""
        start = _Merge(frozenset((ITSELF, view) for view in goal))
        least = {start: 0}
        agenda = [start]
        while agenda:
            merge = agenda.pop()
            if not merge.unread:
                yield merge, least[merge]
                continue
            target, view = unread = min(merge.unread, key=self._urgency)
            if view.silent and merge.head is None and not hidden:
                if self._exists(frozenset(view for _, view in merge.unread)):
                    yield merge, least[merge]
                continue
            readings = self._readings(view)
            heads = (merge.head, None) if merge.head and target == ITSELF else readings
            options = [(head, reading) for head in heads for reading in readings.get(head, ())]
            self._forest.budget.spend(len(options))
            for head, reading in options:
                further = self._read(merge, unread, head, reading)
                mismatches = least[merge] + reading.mismatches
                if further is None or least.get(further, mismatches + 1) <= mismatches:
                    continue
                if len(options) == 1 or not further.unread or self._may_go_on(merge, further, view.empty):
                    least[further] = mismatches
                    agenda.append(further)

    def _urgency(self, unread: tuple[int, View]) -> tuple[bool, bool, int]:
        view = unread[1]
        return view.empty, view.silent, len(self._readings(view))

    def _readings(self, view: View) -> Readings:
        memo = self._forest.empties.memo if view.empty else self._memo
        if view not in memo:
            memo[view] = self._reader.readings(self._forest, view)
        found: Readings = memo[view]
        return found

    def _read(
        self, merge: _Merge, read: tuple[int, View], head: Head | None, reading: Reading
    ) -> _Merge | None:
        """The merge after one reading of one view, unless their choices of variants clash."""
        choices = merge.choices
        if reading.choices:
            chosen = dict(choices)
            for choice, mask in reading.choices:
                chosen[choice] = chosen.get(choice, mask) & mask
            if not all(chosen.values()):
                return None
            choices = frozenset(chosen.items())
        unread, arguments = set(merge.unread), set(merge.arguments)
        unread.remove(read)
        for target, view in reading.views:
            if read[0] != ITSELF and target != NOTHING:
                target = read[0]
            (unread if target < 0 or view.category in self._reader.weighty else arguments).add((target, view))
        head = head if read[0] == ITSELF else None
        return _Merge(frozenset(unread), merge.head or head, frozenset(arguments), choices)

    def _may_go_on(self, before: _Merge, after: _Merge, words_are_placed: bool) -> bool:
        """Whether the arguments that have new views may still have trees.

        One with only empty views has many, so it is not looked into while it may yet be given words.
        """
        for place in {place for place, _ in after.arguments - before.arguments}:
            goal = after.argument(place)
            if (words_are_placed or not all(view.empty for view in goal)) and not self._may_have_tree(goal):
                return False
        return True

    def _may_have_tree(self, goal: Goal) -> bool:
        """False only if the goal has no tree. Cycles, and single views, are taken on trust."""
        if len(goal) < 2 or goal in self._open or len(self._open) > _LOOKAHEAD:
            return True
        memo, key = self._memo_for(goal), ("may", goal)
        if key not in memo:
            self._open.add(goal)
            memo[key] = any(all(map(self._may_have_tree, way.parts)) for way in self.ways(goal))
            self._open.remove(goal)
        return bool(memo[key])

    def _exists(self, goal: Goal) -> bool:
        """Whether some tree fits these silent views."""
        memo, key = self._forest.empties.memo, ("exists", goal)
        if key not in memo:
            memo[key] = True  # for the pruning below, which may meet this goal again
            try:
                memo[key] = solvable(goal, self._hidden_ways, self._forest.budget)
            except BaseException:
                del memo[key]
                raise
        return bool(memo[key])

    def _hidden_ways(self, goal: Goal) -> list[Way[Goal]]:
        return self.ways(goal, hidden=True) if len(goal) > 1 else [Way(1, "?", None)]
