"""The grammar that the rows are held against. Its sentences are spelled as a recogniser would write them."""

import re
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import islice

from ...grammars import core, regulus
from ...grammars.punctuation import is_punctuation, trimmed
from ...grammars.words import spell, spoken_words
from ...runtime.generation.derivations import Generator
from ...runtime.parsing.lattice import words_of
from ...runtime.parsing.parser import Parser
from ...runtime.parsing.shared_sems import SharedSemParser
from ...support import activity
from ...support.errors import LimitError
from ..verification.judging import Judge
from .trials import Words

LONGEST_GENERATED = 25
MOST_READINGS = 200
_DRAWS = 10  # for each sentence that is wanted, as some are repeats or too long
_PARTS = re.compile(r"[^\W\d_]+|.")


class Source:
    """`terms` are there if `rules` came from a GF grammar. The `parser` then takes spoken words."""

    def __init__(self, file: str, rules: regulus.Grammar, terms: core.Grammar | None, parser: Parser) -> None:
        self.file, self.rules, self.terms = file, rules, terms
        self._judge = Judge(terms, spoken=True) if terms else None
        self._parser = parser
        tokens = {symbol for rule in rules.rules for symbol in rule.body if isinstance(symbol, str)}
        self._words = {word for t in tokens for word in spoken_words([t], rules.say)} if terms else tokens
        self.decide = cache(self._decide)
        self.readings = cache(self._readings)

    def spelled(self, text: str) -> Words:
        """The spoken words of a GF grammar's sentence, or else the Regulus grammar's own."""
        if self.terms:
            return tuple(word for written in words_of(text) for word in self._spoken(written))
        return tuple(filter(None, map(self._own, words_of(text))))

    def _spoken(self, word: str) -> list[str]:
        """A word that the grammar lacks may be a number, or hold a bound sign that has words."""
        say = self.rules.say
        if word in self._words:
            return [word]
        whole = spoken_words([word], say)
        if self._words.issuperset(whole):
            return whole
        parts = _PARTS.findall(trimmed(word))
        return spoken_words(parts, say) if any(not p.isalpha() and p in say for p in parts) else whole

    def _own(self, word: str) -> str:
        """A word that the grammar lacks loses its capitals, and then the punctuation around it."""
        forms = [word, word.lower()]
        while forms[-1] and is_punctuation(forms[-1][-1]):
            forms += [form[:-1] for form in forms[-2:]]
        while forms[-1] and is_punctuation(forms[-1][0]):
            forms += [form[1:] for form in forms[-2:]]
        return next((form for form in forms if form in self._words), forms[-1])

    def generated(self, count: int, seed: int, literals: Sequence[str]) -> list[Words]:
        """Up to `count` different sentences."""
        shares_sems = isinstance(self._parser, SharedSemParser)  # which `rules` do not hold to one value
        found: dict[Words, None] = {}
        for words in islice(self._draws(count * _DRAWS, seed, literals), count * _DRAWS):
            activity.check()
            if 0 < len(words) <= LONGEST_GENERATED and (not shares_sems or self.has(words)):
                found[words] = None
            if len(found) == count:
                break
        return list(found)

    def _draws(self, count: int, seed: int, literals: Sequence[str]) -> Iterator[Words]:
        if self._judge:
            for tree in self._judge.random_trees(count, seed, None, literals):
                for tokens in islice(self._judge.sentences(tree), 1):
                    yield tuple(map(str, spell(tokens, spoken=True, say=self.rules.say)[0]))
        else:
            for derivation in Generator(self.rules).random(seed):
                yield tuple(map(str, derivation.symbols))

    def has(self, words: Words) -> bool:
        """Whether the source is known to have the sentence."""
        return self.decide(words) is True

    def _decide(self, words: Words) -> bool | None:
        """None if a limit stopped the judge. Only the time limit raises `LimitError`."""
        activity.step("judging", " ".join(words))
        if self._judge:
            verdict = self._judge.decide(list(words), self._parser)
            return verdict if isinstance(verdict, bool) else None
        try:
            return self._parser.derives(" ".join(words))
        except LimitError:
            activity.check()
            return None

    def _readings(self, words: Words) -> frozenset[object]:
        """The smallest trees, or a Regulus grammar's `sem` values."""
        activity.step("parsing", sentence := " ".join(words))
        find = self._parser.trees if self._judge else self._parser.sems
        found = find(sentence, MOST_READINGS, explain=False)
        return frozenset(found.trees or found.sems)
