"""One parse of a sentence: the rules that it uses, or its GF tree."""

import unicodedata
from collections import Counter
from collections.abc import Callable, Iterator
from functools import cache
from typing import TypeVar

from ...grammars.regulus import Grammar
from ...grammars.trees import Tree
from ...runtime.parsing.decoding import as_tree
from ...runtime.parsing.forest import Choice, Derivation, Empties, Forest, is_empty
from ...runtime.parsing.lattice import Lattice, words_of
from ...runtime.parsing.leniency import SPOKEN, Leniency
from ...runtime.parsing.merging import Merger
from ...runtime.parsing.readings import Reader
from ...runtime.parsing.recogniser import Recogniser
from ...runtime.parsing.smallest import Search, Way

T = TypeVar("T")

_NEARLY_WRITTEN = Leniency(any_case=True, prefers_capitals=False)


def rules_used(recogniser: Recogniser, lattice: Lattice) -> Counter[int] | None:
    """How often the smallest derivation uses each rule, by number. Among equals, earlier rules win."""
    with recogniser.turn():
        forest = recogniser.forest(lattice)
        return Counter(_smallest_derivation(forest)) if forest.roots else None


def _phrases(forest: Forest, derivation: Derivation) -> tuple[Choice, ...]:
    return tuple(choice for choice in derivation.daughters if min(choice) not in forest.arcs)


def _smallest_derivation(forest: Forest) -> list[int]:
    def ways(goal: Choice) -> Iterator[Way[Choice]]:
        for derivation in forest.derivations(goal):
            yield Way(1, f"{derivation.rule:09}", derivation.rule, _phrases(forest, derivation))

    def build(rule: int, parts: tuple[list[int], ...]) -> list[int]:
        return [rule, *(number for part in parts for number in part)]

    return next(Search(ways, build, forest.budget).solutions(forest.roots)).value


class CorpusParser:
    """Takes sentences that are written or spoken. The stricter readings are quicker, and are tried first."""

    def __init__(self, grammar: Grammar) -> None:
        self._grammar = grammar
        self._recogniser = cache(lambda leniency: Recogniser(grammar, leniency))
        self._reader = cache(lambda recogniser: Reader(recogniser.grammar, prefers_capitals=False))

    def rules(self, sentence: str) -> set[int] | None:
        """The numbers of the smallest derivation's rules."""
        found = self._first(sentence, lambda _, forest: _smallest_derivation(forest))
        # The parser's own rules come after the grammar's.
        return None if found is None else {number for number in found if number < len(self._grammar.rules)}

    def tree(self, sentence: str) -> Tree | None:
        """A small tree, if the grammar is an unspelled conversion."""
        return self._first(sentence, self._tree)

    def _first(self, sentence: str, read: Callable[[Recogniser, Forest], T | None]) -> T | None:
        marks = "".join(c for c in set(sentence) if unicodedata.category(c)[0] == "P")
        bare = " ".join(word.strip(marks) for word in sentence.split())
        for leniency, text in dict.fromkeys(
            [(_NEARLY_WRITTEN, sentence), (SPOKEN, sentence), (SPOKEN, bare)]
        ):
            recogniser = self._recogniser(leniency)
            with recogniser.turn():
                forest = recogniser.forest(recogniser.vocabulary.lattice(words_of(text)))
                if forest.roots and (found := read(recogniser, forest)) is not None:
                    return found
        return None

    def _tree(self, recogniser: Recogniser, forest: Forest) -> Tree | None:
        """In a resource grammar nearly any function can give an empty field, and merging them all is slow.

        So the first try has only the functions that cover words and those of the smallest derivation.
        """
        likely = {forest.rules[n].function for n in (*_smallest_derivation(forest), *_covering_words(forest))}
        categories = recogniser.grammar.categories

        def allows(number: int) -> bool:
            rule = forest.rules[number]
            return rule.function in likely or categories[rule.head.category].helper or not any(rule.daughters)

        for part in (_Part(forest, allows), forest):
            for solution in Merger(self._reader(recogniser), part).trees():
                return as_tree(solution.value)
        return None


def _covering_words(forest: Forest) -> Iterator[int]:
    waiting, seen = [forest.roots], {forest.roots}
    for choice in waiting:
        for derivation in forest.derivations(choice):
            yield derivation.rule
            new = {phrase for phrase in _phrases(forest, derivation) if not is_empty(phrase)} - seen
            seen |= new
            waiting += new


class _Part(Forest):
    """A forest with only some of its rules."""

    def __init__(self, whole: Forest, allows: Callable[[int], bool]) -> None:
        super().__init__(whole.rules, whole.roots, {}, whole.arcs, Empties())
        self._whole, self._allows = whole, cache(allows)

    def derivations(self, choice: Choice) -> list[Derivation]:
        return [derivation for derivation in self._whole.derivations(choice) if self._allows(derivation.rule)]
