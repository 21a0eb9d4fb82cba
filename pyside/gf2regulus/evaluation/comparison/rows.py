"""One row of a comparison: a grammar, a method and a choice of passes, with what was measured."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from .scoring import Interval


@dataclass(frozen=True, slots=True, kw_only=True)
class Row:
    """A figure that was not measured is `None`. Rates are from 0 to 1, and intervals are of 95%.

    `status` is ok, timeout, memory, limit (on rules or the like) or error, and `error` gives the cause. The
    figures from before that step stay. `ambiguity` is `math.inf` if a sentence has infinitely many parses.
    """

    grammar: str
    method: str
    compact: bool | None = None
    immediate_recursion: str | None = None
    left_recursion: str | None = None
    status: str = "ok"
    error: str | None = None

    reading_seconds: float | None = None
    seconds: float | None = None
    peak_megabytes: float | None = None
    nonterminals: int | None = None
    rules: int | None = None
    size: int | None = None
    notices: tuple[str, ...] = ()

    sentences: int | None = None
    source_coverage: float | None = None
    coverage: float | None = None
    lost: tuple[str, ...] = ()
    ambiguity: float | None = None
    samples: int | None = None
    overgeneration: float | None = None
    overgeneration_interval: Interval | None = None
    overgenerated: tuple[str, ...] = ()

    speech: str | None = None
    network: str | None = None
    utterances: int | None = None
    word_error_rate: float | None = None
    word_error_interval: Interval | None = None
    word_error_difference: float | None = None
    word_error_difference_interval: Interval | None = None
    sentence_error_rate: float | None = None
    sentence_error_interval: Interval | None = None
    sentence_error_difference: float | None = None
    sentence_error_difference_interval: Interval | None = None
    wrong_tree_rate: float | None = None
    wrong_tree_interval: Interval | None = None
    real_time_factor: float | None = None
    missing_words: tuple[str, ...] = ()
    recogniser_notices: tuple[str, ...] = ()

    seed: int
    versions: Mapping[str, str] = field(hash=False)

    # A column of the CSV keeps its place, so a new field goes last.
    tie: bool | None = None
    undecided_sentences: int | None = None
    undecided_samples: int | None = None
    training_sentences: int | None = None
    specialised: bool = False
    strictness: float | None = None
    refusal_rate: float | None = None
    guesses: Mapping[str, str] = field(default_factory=dict, hash=False)
