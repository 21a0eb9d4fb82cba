"""Whether a sentence comes back as a given tree, through a converted grammar as it was written.

The tree guides the search, so the answer does not depend on how ambiguous the sentence is.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from ...grammars.names import atom_of
from ...grammars.regulus import BELOW, MERGE, UNKNOWN, Sem, SemVariable
from ...grammars.sem import evaluate
from ...grammars.trees import HOLE, Node, Tree
from ...runtime.parsing.decoding import literal, makes_literal, unwrapped
from ...runtime.parsing.forest import Choice, Forest
from ...runtime.parsing.meanings import meanings
from ...runtime.parsing.smallest import Way, solvable


class _Fit(NamedTuple):
    """The goal that `sem`, with these daughters for its variables, is a view of `node`."""

    sem: Sem | None
    daughters: tuple[tuple[int, Choice], ...]
    node: Node


def fits(forest: Forest, tree: Tree) -> bool:
    """Whether some `sem` in the forest is a view of the tree."""

    def whole(nodes: Choice, node: Node) -> _Fit:
        return _Fit(SemVariable(0), ((0, nodes),), node)

    def parts(goal: _Fit) -> Iterator[list[_Fit]]:
        sem, daughters, node = goal
        arguments = node.arguments if isinstance(node, Tree) else ()
        if sem is None or sem == UNKNOWN or node == HOLE:
            yield []
        elif makes_literal(sem):
            values = {number: next(meanings(forest, nodes)).value for number, nodes in daughters}
            if literal(evaluate(sem, values)) == node:
                yield []
        elif isinstance(sem, SemVariable):
            nodes = dict(daughters).get(sem.number, frozenset())
            if goal != whole(nodes, node):
                yield [whole(nodes, node)]
                return
            for derivation in forest.derivations(nodes):
                own = forest.rules[derivation.rule].sem
                view = unwrapped(own) if own and nodes == forest.roots else own
                yield [_Fit(view, tuple(forest.bindings(derivation).items()), node)]
        elif not isinstance(sem, tuple) or not sem:
            return
        elif sem[0] == MERGE:
            yield [_Fit(view, daughters, node) for view in sem[1:]]
        elif sem[0] == BELOW:
            yield [_Fit(sem[1], daughters, node)]
            yield from ([_Fit(sem, daughters, argument)] for argument in arguments)
        elif (
            isinstance(node, Tree)
            and sem[0] in (UNKNOWN, atom_of(node.function))
            and len(sem) == len(arguments) + 1
        ):
            yield [_Fit(view, daughters, argument) for view, argument in zip(sem[1:], arguments)]

    def ways(goal: _Fit) -> list[Way[_Fit]]:
        return [Way(1, "", None, tuple(goals)) for goals in parts(goal)]

    return bool(forest.roots) and solvable(whole(forest.roots, tree), ways, forest.budget)
