"""GF's own language, as a judge of other grammars' sentences.

The judge is the lineariser, which shares nothing with the conversion. The parser only proposes trees to it.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice
from random import Random

from ...grammars import core, orthography
from ...grammars.regulus import Sem
from ...grammars.trees import Node, Tree
from ...runtime.generation.tree_generator import TreeGenerator
from ...runtime.linearisation import Lineariser
from ...runtime.parsing.decoding import Clash, as_tree, decode_value, typing_of
from ...runtime.parsing.lattice import Vocabulary
from ...runtime.parsing.parser import Parser
from .fitting import spelled_lattice

_SEARCHED_VARIANTS = 500
_SEARCHED_TREES = 50

Tokens = list[str | core.Mark]


class Judge:
    """The sentences that it is asked about have `spoken` words, or written ones."""

    def __init__(self, terms: core.Grammar, spoken: bool) -> None:
        self._spoken = spoken
        self._generator = TreeGenerator(terms)
        self._lineariser = Lineariser(terms)
        self._typing = typing_of(terms)

    def random_trees(
        self, draws: int, seed: int, depth: int | None, literals: Sequence[str]
    ) -> Iterator[Tree]:
        """The different trees among `draws` random ones."""
        return _with_strings(islice(self._generator.random(seed, depth), draws), literals, Random(seed))

    def covering_trees(self, count: int, seed: int, literals: Sequence[str]) -> Iterator[Tree]:
        """A tree for each of up to `count` functions, which shows that function."""
        random, functions = Random(seed), self._generator.functions
        chosen = random.sample(functions, min(count, len(functions)))
        return _with_strings((next(self._generator.containing(f, seed)) for f in chosen), literals, random)

    def sentences(self, tree: Tree) -> Iterator[Tokens]:
        """The tokens of each variant. A number is its characters, bound together."""
        numbers = {str(value) for value in _literals(tree) if not isinstance(value, str)}
        for tokens in map(orthography.resolved, self._lineariser.symbols(tree)):
            if tokens is not None:
                yield [
                    part for token in tokens for part in (_bound(str(token)) if token in numbers else [token])
                ]

    def has(self, words: list[str], parser: Parser, sem: Sem | None = None) -> bool:
        """Whether GF has the sentence. The tree of its `sem`, if that is known, is tried first.

        GF reads a number in more ways than it writes it, so the parser is believed on a tree with one.
        """
        node = None if sem is None else decode_value(sem, self._typing)
        if node is not None and not isinstance(node, Clash) and self._says(as_tree(node), words):
            return True
        return any(
            self._says(tree, words) or not all(isinstance(value, str) for value in _literals(tree))
            for tree in parser.trees(" ".join(words), _SEARCHED_TREES, explain=False).trees
        )

    def _says(self, tree: Tree, words: list[str]) -> bool:
        """Whether a sentence of the tree may be spelled so. With too many variants, it is taken to."""
        vocabulary = Vocabulary(words, case_sensitive=True)
        for number, tokens in enumerate(self.sentences(tree)):
            lattice = spelled_lattice(tokens, vocabulary, self._spoken)
            places = {0}
            for word in words:
                places = {arc.end for arc in lattice.arcs if arc.start in places and arc.terminal == word}
            if number == _SEARCHED_VARIANTS or not places.isdisjoint(lattice.ends):
                return True
        return False


def _with_strings(trees: Iterable[Tree], literals: Sequence[str], random: Random) -> Iterator[Tree]:
    """Each tree once. One with a `String` gets one of `literals` for it, or is passed over without any."""

    def refilled(node: Node) -> Node:
        if isinstance(node, Tree):
            return Tree(node.function, tuple(map(refilled, node.arguments)))
        return " ".join(random.choice(literals).split()) if isinstance(node, str) else node

    seen: set[Tree] = set()
    for tree in trees:
        if tree not in seen and (literals or not any(isinstance(value, str) for value in _literals(tree))):
            seen.add(tree)
            yield as_tree(refilled(tree))


def _literals(node: Node) -> list[Node]:
    if isinstance(node, Tree):
        return [value for inner in node.arguments for value in _literals(inner)]
    return [node]


def _bound(text: str) -> Tokens:
    pairs: list[Tokens] = [[core.Mark.BIND, character] for character in text]
    return list(chain(*pairs))[1:]
