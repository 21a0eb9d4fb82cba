"""The rows of one grammar. Each is made in a process of its own, and judged here on the same sentences."""

import math
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import closing
from dataclasses import replace
from typing import NamedTuple

from ...compilation.methods import known_features
from ...compilation.pipeline import Passes
from ...compilation.policy import Corpus, passes_for
from ...grammars import core, regulus
from ...grammars.literals import with_literals
from ...runtime.parsing.parser import Parser
from ...support import activity
from ...support.errors import Error, InputError, LimitError
from ...support.files import Warn
from .gf_export import GfTrial
from .limits import MEGABYTE, Limited, OutOfMemory, OutOfTime, cpu_seconds
from .plan import Plan
from .rows import Row
from .scoring import share
from .source import Source
from .trials import Hearing, Trial, Words

EXAMPLES = 10
LONGEST_SAMPLE = 20

Steps = Iterator[tuple[str, Row]]
"""Each step's name as it begins, with the row so far."""


class Trained(NamedTuple):
    """What makes the rules that our rows compile, and the corpus that their weights come from."""

    rules: Callable[[bool | None], regulus.Grammar]
    corpus: Corpus | None


class Subject(NamedTuple):
    """A grammar has `terms` if it is GF. The functions make its rules and its parser for speech.

    Each of `ties` has rows, and is what the rules are asked for with. A Regulus grammar has just None.
    """

    file: str
    terms: core.Grammar | None
    ties: Sequence[bool | None]
    rules: Callable[[bool | None], regulus.Grammar]
    parser: Callable[[Sequence[str]], Parser]
    train: Callable[[Warn], Trained]


def stopped(row: Row, error: Error, step: str) -> Row:
    statuses = {OutOfTime: "timeout", OutOfMemory: "memory", LimitError: "limit", Error: "error"}
    status = next(status for kind, status in statuses.items() if isinstance(error, kind))
    return replace(row, status=status, error=f"while {step}: {error}")


def prepared(
    plan: Plan, subject: Subject, name: str, seconds: float | None, warnings: list[str]
) -> Iterable[Row]:
    """The rows are measured only as they are drawn, so that a fault in any grammar shows before that work."""

    def warn(warning: str) -> None:
        warnings.append(f"{name}: {warning}")

    file, terms, ties, rules_of, parser_of, train = subject
    if not (rows := plan.blank_rows(name, terms is not None, ties)):
        return []
    if plan.gf and not terms:
        warn("GF does not read Regulus grammars, so it has no row")
    try:
        with plan.limits.here():
            # Where the rows are specialised, the whole grammar is only a judge, and needs no ties.
            for tie in [False] if plan.specialised or not ties else ties:
                began = cpu_seconds()
                rules, unfilled = with_literals(rules_of(tie), plan.literals)
                spent = None if seconds is None else round(seconds + cpu_seconds() - began, 3)
                rows = [
                    replace(r, reading_seconds=spent) if r.tie in (tie, None) or r.specialised else r
                    for r in rows
                ]
            known_features(rules, plan.ignored_features)
            source = Source(file, rules, terms, parser_of(plan.literals))
        with plan.limits.here():
            trained = train(warn)
        for warning in unfilled:
            warn(warning)
        return Bench(plan, source, trained, passes_for("jsgf", terms is not None), warn).measured(rows)
    except LimitError as error:
        return [stopped(row, error, "preparing the source grammar") for row in rows]


class Bench:
    """The test sentences and the utterances are made at once. `passes` are the usual ones for the source."""

    def __init__(self, plan: Plan, source: Source, trained: Trained, passes: Passes, warn: Warn) -> None:
        self._plan, self._source, self._passes, self._warn = plan, source, passes, warn
        self._trained = trained
        with plan.limits.here():
            if plan.corpus is None:
                self._sentences = source.generated(plan.count, plan.seed, plan.literals)
            else:
                self._sentences = [source.spelled(line) for line in plan.corpus]
        with plan.limits.here():
            verdicts = list(map(source.decide, self._sentences))
            if None in verdicts:
                warn(f"{verdicts.count(None)} of the {len(verdicts)} test sentences are undecided")
            elif not any(verdicts):
                warn("none of the test sentences is in the grammar, so parses are not counted")
        if plan.training:
            trained_on = {source.spelled(text) for _, text in plan.training.lines}
            if seen := sum(words in trained_on for words in self._sentences):
                warn(f"{seen} of the {len(self._sentences)} test sentences are also trained on")
        speech = plan.speech
        self._dictation = speech.dictation(source, self._sentences, plan.seed, warn) if speech else None
        self._hearings: dict[bytes, Hearing] = {}  # by the network's digest, so that each listens once

    def measured(self, rows: Iterable[Row]) -> Iterator[Row]:
        missing: set[str] = set()
        for row in map(self._measured, rows):
            missing.update(row.missing_words)
            yield row
        if self._plan.speech:
            for warning in self._plan.speech.pronouncer.lexicon(missing).warnings():
                self._warn(warning)

    def _measured(self, row: Row) -> Row:
        """The row with every figure up to the first step that fails."""
        step = "converting"
        try:
            with self._plan.limits.here():
                rules = with_literals(self._trained.rules(row.tie), self._plan.literals)[0]
            step, trial = "starting", self._plan.trial(row, self._source, rules, self._passes)
            with closing(Limited(trial, self._plan.limits)) as process:
                for step, known in self._steps(row, trial, process):
                    row = known
                    activity.step(step, f"{row.grammar} {row.method}")
        except Error as error:
            activity.check()
            return stopped(row, error, step)
        return row

    def _steps(self, row: Row, trial: Trial, process: Limited[Trial]) -> Steps:
        if isinstance(trial, GfTrial):
            yield "reading", (row := replace(row, reading_seconds=None))
            row = replace(row, reading_seconds=round(process.call(GfTrial.read), 3))  # type: ignore[arg-type]
        yield "compiling", row
        seconds = process.call(type(trial).compile)
        row = replace(row, seconds=round(seconds, 3), peak_megabytes=round(process.peak / MEGABYTE, 1))
        yield "measuring", row
        size, notices = process.call(type(trial).describe)
        row = replace(row, nonterminals=size.categories, rules=size.rules, size=size.symbols, notices=notices)
        yield "counting parses", row
        row = self._with_parses(row, process)
        yield "judging samples", row
        row = self._with_overgeneration(row, process)
        yield "done", row
        yield from self._recognition_steps(row, process)

    def _recognition_steps(self, row: Row, process: Limited[Trial]) -> Steps:
        if not (dictation := self._dictation):
            return
        speech, kind = dictation.speech, dictation.speech.network
        yield "preparing the recogniser", row
        words = process.call(Trial.vocabulary, kind) + [word for said in dictation.said for word in said]
        lexicon = speech.pronouncer.lexicon(words)
        row = replace(row, missing_words=lexicon.missing, guesses=lexicon.guesses)
        yield "making the network", row
        if not dictation.said:
            raise InputError("no test sentence is in the grammar and can be pronounced")
        network, notices = process.call(Trial.prepare, lexicon.ways, kind, self._trained.corpus)
        yield "recognising", (row := replace(row, recogniser_notices=notices))
        first = next(iter(self._hearings.values()), None)
        if network not in self._hearings:
            self._hearings[network] = process.call(Trial.listen, dictation.sounds, speech.strictness)
        with self._plan.limits.here():
            row = dictation.marked(row, self._hearings[network], first)
        yield "done", row

    def _with_parses(self, row: Row, process: Limited[Trial]) -> Row:
        if not self._sentences:
            return replace(row, sentences=0)
        has = self._source.has
        counts = process.call(
            Trial.count, {words: bool(self._source.terms) and has(words) for words in self._sentences}
        )
        parses = [counts[words] for words in self._sentences if counts[words] and has(words)]
        decided = [found for found in map(self._source.decide, self._sentences) if found is not None]
        return replace(
            row,
            sentences=len(self._sentences),
            undecided_sentences=len(self._sentences) - len(decided),
            source_coverage=share(decided)[0],
            coverage=sum(bool(counts[words]) for words in self._sentences) / len(self._sentences),
            lost=_examples(words for words in self._sentences if has(words) and not counts[words]),
            ambiguity=_mean(parses) if parses else None,
        )

    def _with_overgeneration(self, row: Row, process: Limited[Trial]) -> Row:
        lengths = [len(words) for words in self._sentences if words and self._source.has(words)]
        longest = max(min(lengths), min(max(lengths), LONGEST_SAMPLE)) if lengths else LONGEST_SAMPLE
        samples = process.call(Trial.sample, self._plan.count, longest, row.seed)
        with self._plan.limits.here():
            verdicts = list(map(self._source.decide, samples))
        rate, interval = share([not verdict for verdict in verdicts if verdict is not None])
        return replace(
            row,
            samples=len(samples),
            undecided_samples=verdicts.count(None),
            overgeneration=rate,
            overgeneration_interval=interval,
            overgenerated=_examples(words for words, verdict in zip(samples, verdicts) if verdict is False),
        )


def _mean(counts: Sequence[int | float]) -> float:
    """A mean too large for a float is the largest one, so that infinity keeps its meaning."""
    if math.inf in counts:
        return math.inf
    return min(sum(counts), int(sys.float_info.max) * len(counts)) / len(counts)


def _examples(sentences: Iterable[Words]) -> tuple[str, ...]:
    """The shortest few."""
    return tuple(" ".join(words) for words in sorted(set(sentences), key=lambda w: (len(w), w))[:EXAMPLES])
