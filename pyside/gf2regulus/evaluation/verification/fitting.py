"""Whether a sentence comes back as a given tree, through a converted grammar as it was written.

The tree guides the search, so the answer does not depend on how ambiguous the sentence is.
"""

from __future__ import annotations

import unicodedata
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ...grammars.core import Mark
from ...grammars.regulus import BELOW, MERGE, UNKNOWN, Sem, SemVariable
from ...grammars.sem import evaluate
from ...grammars.trees import HOLE, Node, Tree
from ...grammars.words import is_punctuation
from ...runtime.parsing.decoding import literal, makes_literal, unwrapped
from ...runtime.parsing.forest import Choice, Forest
from ...runtime.parsing.lattice import Arc, Lattice, Spot, Vocabulary
from ...runtime.parsing.meanings import meanings
from ...runtime.parsing.smallest import Way, solvable


class _Fit(NamedTuple):
    """The goal that `sem`, with these daughters for its variables, is a view of `node`."""

    sem: Sem | None
    daughters: tuple[tuple[int, Choice], ...]
    node: Node


def spelled_lattice(tokens: Sequence[str | Mark], vocabulary: Vocabulary, spoken: bool) -> Lattice:
    """Each way that a converted grammar may spell GF's tokens.

    Parts that `BIND` joins are one word or several. Spoken words are in lower case and lack punctuation;
    written ones may have the capitals that a special token asks for.
    """
    parts: list[str] = []
    bound = set()  # the positions that a word may run over
    for token in tokens:
        if isinstance(token, str):
            parts += token.split()
        elif token is Mark.BIND:
            bound.add(len(parts))
    capitals = Mark.CAPIT in tokens or Mark.ALL_CAPIT in tokens
    after = [[place] for place in range(len(parts) + 1)]  # where the next word may begin
    for place in reversed(range(len(parts))):
        if spoken and is_punctuation(parts[place]):
            after[place] += after[place + 1]
    arcs = set()
    for start in range(len(parts)):
        for begin in after[start]:
            for end in range(begin + 1, len(parts) + 1):
                text = "".join(parts[begin:end])
                wanted = unicodedata.normalize("NFC", text.lower() if spoken else text)
                for word in vocabulary.spelled_like(text):
                    if (capitals and not spoken) or unicodedata.normalize("NFC", word) == wanted:
                        arcs.add(Arc(start, word, end))
                if end not in bound:
                    break
    ends = (place for place, onward in enumerate(after) if len(parts) in onward)
    return Lattice(tuple(map(Spot, range(len(after)))), tuple(sorted(arcs)), tuple(ends))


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
        elif isinstance(node, Tree) and sem[0] in (UNKNOWN, node.function) and len(sem) == len(arguments) + 1:
            yield [_Fit(view, daughters, argument) for view, argument in zip(sem[1:], arguments)]

    def ways(goal: _Fit) -> list[Way[_Fit]]:
        return [Way(1, "", None, tuple(goals)) for goals in parts(goal)]

    return bool(forest.roots) and solvable(whole(forest.roots, tree), ways, forest.budget)
