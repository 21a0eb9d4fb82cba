"""GF's own language, as a judge of other grammars' sentences.

The judge is the lineariser, which shares nothing with the conversion. The parser only proposes trees to it.
"""

from __future__ import annotations

import unicodedata
from collections.abc import Container, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import reduce
from itertools import chain, islice, product
from random import Random

from ...grammars import core, orthography
from ...grammars.regulus import BELOW, Sem, SpokenForms
from ...grammars.sem import subterms
from ...grammars.trees import Node, Tree, has_hole
from ...grammars.words import given_words
from ...runtime.generation.tree_generator import TreeGenerator
from ...runtime.linearisation import Lineariser
from ...runtime.parsing.decoding import Clash, as_tree, decode_value, typing_of
from ...runtime.parsing.lattice import Lattice, Vocabulary
from ...runtime.parsing.parser import Parser
from ...support import activity
from ...support.errors import LimitError
from .numerals import number_forms
from .saying import spoken_lattice
from .variants import Follow, Variants, allowance
from .writing import written_lattice

_SEARCHED_TREES = 50
_SEARCH_STEPS = 100_000

Tokens = list[str | core.Mark]


@dataclass(frozen=True, slots=True)
class Undecided:
    """Neither yes nor no, as a limit stopped the search."""

    cause: str


class Judge:
    """The sentences that it is asked about have `spoken` words, or written ones."""

    def __init__(self, terms: core.Grammar, spoken: bool) -> None:
        self._say = terms.say if spoken else None
        self._generator = TreeGenerator(terms)
        self._lineariser = Lineariser(terms)
        self._variants = Variants(terms)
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
        return _tokens(self._lineariser.symbols(tree), {text: text for text in _numbers(tree)})

    def some_sentences(self, tree: Tree, count: int, random: Random) -> list[Tokens]:
        """All variants if there are at most `count`. Else the first, and up to so many random ones."""
        found = list(islice(self.sentences(tree), count + 1))
        if len(found) <= count:
            return found
        drawn = (next(self._variants.random(tree, random)) for _ in range(count - 1))
        others = _tokens(drawn, {text: text for text in _numbers(tree)})
        return list(map(list, dict.fromkeys(map(tuple, [found[0], *others]))))

    def lattice(self, tokens: Tokens, vocabulary: Vocabulary) -> Lattice:
        """Each way that a converted grammar may spell the tokens."""
        if self._say is None:
            return written_lattice(tokens, vocabulary)
        return spoken_lattice(tokens, vocabulary, self._say)

    def decide(self, words: list[str], parser: Parser, sem: Sem | None = None) -> bool | Undecided:
        """Whether GF has the sentence. The tree of its `sem`, if that is known, is tried first.

        Only the time limit raises `LimitError`. Any other limit leaves the sentence undecided.
        """
        attempts = allowance()
        try:
            return any(self._says(tree, words, attempts) for tree in self._candidates(words, parser, sem))
        except LimitError as error:
            activity.check()
            return Undecided(error.cause)

    def _candidates(self, words: list[str], parser: Parser, sem: Sem | None) -> Iterator[Tree]:
        """The parser is asked if the `sem` leaves something open.

        What a `gf_below` hides is slow to guess. A `?` is linearised with any parameters, and only the parser
        knows whether some tree has them.
        """
        node = None if sem is None or BELOW in subterms(sem) else decode_value(sem, self._typing)
        if node is not None and not isinstance(node, Clash) and not has_hole(node):
            yield as_tree(node)
        found = parser.trees(" ".join(words), _SEARCHED_TREES, explain=False, steps=_SEARCH_STEPS)
        yield from found.trees
        if found.more:
            raise LimitError(f"it may have other trees than the {len(found.trees)} that were tried")

    def _says(self, tree: Tree, words: list[str], attempts: Iterator[int]) -> bool:
        """Whether a sentence of the tree may be spelled so."""
        vocabulary = Vocabulary(words, case_sensitive=True)
        numbers = _numbers(tree)
        forms = [number_forms(number, words, self._say or {}) for number in numbers.values()]
        for symbols in self._variants.following(tree, _follower(words, numbers, self._say or {}), attempts):
            for chosen in product(*forms):
                activity.check()
                for tokens in _tokens([symbols], dict(zip(numbers, chosen))):
                    lattice = self.lattice(tokens, vocabulary)
                    places = {0}
                    for word in words:
                        places = {a.end for a in lattice.arcs if a.start in places and a.terminal == word}
                    if not places.isdisjoint(lattice.ends):
                        return True
        return False


def _letters(text: str) -> str:
    """What no way of spelling changes: the letters, without case or accents."""
    return "".join(filter(str.isalpha, unicodedata.normalize("NFD", text.upper().casefold())))


def _follower(words: list[str], numbers: Container[str], say: SpokenForms) -> Follow:
    """It lets through the symbols whose letters are those of the words. A number may be said with any."""
    letters = _letters("".join(words))

    def follow(places: frozenset[int], symbol: orthography.Symbol) -> frozenset[int]:
        if isinstance(symbol, core.Mark) or not places:
            return places
        if isinstance(symbol, str) and symbol in numbers:
            return frozenset(range(min(places), len(letters) + 1))
        if isinstance(symbol, str):
            part = _letters("".join(word for own in symbol.split() for word in _said(own, say)))
            return frozenset(place + len(part) for place in places if letters.startswith(part, place))
        forms = [symbol.default, *(form for _, form in symbol.forms)]
        texts = ([part.text if isinstance(part, core.Token) else part for part in form] for form in forms)
        return frozenset().union(*(reduce(follow, text, places) for text in texts))

    return follow


def _said(token: str, say: SpokenForms) -> Sequence[str]:
    given = given_words(token, say)
    return [token] if given is None else given


def _numbers(tree: Tree) -> dict[str, int | float]:
    """By the text that they have among the tree's symbols."""
    return {str(value): value for value in _literals(tree) if isinstance(value, int | float)}


def _tokens(variants: Iterable[Sequence[orthography.Symbol]], forms: Mapping[str, str]) -> Iterator[Tokens]:
    """The tokens of each variant that has any. A number has its form, as characters bound together."""
    for tokens in map(orthography.resolved, variants):
        if tokens is not None:
            runs = (_bound(forms[t]) if isinstance(t, str) and t in forms else [t] for t in tokens)
            yield list(chain.from_iterable(runs))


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
