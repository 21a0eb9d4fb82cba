"""What a comparison does with each grammar: its rows, and the trial that fills each."""

from __future__ import annotations

import os
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import product, starmap
from typing import TYPE_CHECKING, Any, NamedTuple, cast

from ...compilation.methods import Method
from ...compilation.pipeline import Passes
from ...compilation.policy import Corpus, check_choices
from ...grammars import regulus
from ...support import files
from ...support.errors import InputError, Place
from ...support.files import FilePath, Warn
from .gf_export import Gf, GfTrial
from .limits import Limits
from .rows import Row
from .source import Source
from .trials import MethodTrial, Trial
from .versions import versions

if TYPE_CHECKING:
    from .listening import Speech

_FOLDS = 5


class Setting(NamedTuple):
    """A method with a value for each pass. The names are those of `Row`."""

    method: Method
    compact: bool
    immediate_recursion: str
    left_recursion: str


@dataclass(frozen=True, slots=True, kw_only=True)
class Plan:
    """Without a `corpus`, `count` sentences are generated. As many are sampled from each row.

    The recogniser's weights come from `training`, to which our rows may also be `specialised`.
    """

    settings: Sequence[Setting]
    gf: Gf | None
    ignored_features: Sequence[str]
    literals: Sequence[str]
    corpus: Sequence[str] | None
    training: Corpus | None
    specialised: bool
    count: int
    seed: int
    speech: Speech | None
    limits: Limits
    max_rules: int

    def blank_rows(self, grammar: str, is_gf: bool, ties: Sequence[bool | None]) -> list[Row]:
        """The rows of the grammar with this name, before anything is measured."""
        speech, gf = self.speech, self.gf
        blank = Row(
            grammar=grammar,
            method="gf",
            speech=str(speech) if speech else None,
            network=speech.network if speech else None,
            strictness=speech.strictness if speech else None,
            training_sentences=len(self.training.lines) if self.training else None,
            seed=self.seed,
            versions=versions() | (speech.versions() if speech else {}) | ({"gf": gf.version} if gf else {}),
        )
        ours = replace(blank, specialised=self.specialised)
        rows = [replace(ours, tie=tie, **setting._asdict()) for setting in self.settings for tie in ties]
        return [*rows, blank] if gf and is_gf else rows

    def trial(self, row: Row, source: Source, rules: regulus.Grammar, usual: Passes) -> Trial:
        passes = replace(usual, max_rules=self.max_rules, say=source.rules.say)
        if row.method == "gf":
            assert self.gf and source.terms
            return GfTrial(self.gf, source.file, source.terms, passes)
        passes = replace(
            passes,
            compact=bool(row.compact),
            immediate_recursion=str(row.immediate_recursion),
            left_recursion=str(row.left_recursion),
        )
        return MethodTrial(rules, cast(Method, row.method), self.ignored_features, passes)


def several(values: Any) -> tuple[Any, ...]:
    """One value, or each of many once."""
    is_one = isinstance(values, str) or not isinstance(values, Iterable)
    return (values,) if is_one else tuple(dict.fromkeys(values))


def settings_of(*values: object) -> list[Setting]:
    settings = list(starmap(Setting, product(*map(several, values))))
    for method, _, immediate, left in settings:
        check_choices(method=method, immediate_recursion=immediate, left_recursion=left)
    return settings


def check_positive(**given: float) -> None:
    for option, value in given.items():
        if not value > 0:
            raise InputError(f"{option} is {value}, but must be above 0")


def held_out(corpus: Corpus) -> tuple[Corpus, list[str]]:
    """What is left to learn from, and the test sentences: every fifth different one, with its repeats."""
    tested = set(list(dict.fromkeys(text for _, text in corpus.lines))[_FOLDS - 1 :: _FOLDS])
    if not tested:
        raise InputError(f"needs {_FOLDS} different sentences, to test on some of them", corpus.place())
    training = replace(corpus, lines=tuple(line for line in corpus.lines if line[1] not in tested))
    return training, [text for _, text in corpus.lines if text in tested]


def sentences_of(corpus: Sequence[str] | FilePath, warn: Warn) -> list[str]:
    place = None
    if isinstance(corpus, str | os.PathLike):
        place = Place(os.fspath(corpus))
        corpus = files.read_lines(corpus, warn)
    if not corpus:
        raise InputError("the corpus holds no sentence", place)
    return list(corpus)
