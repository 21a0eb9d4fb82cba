"""What happens in a row's own process: a grammar is compiled, then measured, then listened for."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from itertools import islice
from typing import NamedTuple

from ...compilation.methods import Method, to_cfg
from ...compilation.pipeline import Passes, Size, run_passes, size_of
from ...compilation.policy import Corpus
from ...grammars.cfg import Cfg
from ...grammars.regulus import Grammar
from ...speech.network import Network, for_listening, network_of
from ...speech.recogniser import Recogniser
from ...support.errors import InputError
from .counting import ParseCounter
from .limits import cpu_seconds
from .sampling import random_sentences

Words = tuple[str, ...]


class Hearing(NamedTuple):
    """The words for each sound, the CPU seconds of the search, and how many sounds were refused."""

    sentences: list[Words]
    seconds: float
    refusals: int


class Trial(ABC):
    """The steps are called in the order in which they stand here."""

    unspelled: Cfg
    result: Cfg
    _audible: Cfg
    _network: Network

    def __init__(self, passes: Passes) -> None:
        self.passes = passes

    @abstractmethod
    def compile(self) -> float:
        """Do the work that the row is about, and return its CPU seconds."""

    def describe(self) -> tuple[Size, tuple[str, ...]]:
        """The size of `result`, and its notices."""
        return size_of(self.result), self.result.notices

    def count(self, sentences: Mapping[Words, bool]) -> dict[Words, int | float]:
        """The parses of each sentence. Where it is marked true, its words may be in parts in the grammar."""
        counter = ParseCounter(self.result)
        return {
            words: counter.count(words) or (counter.count_in_parts(words) if divisible else 0)
            for words, divisible in sentences.items()
        }

    def sample(self, count: int, longest: int, seed: int) -> list[Words]:
        return list(islice(random_sentences(self.result, longest, seed), count))

    def vocabulary(self, kind: str) -> list[str]:
        """Make the grammar for that kind of network, and return its words."""
        self._audible = run_passes(self.unspelled, for_listening(self.passes, kind))[0]
        return self._audible.words()

    def prepare(
        self, ways: Mapping[str, tuple[str, ...]], kind: str, corpus: Corpus | None
    ) -> tuple[bytes, tuple[str, ...]]:
        """Make the network, and return its digest and the notices that `result` does not have."""
        self._network = network_of(self._audible, ways, kind, corpus, self.passes.say)
        notices = [notice for notice in self._audible.notices if notice not in self.result.notices]
        return self._network.digest(), (*notices, *self._network.warnings)

    def listen(self, sounds: Sequence[bytes], strictness: float) -> Hearing:
        recogniser = Recogniser(self._network, strictness)
        began = cpu_seconds()
        heard = [recogniser.hear(sound) for sound in sounds]
        return Hearing([h.words for h in heard], cpu_seconds() - began, sum(bool(h.refused) for h in heard))


class MethodTrial(Trial):
    """One of our methods, and the passes after it."""

    def __init__(self, rules: Grammar, method: Method, ignored: Sequence[str], passes: Passes) -> None:
        super().__init__(passes)
        self._rules, self._method, self._ignored = rules, method, ignored

    def compile(self) -> float:
        began, passes = cpu_seconds(), self.passes
        self.unspelled = to_cfg(
            self._rules,
            self._method,
            ignore_features=self._ignored,
            max_rules=passes.max_rules,
            trees=passes.trees,
        )
        self.result = run_passes(self.unspelled, passes)[0]
        if not self.result.productions:
            raise InputError("the grammar has no sentence")
        return cpu_seconds() - began
