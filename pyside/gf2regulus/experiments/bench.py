"""The rows of one grammar. Each is made in a process of its own, and judged here on the same sentences."""

from __future__ import annotations

import math
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from .. import activity
from ..errors import Error, InputError, LimitError
from .gf_export import GfTrial
from .limits import MEGABYTE, Limited, Limits, OutOfMemory, OutOfTime
from .rows import Row
from .scoring import share
from .source import Source
from .trials import Trial, Words

if TYPE_CHECKING:
    from .listening import Dictation

EXAMPLES = 10
LONGEST_SAMPLE = 20


def stopped(row: Row, error: Error, step: str) -> Row:
    statuses = {OutOfTime: "timeout", OutOfMemory: "memory", LimitError: "limit", Error: "error"}
    status = next(status for kind, status in statuses.items() if isinstance(error, kind))
    return replace(row, status=status, error=f"while {step}: {error}")


@dataclass(frozen=True, slots=True)
class Bench:
    """`sentences` are the test sentences. Each row is judged on a number of `samples` of its own too."""

    source: Source
    sentences: Sequence[Words]
    samples: int
    limits: Limits
    dictation: Dictation | None

    def measured(self, row: Row, trial: Trial) -> Row:
        """The row with every figure up to the first step that fails."""
        step = "starting"
        try:
            with closing(Limited(trial, self.limits)) as process:
                for step, known in self._steps(row, trial, process):
                    row = known
                    activity.step(step, f"{row.grammar} {row.method}")
        except Error as error:
            activity.check()
            return stopped(row, error, step)
        return row

    def _steps(self, row: Row, trial: Trial, process: Limited[Trial]) -> Iterator[tuple[str, Row]]:
        """Each step's name as it begins, with the row so far."""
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
        if dictation := self.dictation:
            from .recogniser import missing_words

            yield "preparing the recogniser", row
            speech = dictation.speech
            words = process.call(Trial.vocabulary, speech.network) + [w for s in dictation.said for w in s]
            row = replace(row, missing_words=missing_words(words, speech.dictionary))
            yield "recognising", row
            if not any(dictation.said):
                raise InputError("no test sentence is both in the grammar and in the US English dictionary")
            hearing = process.call(Trial.listen, dictation.sounds, speech.dictionary, speech.network)
            with self.limits.here():
                row = dictation.marked(row, hearing)
        yield "done", row

    def _with_parses(self, row: Row, process: Limited[Trial]) -> Row:
        if not self.sentences:
            return replace(row, sentences=0)
        has = self.source.has
        counts = process.call(
            Trial.count, {words: self.source.is_gf and has(words) for words in self.sentences}
        )
        parses = [counts[words] for words in self.sentences if counts[words] and has(words)]
        return replace(
            row,
            sentences=len(self.sentences),
            source_coverage=sum(map(has, self.sentences)) / len(self.sentences),
            coverage=sum(bool(counts[words]) for words in self.sentences) / len(self.sentences),
            lost=_examples(words for words in self.sentences if has(words) and not counts[words]),
            ambiguity=_mean(parses) if parses else None,
        )

    def _with_overgeneration(self, row: Row, process: Limited[Trial]) -> Row:
        lengths = [len(words) for words in self.sentences if words and self.source.has(words)]
        longest = max(min(lengths), min(max(lengths), LONGEST_SAMPLE)) if lengths else LONGEST_SAMPLE
        samples = process.call(Trial.sample, self.samples, longest, row.seed)
        with self.limits.here():
            are_extra = [not self.source.has(words) for words in samples]
        rate, interval = share(are_extra)
        return replace(
            row,
            samples=len(samples),
            overgeneration=rate,
            overgeneration_interval=interval,
            overgenerated=_examples(words for words, is_extra in zip(samples, are_extra) if is_extra),
        )


def _mean(counts: Sequence[int | float]) -> float:
    """A mean too large for a float is the largest one, so that infinity keeps its meaning."""
    if math.inf in counts:
        return math.inf
    return min(sum(counts), int(sys.float_info.max) * len(counts)) / len(counts)


def _examples(sentences: Iterable[Words]) -> tuple[str, ...]:
    """The shortest few."""
    return tuple(" ".join(words) for words in sorted(set(sentences), key=lambda w: (len(w), w))[:EXAMPLES])
