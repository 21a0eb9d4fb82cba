"""The grammar that the rows are held against. Its sentences are spelled as a recogniser would write them."""

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import islice

from ...grammars import core, regulus
from ...grammars.words import is_punctuation, spell
from ...runtime.generation.derivations import Generator
from ...runtime.parsing.lattice import words_of
from ...runtime.parsing.parser import Parser
from ...support import activity
from ..verification.judging import Judge
from .trials import Words

LONGEST_GENERATED = 25
MOST_READINGS = 200
_DRAWS = 10  # for each sentence that is wanted, as some are repeats or too long


class Source:
    """`terms` are there if `rules` came from a GF grammar. The `parser` then takes spoken words."""

    def __init__(self, file: str, rules: regulus.Grammar, terms: core.Grammar | None, parser: Parser) -> None:
        self.file, self.rules, self.terms = file, rules, terms
        self._judge = Judge(terms, spoken=True) if terms else None
        self._parser = parser
        self._words = {
            s.lower() if terms else s for rule in rules.rules for s in rule.body if isinstance(s, str)
        }
        self.has = cache(self._has)
        self.readings = cache(self._readings)

    def spelled(self, text: str) -> Words:
        """A word that the grammar lacks loses its capitals, and then the punctuation around it."""
        found = []
        for word in words_of(text):
            forms = [word, word.lower()]
            while forms[-1] and is_punctuation(forms[-1][-1]):
                forms += [form[:-1] for form in forms[-2:]]
            while forms[-1] and is_punctuation(forms[-1][0]):
                forms += [form[1:] for form in forms[-2:]]
            found.append(next((form for form in forms if form in self._words), forms[-1]))
        return tuple(word for word in found if word and not (self.terms and is_punctuation(word)))

    def generated(self, count: int, seed: int, literals: Sequence[str]) -> list[Words]:
        """Up to `count` different sentences."""
        found: dict[Words, None] = {}
        for words in islice(self._draws(count * _DRAWS, seed, literals), count * _DRAWS):
            activity.check()
            if 0 < len(words) <= LONGEST_GENERATED:
                found[words] = None
            if len(found) == count:
                break
        return list(found)

    def _draws(self, count: int, seed: int, literals: Sequence[str]) -> Iterator[Words]:
        if self._judge:
            for tree in self._judge.random_trees(count, seed, None, literals):
                for tokens in islice(self._judge.sentences(tree), 1):
                    yield tuple(map(str, spell(tokens, spoken=True)[0]))
        else:
            for derivation in Generator(self.rules).random(seed):
                yield tuple(map(str, derivation.symbols))

    def _has(self, words: Words) -> bool:
        activity.step("judging", " ".join(words))
        if self._judge:
            return self._judge.has(list(words), self._parser)
        return self._parser.derives(" ".join(words))

    def _readings(self, words: Words) -> frozenset[object]:
        """The smallest trees, or a Regulus grammar's `sem` values."""
        activity.step("parsing", sentence := " ".join(words))
        find = self._parser.trees if self._judge else self._parser.sems
        found = find(sentence, MOST_READINGS, explain=False)
        return frozenset(found.trees or found.sems)
