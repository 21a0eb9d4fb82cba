"""What happens in a row's own process: a grammar is compiled, then measured, then listened for."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from itertools import islice
from typing import NamedTuple

from ..cfg.grammar import Cfg
from ..cfg.methods import Method, to_cfg
from ..cfg.pipeline import Passes, Size, run_passes, size_of
from ..errors import InputError
from ..regulus.grammar import Grammar
from .counting import ParseCounter
from .limits import cpu_seconds
from .sampling import random_sentences

Words = tuple[str, ...]


class Hearing(NamedTuple):
    """The words for each sound, and the CPU seconds of the search. `notices` are on its grammar."""

    sentences: list[Words]
    seconds: float
    notices: tuple[str, ...]


class Trial(ABC):
    """The steps are called in the order in which they stand here."""

    unspelled: Cfg
    result: Cfg
    _audible: Cfg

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

    def vocabulary(self, network: str) -> list[str]:
        """Make the recogniser's grammar, and return its words."""
        from .recogniser import for_listening

        self._audible = run_passes(self.unspelled, for_listening(self.passes, network))[0]
        return self._audible.words()

    def listen(self, sounds: Sequence[bytes], dictionary: Mapping[str, Words], network: str) -> Hearing:
        from .recogniser import Recogniser

        recogniser = Recogniser(self._audible, dictionary, network)
        began = cpu_seconds()
        sentences = [recogniser.hear(sound) for sound in sounds]
        notices = tuple(notice for notice in self._audible.notices if notice not in self.result.notices)
        return Hearing(sentences, cpu_seconds() - began, notices)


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
