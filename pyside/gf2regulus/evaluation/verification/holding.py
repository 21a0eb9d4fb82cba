"""Holding a written Regulus grammar against the GF grammar that it came from, in both directions."""

from collections import Counter, abc
from collections.abc import Iterator, Sequence, Set
from contextlib import closing, contextmanager
from dataclasses import dataclass
from itertools import chain, islice, zip_longest
from random import Random

from ...grammars import core, orthography
from ...grammars.regulus import Grammar, Sem, Slot
from ...grammars.trees import Tree
from ...runtime.generation.derivations import Generator
from ...runtime.parsing.leniency import Leniency
from ...runtime.parsing.parser import Parser
from ...runtime.parsing.recogniser import Recogniser
from ...support import activity
from ...support.errors import LimitError
from .fitting import fits
from .judging import Judge, Tokens, Undecided

LONGEST_SENTENCE = 40
"""A generated sentence of more words is left undecided."""

Iteration = abc.Generator[None, None, None]
"""Work that pauses after each sentence or tree."""

_TOO_LONG = f"a sentence of more than {LONGEST_SENTENCE} words is past the limit"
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
    """What `verify` found. It is true if it is neither `refuted` nor `inconclusive`.

    `lost` are among the `tested` sentences of the GF grammar, and `extra` among those `sampled` from the
    Regulus file. Both have the shortest first. The `undecided` sentences count in neither, and `warnings`
    add their causes to the conversion's warnings. `language` is the conversion's. `inconclusive` says why
    the test is too little to pass: the time ran out, or a direction has no decided sentence.
    """

    language: str
    tested: int
    lost: tuple[Lost, ...]
    sampled: int
    extra: tuple[Extra, ...]
    warnings: tuple[str, ...] = ()
    undecided: tuple[str, ...] = ()
    inconclusive: str | None = None

    def __bool__(self) -> bool:
        return not self.refuted and not self.inconclusive

    @property
    def refuted(self) -> bool:
        """Whether a sentence is lost, or one is extra although the report said `exact`."""
        return bool(self.lost or (self.exact and self.extra))

    @property
    def exact(self) -> bool:
        return self.language == "exact"

    @property
    def overgeneration(self) -> float | None:
        """The share of the sampled sentences that GF does not have, if any were sampled."""
        return len(self.extra) / self.sampled if self.sampled else None

    @property
    def blamed(self) -> dict[str, int]:
        """For each approximated function, the number of extra sentences that use it, from the most down."""
        return dict(Counter(sorted(name for extra in self.extra for name in extra.functions)).most_common())


@dataclass(frozen=True, slots=True)
class Plan:
    """How many sentences to try in each direction, and how to draw them."""

    count: int
    seed: int
    depth: int | None
    literals: Sequence[str]


class Verifier:
    """One test of `written`, which was read from the file and whose words are `spoken` or not.

    `parser` proposes GF trees for the file's sentences. The `approximated` functions may get the blame.
    """

    def __init__(
        self, terms: core.Grammar, written: Grammar, spoken: bool, parser: Parser, approximated: Set[str]
    ) -> None:
        self._judge = Judge(terms, spoken)
        self._written = written
        self._parser = parser
        self._approximated = approximated
        self._trips: list[Lost | None] = []
        self._samples: list[Extra | None] = []
        self._undecided: dict[str, str] = {}

    def verify(self, plan: Plan, language: str, warnings: Sequence[str]) -> Verification:
        """The directions take turns, so that both have figures if the time runs out."""
        try:
            with closing(self._round_trips(plan)) as trips, closing(self._judgements(plan)) as judgements:
                for _ in zip_longest(trips, judgements):
                    pass
            inconclusive = self._lack(plan)
        except LimitError as error:
            inconclusive = error.cause
        return Verification(
            language,
            len(self._trips),
            tuple(sorted(filter(None, self._trips), key=_brevity)),
            len(self._samples),
            tuple(sorted(filter(None, self._samples), key=_brevity)),
            (*warnings, *self._warnings()),
            tuple(self._undecided),
            inconclusive,
        )

    def _lack(self, plan: Plan) -> str | None:
        if self._trips and self._samples:
            return None
        causes = list(dict.fromkeys(self._undecided.values()))
        if not self._trips and not causes:
            causes = ["no random tree has a sentence" + f" at a depth of {plan.depth}" * bool(plan.depth)]
        if self._trips or self._samples:
            lack = f"no sentence of the {'Regulus file' if self._trips else 'GF grammar'} was tested"
        else:
            lack = "nothing was tested"
        return f"{lack}: {'; '.join(causes) or 'none was found'}"

    def _warnings(self) -> Iterator[str]:
        for sentence, cause in self._undecided.items():
            if cause != _TOO_LONG:
                yield f'not tested: "{sentence}": {cause}'
        if too_long := sum(cause == _TOO_LONG for cause in self._undecided.values()):
            yield f"not tested: {too_long} of the sentences: {_TOO_LONG}"

    @contextmanager
    def _trying(self, stage: str, sentence: str) -> Iterator[None]:
        activity.step(stage, sentence)
        try:
            yield
        except LimitError as error:
            activity.check()
            self._undecided[sentence] = error.cause

    def _round_trips(self, plan: Plan) -> Iteration:
        """Parse the sentences of random trees, and of as many that each show one function."""
        recogniser = Recogniser(self._written, Leniency())
        count, seed, random = plan.count, plan.seed, Random(plan.seed)
        covering = self._judge.covering_trees(count, seed, plan.literals) if plan.depth is None else ()
        drawn = islice(self._judge.random_trees(count * _DRAWS, seed, plan.depth, plan.literals), count)
        for tree in dict.fromkeys(chain(covering, drawn)):
            with self._trying("linearising random trees", str(tree)):
                for tokens in self._judge.some_sentences(tree, _TESTED_VARIANTS, random):
                    self._round_trip(recogniser, tree, tokens)
            yield

    def _round_trip(self, recogniser: Recogniser, tree: Tree, tokens: Tokens) -> None:
        sentence = " ".join(orthography.written_words(tokens))
        if sum(isinstance(token, str) for token in tokens) > LONGEST_SENTENCE:
            self._undecided[sentence] = _TOO_LONG
            return
        with self._trying("parsing generated sentences", sentence), recogniser.turn():
            forest = recogniser.forest(self._judge.lattice(tokens, recogniser.vocabulary))
            self._trips.append(None if fits(forest, tree) else Lost(sentence, tree, bool(forest.roots)))

    def _judgements(self, plan: Plan) -> Iteration:
        """Judge different random sentences of the file."""
        seen: set[str] = set()
        for derivation in islice(Generator(self._written).random(plan.seed), plan.count * _DRAWS):
            words = list(map(str, derivation.symbols))
            sentence = " ".join(words)
            if len(words) > LONGEST_SENTENCE:
                self._undecided[sentence] = _TOO_LONG
            elif sentence not in seen:
                seen.add(sentence)
                activity.step("judging generated sentences", sentence)
                answer = self._judge.decide(words, self._parser, derivation.sem)
                if isinstance(answer, Undecided):
                    self._undecided[sentence] = answer.cause
                else:
                    blamed = tuple(sorted(self._approximated & set(_names(derivation.sem))))
                    self._samples.append(None if answer else Extra(sentence, blamed))
                yield
            if len(seen) == plan.count:
                return


def _names(value: Sem) -> Iterator[str]:
    if isinstance(value, str):
        yield value
    elif isinstance(value, Slot | tuple):
        for part in value if isinstance(value, tuple) else [value.value]:
            yield from _names(part)


def _brevity(example: Lost | Extra) -> tuple[int, str]:
    return len(example.sentence), example.sentence
