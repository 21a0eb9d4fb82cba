"""Holding a written Regulus grammar against the GF grammar that it came from, in both directions."""

from collections import Counter
from collections.abc import Iterator, Sequence, Set
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import chain, islice

from ...grammars import core, orthography
from ...grammars.regulus import Grammar, Sem, Slot
from ...grammars.trees import Tree
from ...runtime.generation.derivations import Generator
from ...runtime.parsing.leniency import Leniency
from ...runtime.parsing.parser import Parser
from ...runtime.parsing.recogniser import Recogniser
from ...support import activity
from ...support.errors import LimitError
from .fitting import fits, spelled_lattice
from .judging import Judge

LONGEST_SENTENCE = 40
"""A generated sentence of more words is passed over."""

_TESTED_VARIANTS = 8
_DRAWS = 5  # for each sentence that is wanted, as some are repeats or too long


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


@dataclass(frozen=True, slots=True)
class Verification:
    """What `verify` found. It is true if nothing is lost, and nothing is extra where the report said `exact`.

    `lost` are among the `tested` sentences of the GF grammar, and `extra` among those `sampled` from the
    Regulus file. Both have the shortest first. `language` is the conversion's, and `warnings` add to its
    warnings each sentence that could not be tested.
    """

    language: str
    tested: int
    lost: tuple[Lost, ...]
    sampled: int
    extra: tuple[Extra, ...]
    warnings: tuple[str, ...] = ()

    def __bool__(self) -> bool:
        return not self.lost and not (self.exact and self.extra)

    @property
    def exact(self) -> bool:
        return self.language == "exact"

    @property
    def overgeneration(self) -> float:
        """The share of the sampled sentences that GF does not have."""
        return len(self.extra) / self.sampled if self.sampled else 0.0

    @property
    def blamed(self) -> dict[str, int]:
        """For each approximated function, the number of extra sentences that use it, from the most down."""
        return dict(Counter(sorted(name for extra in self.extra for name in extra.functions)).most_common())


class Verifier:
    """`written` was read from the file, whose words are `spoken` or not.

    A sentence that takes the parser past a limit is not counted, and `undecided` has it with the cause.
    """

    def __init__(self, terms: core.Grammar, written: Grammar, spoken: bool) -> None:
        self._judge = Judge(terms, spoken)
        self._written = written
        self._spoken = spoken
        self.undecided: dict[str, str] = {}

    @contextmanager
    def _trying(self, stage: str, sentence: str) -> Iterator[None]:
        activity.step(stage, sentence)
        try:
            yield
        except LimitError as error:
            activity.check()
            self.undecided[sentence] = error.cause

    def verdict(
        self, language: str, trips: list[Lost | None], samples: list[Extra | None], warnings: list[str]
    ) -> Verification:
        warnings = warnings + [f'not tested: "{text}": {cause}' for text, cause in self.undecided.items()]
        lost, extra = sorted(filter(None, trips), key=_brevity), sorted(filter(None, samples), key=_brevity)
        return Verification(language, len(trips), tuple(lost), len(samples), tuple(extra), tuple(warnings))

    def round_trips(
        self, count: int, seed: int, depth: int | None, literals: Sequence[str]
    ) -> Iterator[Lost | None]:
        """The loss of each sentence of `count` random trees, and of as many that each show one function."""
        recogniser = Recogniser(self._written, Leniency())
        covering = self._judge.covering_trees(count, seed, literals) if depth is None else ()
        drawn = islice(self._judge.random_trees(count * _DRAWS, seed, depth, literals), count)
        for tree in dict.fromkeys(chain(covering, drawn)):
            for tokens in islice(self._judge.sentences(tree), _TESTED_VARIANTS):
                if sum(isinstance(token, str) for token in tokens) <= LONGEST_SENTENCE:
                    sentence = " ".join(orthography.written_words(tokens))
                    with self._trying("parsing generated sentences", sentence), recogniser.turn():
                        lattice = spelled_lattice(tokens, recogniser.vocabulary, self._spoken)
                        forest = recogniser.forest(lattice)
                        yield None if fits(forest, tree) else Lost(sentence, tree, derived=bool(forest.roots))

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
                with self._trying("judging generated sentences", sentence):
                    blamed = tuple(sorted(approximated & set(_names(derivation.sem))))
                    yield None if self._judge.has(words, parser, derivation.sem) else Extra(sentence, blamed)
            if len(seen) == count:
                return


def _names(value: Sem) -> Iterator[str]:
    if isinstance(value, str):
        yield value
    elif isinstance(value, Slot | tuple):
        for part in value if isinstance(value, tuple) else [value.value]:
            yield from _names(part)


def _brevity(example: Lost | Extra) -> tuple[int, str]:
    return len(example.sentence), example.sentence
