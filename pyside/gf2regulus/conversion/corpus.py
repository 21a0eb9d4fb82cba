"""A user's sentences in the words of a converted grammar, which is how the toolkit must be given them."""

from collections.abc import Callable, Iterable, Iterator
from itertools import chain, islice, product
from typing import NamedTuple

from ..grammars.punctuation import is_unsaid
from ..grammars.regulus import Grammar
from ..support import activity
from ..support.errors import InputError

Words = tuple[str, ...]

_MOST_SPELLINGS = 64  # of a sentence, and of a word


class Corpus(NamedTuple):
    """The `sentences` that have a parse, and a warning for each that has none."""

    sentences: list[str]
    warnings: list[str]


def fitted(
    sentences: Iterable[str], grammar: Grammar, spoken: bool, derives: Callable[[str], bool]
) -> Corpus:
    """A sentence may be as it is written: `L'acqua?` is `l' acqua` if those are the grammar's words."""
    speller = _Speller(grammar, spoken)
    corpus = Corpus([], [])
    for sentence in filter(None, map(str.strip, sentences)):
        activity.step("parsing the corpus", sentence)
        if found := next(filter(derives, speller.spellings(sentence)), None):
            corpus.sentences.append(found)
        else:
            corpus.warnings.append(f"this corpus sentence has no parse, and is left out: {sentence}")
    if not corpus.sentences:
        raise InputError("no sentence of the corpus has a parse, so there is nothing to specialise with")
    return corpus


class _Speller:
    def __init__(self, grammar: Grammar, spoken: bool) -> None:
        self._spoken = spoken
        words = dict.fromkeys(s for rule in grammar.rules for s in rule.body if isinstance(s, str))
        self._pieces: dict[str, Words] = {word: (word,) for word in words}
        if spoken:
            self._pieces |= {
                token.lower(): tuple(map(str.lower, said)) for token, said in grammar.say.items()
            }
        self._longest = max(map(len, self._pieces), default=0)

    def spellings(self, sentence: str) -> Iterator[str]:
        texts = (
            [sentence.lower()]
            if self._spoken
            else dict.fromkeys([sentence, sentence[0].lower() + sentence[1:]])
        )
        for text in texts:
            for words in islice(product(*map(self._splittings, text.split())), _MOST_SPELLINGS):
                yield " ".join(chain(*words))

    def _splittings(self, word: str) -> list[Words]:
        """The ways to part `word` into the grammar's words, the fewest first. Speech skips punctuation."""
        ways: list[list[Words]] = [[()]]
        for end, character in enumerate(word, 1):
            found = [
                (*before, *self._pieces[word[start:end]])
                for start in range(max(0, end - self._longest), end)
                if word[start:end] in self._pieces
                for before in ways[start]
            ]
            if self._spoken and is_unsaid(character):
                found += ways[-1]
            ways.append(sorted(dict.fromkeys(found), key=len)[:_MOST_SPELLINGS])
        return ways[-1]
