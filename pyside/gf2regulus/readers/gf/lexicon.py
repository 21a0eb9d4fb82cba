"""The words of one category in a large module, as paradigms and tokens. The cache keeps the tokens.

Once it has them, one word of each paradigm is evaluated, and the others only get their tokens.
"""

from collections.abc import Sequence

from ...grammars import core
from ...grammars.paradigms import Paradigm, Paradigms, Tokens
from .cache import Cache, code_digest

FEWEST_WORDS = 300
"""Of one category in one module. Fewer are not worth an entry in the cache."""


class Lexicon:
    """`sources` stand for all that the words' linearisations are made from."""

    def __init__(self, cache: Cache, sources: Sequence[object], paradigms: Paradigms) -> None:
        self._cache = cache
        self._key = f"words {code_digest()} {sources!a}"
        self._paradigms = paradigms
        self._words: dict[str, tuple[str, Tokens]] = cache.read_data(self._key) or {}
        """Each word with the first word of its paradigm, and its tokens."""
        self._stored = len(self._words)
        self._evaluated: dict[str, Paradigm] = {}
        self._names: dict[Paradigm, str] = {}

    def known(self, name: str, signature: core.Signature) -> core.Function | None:
        """The word, if it needs no evaluating."""
        if (entry := self._words.get(name)) and (paradigm := self._evaluated.get(entry[0])):
            return core.Function(name, signature, paradigm.lin, None, None, paradigm, entry[1])
        return None

    def learnt(self, word: core.Function) -> core.Function:
        """A word that was evaluated, as `known` would give it."""
        if word.condition or word.approximation:
            return word
        paradigm, tokens = self._paradigms.of(word.lin)
        if word.name not in self._words:
            self._words[word.name] = self._names.get(paradigm, word.name), tokens
        first = self._names[paradigm] = self._words[word.name][0]
        self._evaluated[first] = paradigm
        return core.Function(word.name, word.signature, paradigm.lin, None, None, paradigm, tokens)

    def save(self) -> None:
        if len(self._words) > self._stored:
            self._cache.write_data(self._key, self._words)
