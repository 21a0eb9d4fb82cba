"""The solutions of a goal in an and-or graph, cheapest first and each once.

The graph may have cycles, and a goal endlessly many solutions. Knuth's (1977) form of Dijkstra's algorithm
finds each goal's best solution, or that it has none. Further ones are made on demand, as in algorithm 3 of
Huang and Chiang (2005). Ties are broken by the ways' `order`, so the result does not depend on how goals are
numbered or in which order their ways come.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Iterator
from heapq import heappop, heappush
from itertools import count
from typing import Any, Generic, NamedTuple, TypeVar

from ...support import activity
from ...support.errors import LimitError

MAX_STEPS = 3_000_000

Goal = TypeVar("Goal", bound=Hashable)
Value = TypeVar("Value")


class Budget:
    """The steps that one search may still take."""

    def __init__(self, most: int | None = None) -> None:
        self._most = most or MAX_STEPS
        self._taken = 0
        self._next_check = 0

    def spend(self, steps: int = 1) -> None:
        self._taken += steps
        if self._taken > self._next_check:
            self._next_check = self._taken + 1000
            activity.check()
            if self._taken > self._most:
                raise LimitError(f"the search for trees was stopped at the limit of {self._most} steps")


class Way(NamedTuple, Generic[Goal]):
    """A goal is solved by solving all of `parts`. `cost` is positive, and `label` builds the value."""

    cost: int
    order: str
    label: Any
    parts: tuple[Goal, ...] = ()


class Solution(NamedTuple, Generic[Value]):
    key: tuple[Any, ...]
    value: Value
    depth: int


class _Edge(NamedTuple):
    goal: _Vertex
    way: Way[Any]
    parts: tuple[_Vertex, ...]


_Ranks = tuple[int, ...]


class _Vertex:
    __slots__ = ("edges", "uses", "found", "seen", "heap", "pending", "stalled", "busy")

    def __init__(self) -> None:
        self.edges: list[_Edge] = []
        self.uses: list[tuple[_Edge, list[int]]] = []  # with the number of the edge's parts still unsolved
        self.found: list[Solution[Any]] = []
        self.seen: set[int] = set()
        self.heap: list[tuple[tuple[Any, ...], int, _Edge, _Ranks]] = []
        self.pending: list[tuple[_Edge, _Ranks, int]] = []  # the part at that place may lack its rank yet
        self.stalled = -1  # how many solutions the whole search had when this goal last gave none
        self.busy = False


class Search(Generic[Goal, Value]):
    """`build(label, values)` makes a solution's value. It must return one object for all equal values."""

    def __init__(
        self,
        ways: Callable[[Goal], Iterable[Way[Goal]]],
        build: Callable[[Any, tuple[Value, ...]], Value],
        budget: Budget,
    ) -> None:
        self._ways = ways
        self._build = build
        self._budget = budget
        self._serial = count()
        self._solutions = 0

    def solutions(self, goal: Goal) -> Iterator[Solution[Value]]:
        root, leaves = self._explore(goal)
        self._solve(leaves)
        for rank in count():
            if rank and rank == len(root.found):
                stack = [self._extend(root)]
                while stack:
                    if part := next(stack[-1], None):
                        stack.append(self._extend(part))
                    else:
                        stack.pop()
            if rank == len(root.found):
                return
            yield root.found[rank]

    def _explore(self, root: Goal) -> tuple[_Vertex, list[_Edge]]:
        """The root of the graph, and its edges without parts."""
        vertices = {root: _Vertex()}
        agenda = [root]
        leaves = []
        for goal in agenda:
            for way in self._ways(goal):
                self._budget.spend()
                for part in way.parts:
                    if part not in vertices:
                        vertices[part] = _Vertex()
                        agenda.append(part)
                edge = _Edge(vertices[goal], way, tuple(vertices[part] for part in way.parts))
                edge.goal.edges.append(edge)
                use = (edge, [len(edge.parts)])
                for vertex in edge.parts:
                    vertex.uses.append(use)
                if not edge.parts:
                    leaves.append(edge)
        return vertices[root], leaves

    def _solve(self, leaves: list[_Edge]) -> None:
        """Give each goal its best solution."""
        heap = sorted(self._candidate(edge, ()) for edge in leaves)
        while heap:
            key, _, edge, ranks = heappop(heap)
            if not edge.goal.found:
                self._accept(key, edge, ranks)
                for user, unsolved in edge.goal.uses:
                    unsolved[0] -= 1
                    if not unsolved[0] and not user.goal.found:
                        heappush(heap, self._candidate(user, (0,) * len(user.parts)))

    def _candidate(self, edge: _Edge, ranks: _Ranks) -> tuple[tuple[Any, ...], int, _Edge, _Ranks]:
        keys = [part.found[rank].key for part, rank in zip(edge.parts, ranks)]
        return (
            (edge.way.cost + sum(key[0] for key in keys), edge.way.order, *keys),
            next(self._serial),
            edge,
            ranks,
        )

    def _accept(self, key: tuple[Any, ...], edge: _Edge, ranks: _Ranks) -> bool:
        """Add a solution, unless its goal has that value already."""
        parts = [part.found[rank] for part, rank in zip(edge.parts, ranks)]
        value = self._build(edge.way.label, tuple(part.value for part in parts))
        if id(value) in edge.goal.seen:
            return False
        edge.goal.seen.add(id(value))
        edge.goal.found.append(Solution(key, value, 1 + max((part.depth for part in parts), default=0)))
        self._solutions += 1
        return True

    def _extend(self, goal: _Vertex) -> Iterator[_Vertex]:
        """Find the goal's next solution if it has one. Yields each part that must be extended first."""
        goal.busy = True
        for edge in goal.edges:
            if all(part.found for part in edge.parts):
                heappush(goal.heap, self._candidate(edge, (0,) * len(edge.parts)))
        goal.edges = []
        while True:
            self._budget.spend(1 + len(goal.pending))
            pending, goal.pending = goal.pending, []
            for edge, ranks, place in pending:
                part = edge.parts[place]
                if ranks[place] == len(part.found) and not part.busy and part.stalled != self._solutions:
                    yield part
                if ranks[place] < len(part.found):
                    heappush(goal.heap, self._candidate(edge, ranks))
                elif part.busy or part.pending or part.heap:  # on a cycle that has so far only given repeats
                    goal.pending.append((edge, ranks, place))
            if not goal.heap:
                goal.stalled = self._solutions
                break
            key, _, edge, ranks = heappop(goal.heap)
            for place in reversed(range(len(ranks))):
                goal.pending.append((edge, (*ranks[:place], ranks[place] + 1, *ranks[place + 1 :]), place))
                if ranks[place]:
                    break
            if self._accept(key, edge, ranks):
                break
        goal.busy = False


def solvable(goal: Goal, ways: Callable[[Goal], Iterable[Way[Goal]]], budget: Budget) -> bool:
    """Whether the goal has a solution."""
    return any(Search(ways, lambda _label, _values: None, budget).solutions(goal))


def first(solutions: Iterator[Solution[Value]], limit: int, max_depth: int) -> tuple[list[Value], bool]:
    """At most `limit` values, and whether there may be more. Any limit is an error only before the first."""
    values: list[Value] = []
    try:
        for solution in solutions:
            if len(values) == limit:
                return values, True
            if solution.depth > max_depth:
                raise LimitError(f"the result is nested deeper than the limit of {max_depth}")
            values.append(solution.value)
    except LimitError:
        activity.check()
        if not values:
            raise
        return values, True
    return values, False
