"""GF trees from a forest. A goal is the set of all views of one node, and a tree must fit them all.

So a discontinuous or copied constituent has one tree, and a sentence whose views never merge has none. Sets
of views are finitely many, which ends the search on cycles and on empty fields with endlessly many trees.

The views of a node multiply their readings. To keep that small, those that cover words are read first, and a
combination is dropped as soon as the views that it has given an argument cannot be merged.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from ...grammars.trees import HOLE, MAX_DEPTH, Node, Tree
from .forest import Forest
from .readings import ITSELF, NOTHING, Head, Reader, Reading, Readings, View
from .smallest import Search, Solution, Way, first, solvable

MISMATCH_COST = 1_000_000
"""A wrong capital outweighs any difference in size."""

_LOOKAHEAD = 40
"""How many levels below a node are looked into before a combination is kept on trust."""

_MOST_FOLDED = 500

Goal = frozenset[View]
_UNSEEN: Way[Goal] = Way(1, "?", None)


class _Merge(NamedTuple):
    """Part of the way through a node's views. `unread` pairs each with what it is a view of."""

    unread: frozenset[tuple[int, View]]
    head: Head | None = None
    arguments: frozenset[tuple[int, View]] = frozenset()
    choices: frozenset[tuple[int, int]] = frozenset()

    def argument(self, place: int) -> Goal:
        return frozenset(view for target, view in self.arguments if target == place)


def _is_empty(goal: Goal) -> bool:
    return all(view.empty for view in goal)


class Merger:
    """The trees of one forest of a converted grammar."""

    def __init__(self, reader: Reader, forest: Forest) -> None:
        self._reader = reader
        self._forest = forest
        self._memo: dict[object, Any] = {}
        self._open: set[Goal] = set()
        self._made: dict[object, Node] = {}

    def trees(self, folded: bool = False) -> Iterator[Solution[Node]]:
        """Those whose capitals match come first, and then the smallest.

        If `folded`, an argument without words that has several trees is `?`, so one tree stands for many.
        """
        starts = self._forest.derivations(self._forest.roots)
        category = next(self._forest.rules[starts[0].rule].daughters).category
        root = self._reader.view(category, frozenset().union(*(start.daughters[0] for start in starts)))
        return self._solutions(frozenset([root]), self._folded_ways if folded else self._ways)

    def _solutions(self, goal: Goal, ways: Callable[[Goal], list[Way[Goal]]]) -> Iterator[Solution[Node]]:
        return Search(ways, self._build, self._forest.budget).solutions(goal)

    def _build(self, head: Head | None, parts: tuple[Node, ...]) -> Node:
        if head is None:
            return HOLE
        key = (head, type(head.name), *map(id, parts))
        if key not in self._made:
            self._made[key] = head.name if head.arity is None else Tree(str(head.name), parts)
        return self._made[key]

    def _folded_ways(self, goal: Goal) -> list[Way[Goal]]:
        """A cycle is never folded, as the smallest tree is then the one that is meant."""
        if _is_empty(goal):
            found, endless = first(self._solutions(goal, self._ways), _MOST_FOLDED, MAX_DEPTH)
            if len(found) > 1 and not endless:
                return [_UNSEEN]
        return self._ways(goal)

    def _memo_for(self, goal: Goal) -> dict[object, Any]:
        """What concerns only empty views holds for every sentence."""
        return self._forest.empties.memo if _is_empty(goal) else self._memo

    def _ways(self, goal: Goal, hidden: bool = False) -> list[Way[Goal]]:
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
                if (
                    len(options) == 1
                    or not further.unread
                    or self._may_go_on(merge, further, view.empty, hidden)
                ):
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

    def _may_go_on(self, before: _Merge, after: _Merge, words_are_placed: bool, hidden: bool) -> bool:
        """Whether the arguments that have new views may still have trees.

        One with only empty views has many, so it is not looked into while it may yet be given words.
        """
        goals = map(after.argument, {place for place, _ in after.arguments - before.arguments})
        return all(
            self._may_have_tree(goal, hidden) for goal in goals if words_are_placed or not _is_empty(goal)
        )

    def _may_have_tree(self, goal: Goal, hidden: bool) -> bool:
        """False only if the goal has no tree. Cycles, and single views, are taken on trust."""
        if len(goal) < 2 or goal in self._open or len(self._open) > _LOOKAHEAD:
            return True
        memo, key = self._memo_for(goal), ("may", goal)
        if key not in memo:
            self._open.add(goal)
            ways = self._ways(goal, hidden)
            memo[key] = any(all(self._may_have_tree(part, hidden) for part in way.parts) for way in ways)
            self._open.remove(goal)
        return bool(memo[key])

    def _exists(self, goal: Goal) -> bool:
        """Whether some tree fits these silent views."""
        memo, key = self._forest.empties.memo, ("exists", goal)
        if key not in memo:
            memo[key] = solvable(goal, self._hidden_ways, self._forest.budget)
        return bool(memo[key])

    def _hidden_ways(self, goal: Goal) -> list[Way[Goal]]:
        """One tree is enough, and a single view has one."""
        ways = self._ways(goal, hidden=True) if len(goal) > 1 else [_UNSEEN]
        return [_UNSEEN] if any(all(len(part) < 2 for part in way.parts) for way in ways) else ways
