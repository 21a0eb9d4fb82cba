"""A corpus to learn from, and what is said of its sentences that have no parse."""

import os
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Generic, TypeVar

from ...support import activity, files
from ...support.errors import InputError, LimitError, Place

T = TypeVar("T")

_MOST_NAMED = 50


@dataclass(frozen=True, slots=True)
class Corpus:
    """`lines` are the sentences with their line numbers. `file` is empty if they came from no file."""

    file: str
    lines: tuple[tuple[int, str], ...]

    def place(self, line: int | None = None) -> Place:
        return Place(self.file or "the corpus", line)


def read_corpus(given: files.FilePath | Sequence[str], warn: Callable[[str], None]) -> Corpus:
    """The sentences of a file that has one a line, or of a list."""
    if isinstance(given, str | os.PathLike):
        file, texts = os.fspath(given), files.read_text(given, warn).split("\n")
    else:
        file, texts = "", list(given)
    lines = ((number, " ".join(text.split())) for number, text in enumerate(texts, 1))
    corpus = Corpus(file, tuple(line for line in lines if line[1]))
    if not corpus.lines:
        raise InputError("has no sentence, so there is nothing to learn from", corpus.place())
    return corpus


class Analyses(Generic[T]):
    """What `analyse` finds for each distinct sentence. It gives None for one that has no parse.

    `parsed` is the corpus without those, `unparsed` are their texts, and `warnings` name them.
    """

    def __init__(self, corpus: Corpus, analyse: Callable[[str], T | None]) -> None:
        self.found: dict[str, T] = {}
        causes: dict[str, tuple[int, str]] = {}
        for number, sentence in corpus.lines:
            if sentence in self.found or sentence in causes:
                continue
            activity.step("parsing the corpus", sentence)
            try:
                if (analysis := analyse(sentence)) is None:
                    causes[sentence] = number, "no parse"
                else:
                    self.found[sentence] = analysis
            except LimitError as error:
                activity.check()
                causes[sentence] = number, error.cause
        if not self.found:
            sentence, (number, cause) = next(iter(causes.items()))
            raise InputError(
                "no sentence has a parse, so there is nothing to learn from; "
                f"the first is {sentence!r} ({cause}), and `gf2regulus parse` shows where it fails",
                corpus.place(number),
            )
        self.parsed = replace(corpus, lines=tuple(line for line in corpus.lines if line[1] in self.found))
        self.unparsed = tuple(causes)
        self.warnings = tuple(
            f"{corpus.place(number)}: {cause}, so nothing is learnt from: {sentence}"
            for sentence, (number, cause) in list(causes.items())[:_MOST_NAMED]
        )
        if (more := len(causes) - _MOST_NAMED) > 0:
            self.warnings += (f"{corpus.place()}: {more} more of its sentences have no parse",)

    def counted(self) -> Iterator[tuple[T, int]]:
        """Each analysis, with how often the corpus has its sentence."""
        times = Counter(sentence for _, sentence in self.parsed.lines)
        return ((self.found[sentence], count) for sentence, count in times.items())
