"""Holding a written Regulus grammar against the GF grammar that it came from, in both directions.

The judge is the lineariser, which shares nothing with the conversion. The parser only proposes trees to it.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence, Set
from dataclasses import dataclass
from itertools import chain, islice
from random import Random

from .. import activity, core, orthography
from ..linearisation import Lineariser, TreeGenerator
from ..regulus.generation import Generator
from ..regulus.grammar import Grammar, Sem, Slot
from ..trees import Node, Tree
from .decoding import Clash, as_tree, decode_value, typing_of
from .fitting import fits, spelled_lattice
from .lattice import Vocabulary
from .leniency import Leniency
from .parser import Parser
from .recogniser import Recogniser

LONGEST_SENTENCE = 40
"""A generated sentence of more words is passed over."""

_TESTED_VARIANTS = 8
_SEARCHED_VARIANTS = 500
_SEARCHED_TREES = 50
_DRAWS = 5  # for each sentence that is wanted, as some are repeats or too long

Tokens = list[str | core.Mark]


@dataclass(frozen=True, slots=True)
class Lost:
    """A sentence that does not come back as its tree. If it is `derived`, then only with other trees."""

    sentence: str
    tree: Tree
    derived: bool


@dataclass(frozen=True, slots=True)
class Extra:
    """A sentence that only the Regulus grammar has, with the approximated functions that derive it."""

    sentence: str
    functions: tuple[str, ...]


class Verifier:
    """`written` was read from the file, whose words are `spoken` or not."""

    def __init__(self, terms: core.Grammar, written: Grammar, spoken: bool) -> None:
        self._terms = terms
        self._written = written
        self._spoken = spoken
        self._lineariser = Lineariser(terms)
        self._typing = typing_of(terms)

    def round_trips(
        self, count: int, seed: int, depth: int | None, literals: Sequence[str]
    ) -> Iterator[Lost | None]:
        """The loss of each sentence of `count` random trees, and of as many that each show one function."""
        recogniser = Recogniser(self._written, Leniency())
        for tree in self._trees(count, seed, depth, literals):
            for tokens in islice(self._sentences(tree), _TESTED_VARIANTS):
                if sum(isinstance(token, str) for token in tokens) <= LONGEST_SENTENCE:
                    sentence = " ".join(orthography.written_words(tokens))
                    activity.step("parsing generated sentences", sentence)
                    with recogniser.turn():
                        forest = recogniser.forest(
                            spelled_lattice(tokens, recogniser.vocabulary, self._spoken)
                        )
                        found = fits(forest, tree)
                    yield None if found else Lost(sentence, tree, derived=bool(forest.roots))

    def _trees(self, count: int, seed: int, depth: int | None, literals: Sequence[str]) -> Iterator[Tree]:
        """A tree with a `String` gets one of `literals` for it, and is passed over if there are none."""
        generator, random = TreeGenerator(self._terms), Random(seed)
        functions = random.sample(generator.functions, min(count, len(generator.functions)))
        covering = (next(generator.containing(function, seed)) for function in functions if depth is None)
        drawn = islice(dict.fromkeys(islice(generator.random(seed, depth), count * _DRAWS)), count)

        def refilled(node: Node) -> Node:
            if isinstance(node, Tree):
                return Tree(node.function, tuple(map(refilled, node.arguments)))
            return " ".join(random.choice(literals).split()) if isinstance(node, str) else node

        for tree in dict.fromkeys(chain(covering, drawn)):
            if literals or not _has_string(tree):
                yield as_tree(refilled(tree))

    def _sentences(self, tree: Tree) -> Iterator[Tokens]:
        resolved = map(orthography.resolved, self._lineariser.symbols(tree))
        return (tokens for tokens in resolved if tokens is not None)

    def samples(
        self, count: int, seed: int, parser: Parser, approximated: Set[str]
    ) -> Iterator[Extra | None]:
        """For each of up to `count` different random sentences of the file: what is extra about it."""
        seen: set[str] = set()
        for derivation in islice(Generator(self._written).random(seed), count * _DRAWS):
            words = list(map(str, derivation.symbols))
            sentence = " ".join(words)
            if sentence not in seen and len(words) <= LONGEST_SENTENCE:
                seen.add(sentence)
                activity.step("judging generated sentences", sentence)
                known = any(
                    self._says(tree, words) for tree in self._proposals(words, derivation.sem, parser)
                )
                yield (
                    None
                    if known
                    else Extra(sentence, tuple(sorted(approximated & set(_names(derivation.sem)))))
                )
            if len(seen) == count:
                return

    def _proposals(self, words: list[str], sem: Sem, parser: Parser) -> Iterator[Tree]:
        if not isinstance(node := decode_value(sem, self._typing), Clash):
            yield as_tree(node)
        yield from parser.trees(words, _SEARCHED_TREES, explain=False)[0]

    def _says(self, tree: Tree, words: list[str]) -> bool:
        """Whether the file may spell a sentence of the tree so. With too many variants, it is taken to."""
        vocabulary = Vocabulary(words, case_sensitive=True)
        for number, tokens in enumerate(self._sentences(tree)):
            lattice = spelled_lattice(tokens, vocabulary, self._spoken)
            places = {0}
            for word in words:
                places = {arc.end for arc in lattice.arcs if arc.start in places and arc.terminal == word}
            if number == _SEARCHED_VARIANTS or not places.isdisjoint(lattice.ends):
                return True
        return False


def _has_string(node: Node) -> bool:
    return any(map(_has_string, node.arguments)) if isinstance(node, Tree) else isinstance(node, str)


def _names(value: Sem) -> Iterator[str]:
    if isinstance(value, str):
        yield value
    elif isinstance(value, Slot | tuple):
        for part in value if isinstance(value, tuple) else [value.value]:
            yield from _names(part)
