"""Directed graphs, given as a mapping from each node to its successors."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import TypeVar

Node = TypeVar("Node", bound=Hashable)
Value = TypeVar("Value")


def grouped(pairs: Iterable[tuple[Node, Value]]) -> dict[Node, list[Value]]:
    """The values of each key, all in the order given. Of a list of edges this makes a graph."""
    found: dict[Node, list[Value]] = {}
    for key, value in pairs:
        found.setdefault(key, []).append(value)
    return found


def reachable(graph: Mapping[Node, Iterable[Node]], roots: Iterable[Node]) -> list[Node]:
    """The roots and all that they lead to, breadth first."""
    found = list(dict.fromkeys(roots))
    seen = set(found)
    for node in found:
        for successor in graph.get(node, ()):
            if successor not in seen:
                seen.add(successor)
                found.append(successor)
    return found


def productive(rules: Sequence[tuple[Node, Sequence[Node]]]) -> dict[Node, int]:
    """Each head that has a finite derivation, with the number of the top rule of a shallowest one.

    A rule is a head and its daughters. In the result, daughters come before their heads.
    """
    missing = [len(daughters) for _, daughters in rules]
    users = grouped((daughter, n) for n, (_, daughters) in enumerate(rules) for daughter in daughters)
    ready = [number for number, count in enumerate(missing) if not count]
    found: dict[Node, int] = {}
    for number in ready:
        if (head := rules[number][0]) not in found:
            found[head] = number
            for user in users.get(head, ()):
                missing[user] -= 1
                if not missing[user]:
                    ready.append(user)
    return found


def components(graph: Mapping[Node, Iterable[Node]]) -> list[list[Node]]:
    """The strongly connected components, each after all those that it leads to (Tarjan, with a stack)."""
    found: list[list[Node]] = []
    low: dict[Node, int] = {}
    done: set[Node] = set()
    waiting: list[Node] = []
    for root in graph:
        if root in low:
            continue
        low[root] = 0
        waiting.append(root)
        path = [(root, 0, iter(graph[root]))]
        while path:
            node, position, successors = path[-1]
            for successor in successors:
                if successor not in low:
                    low[successor] = len(waiting)
                    path.append((successor, len(waiting), iter(graph.get(successor, ()))))
                    waiting.append(successor)
                    break
                if successor not in done:
                    low[node] = min(low[node], low[successor])
            else:
                path.pop()
                if low[node] == position:
                    found.append(waiting[position:])
                    done.update(found[-1])
                    del waiting[position:]
                else:
                    parent = path[-1][0]
                    low[parent] = min(low[parent], low[node])
    return found


def cycles(graph: Mapping[Node, Iterable[Node]]) -> list[list[Node]]:
    """The components that hold a cycle."""
    return [part for part in components(graph) if len(part) > 1 or part[0] in graph.get(part[0], ())]
