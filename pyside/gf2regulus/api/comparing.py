"""`compare`: the approximations of grammars, measured side by side."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import product
from typing import TYPE_CHECKING, Any, Unpack

from .. import core, files
from ..cfg.building import MAX_RULES
from ..cfg.methods import METHODS, Method, _known_features
from ..errors import InputError, LimitError, Place
from ..experiments import page, records
from ..experiments.bench import Bench, stopped
from ..experiments.gf_export import GfTrial, find_gf
from ..experiments.limits import Limits, cpu_seconds
from ..experiments.rows import Row
from ..experiments.source import Source
from ..experiments.speech import PACKAGES, check_network, require_speech
from ..experiments.trials import MethodTrial, Trial
from ..experiments.versions import versions
from ..files import FilePath, Warn
from ..regulus import grammar as regulus
from ..regulus.literals import with_literals
from .compiling import _check_choices, passes_for
from .loading import Grammar, LoadOptions, loaded
from .recognition import parser_of_speech

if TYPE_CHECKING:
    from ..experiments.listening import Dictation, Speech

DEFAULT_COUNT = 200
DEFAULT_UTTERANCES = 100
DEFAULT_SNR = 15.0
DEFAULT_TIMEOUT = 300.0
DEFAULT_MEMORY = 4096
MAX_SNR = 100


@dataclass(frozen=True, slots=True)
class Comparison:
    """The `rows`, by grammar, then method, then passes."""

    rows: tuple[Row, ...]
    warnings: tuple[str, ...] = ()
    _sources: tuple[str, ...] = field(default=(), repr=False)

    def as_json(self) -> list[dict[str, Any]]:
        """The list that `--json` prints."""
        return records.as_records(self.rows)

    def as_csv(self) -> str:
        return records.as_csv(self.rows)

    def as_html(self) -> str:
        """One page that needs no other file."""
        return page.as_html(self.rows, self.warnings)


def compare(
    grammars: Grammar | FilePath | Iterable[Grammar | FilePath],
    *,
    methods: Method | Sequence[Method] = METHODS,
    compact: bool | Sequence[bool] = True,
    immediate_recursion: str | Sequence[str] = "off",
    left_recursion: str | Sequence[str] = "moore",
    ignore_features: str | Sequence[str] = (),
    literals: Sequence[str] | None = None,
    with_gf: bool = False,
    corpus: Sequence[str] | FilePath | None = None,
    count: int = DEFAULT_COUNT,
    seed: int = 0,
    recognise: bool = False,
    audio: FilePath | None = None,
    utterances: int = DEFAULT_UTTERANCES,
    snr: float = DEFAULT_SNR,
    dictionary: FilePath | None = None,
    network: str = "minimal",
    timeout: float = DEFAULT_TIMEOUT,
    memory: int = DEFAULT_MEMORY,
    max_rules: int | None = None,
    **options: Unpack[LoadOptions],
) -> Comparison:
    """Compile and measure each grammar with each method and each combination of the passes' values.

    The keywords are the options of `gf2regulus compare`. `corpus` is a file or a list of sentences, and
    `audio` implies `recognise`. A row that runs out of `timeout` seconds for a step, or of `memory`
    megabytes, says so and raises nothing.
    """
    max_rules = MAX_RULES if max_rules is None else max_rules
    _check_positive(count=count, utterances=utterances, timeout=timeout, memory=memory, max_rules=max_rules)
    settings = list(product(*map(_several, (methods, compact, immediate_recursion, left_recursion))))
    for method, _, immediate, left in settings:
        _check_choices(method=method, immediate_recursion=immediate, left_recursion=left)
    given = [grammars] if isinstance(grammars, Grammar | str | os.PathLike) else list(grammars)
    if not given or not (settings or with_gf):
        raise InputError("there is nothing to compare: give a grammar, a method and a value for each pass")
    warnings: list[str] = []
    sources: list[str] = []
    program, gf_version = find_gf() if with_gf else (None, "")
    speech = None
    if recognise or audio is not None:
        speech = _speech(audio, dictionary, network, utterances, snr, warnings.append, sources)
    plan = _Plan(
        settings,
        _several(ignore_features),
        literals or (),
        program,
        _corpus(corpus, speech, warnings.append, sources),
        count,
        speech,
        Limits(timeout, memory),
        max_rules,
    )
    read = [_read(grammar, options) for grammar in given]
    blank = Row(grammar="", method="", seed=seed, versions=_versions(speech, gf_version))
    if speech:
        blank = replace(blank, speech=str(speech), network=network)
    names = [grammar.name for grammar, _ in read]
    rows: list[Row] = []
    for grammar, seconds in read:
        name = grammar.name if names.count(grammar.name) == 1 else grammar.file
        own: list[str] = []
        rows += plan.rows(grammar, replace(blank, grammar=name, reading_seconds=seconds), own.append)
        warnings += [*grammar.warnings, *(f"{name}: {warning}" for warning in own)]
        sources += grammar._sources
    return Comparison(tuple(rows), tuple(warnings), tuple(sources))


@dataclass(frozen=True, slots=True)
class _Plan:
    """What is the same for every grammar. `settings` are a method with a value for each pass."""

    settings: Sequence[tuple[Any, ...]]
    ignored: Sequence[str]
    literals: Sequence[str]
    gf: str | None
    corpus: Sequence[str] | None
    count: int
    speech: Speech | None
    limits: Limits
    max_rules: int

    def rows(self, grammar: Grammar, blank: Row, warn: Warn) -> Iterator[Row]:
        rows = [
            replace(blank, method=method, compact=compact, immediate_recursion=immediate, left_recursion=left)
            for method, compact, immediate, left in self.settings
        ]
        terms = grammar._content if isinstance(grammar._content, core.Grammar) else None
        if self.gf and terms:
            rows.append(replace(blank, method="gf"))
        elif self.gf:
            warn("GF does not read Regulus grammars, so it has no row")
        try:
            bench, seconds = self._bench(grammar, terms, blank.seed, warn)
        except LimitError as error:
            yield from (stopped(row, error, "preparing the source grammar") for row in rows)
            return
        missing: set[str] = set()
        for row in rows:
            if row.reading_seconds is not None:
                row = replace(row, reading_seconds=round(row.reading_seconds + seconds, 3))
            yield (row := bench.measured(row, self._trial(row, grammar, bench.source.rules)))
            missing.update(row.missing_words)
        if missing:
            from ..experiments.recogniser import cannot_hear

            warn(cannot_hear(sorted(missing)))

    def _bench(
        self, grammar: Grammar, terms: core.Grammar | None, seed: int, warn: Warn
    ) -> tuple[Bench, float]:
        """With the CPU seconds of the conversion."""
        with self.limits.here():
            began = cpu_seconds()
            rules, warnings = with_literals(grammar._rules(), self.literals)
            seconds = cpu_seconds() - began
        _known_features(rules, self.ignored)
        for warning in warnings:
            warn(warning)
        with self.limits.here():
            source = Source(rules, terms, parser_of_speech(grammar, self.literals))
            if self.corpus is None:
                sentences = source.generated(self.count, seed, self.literals)
            else:
                sentences = [source.spelled(line) for line in self.corpus]
            if not sum(map(source.has, sentences)):
                warn("none of the test sentences is in the grammar, so parses are not counted")
        dictation: Dictation | None = None
        if self.speech:
            from ..experiments import listening

            dictation = listening.Dictation(self.speech, source, sentences, seed, warn)
        return Bench(source, sentences, self.count, self.limits, dictation), seconds

    def _trial(self, row: Row, grammar: Grammar, rules: regulus.Grammar) -> Trial:
        passes = replace(passes_for(grammar, "jsgf"), max_rules=self.max_rules)
        if self.gf and row.method == "gf":
            return GfTrial(self.gf, grammar.file, grammar._core("GF's compiler"), passes)
        passes = replace(
            passes,
            compact=bool(row.compact),
            immediate_recursion=str(row.immediate_recursion),
            left_recursion=str(row.left_recursion),
        )
        return MethodTrial(rules, row.method, self.ignored, passes)  # type: ignore[arg-type]


def _several(values: Any) -> tuple[Any, ...]:
    return (values,) if isinstance(values, str | bool) else tuple(dict.fromkeys(values))


def _check_positive(**given: float) -> None:
    for option, value in given.items():
        if not value > 0:
            raise InputError(f"{option} is {value}, but must be above 0")


def _read(given: Grammar | FilePath, options: LoadOptions) -> tuple[Grammar, float | None]:
    """With the CPU seconds that it took, unless it was read before."""
    began = cpu_seconds()
    grammar = loaded(given, **options)
    if not isinstance(grammar._content, core.Grammar | regulus.Grammar):
        raise InputError("compare needs a GF concrete syntax or a Regulus grammar", Place(grammar.file))
    return grammar, None if grammar is given else round(cpu_seconds() - began, 3)


def _corpus(
    corpus: Sequence[str] | FilePath | None, speech: Speech | None, warn: Warn, sources: list[str]
) -> Sequence[str] | None:
    if corpus is None:
        return [text for text, _ in speech.recordings] if speech and speech.recordings else None
    place = None
    if isinstance(corpus, str | os.PathLike):
        sources.append(os.fspath(corpus))
        place = Place(sources[-1])
        corpus = files.read_lines(corpus, warn)
    if not corpus:
        raise InputError("the corpus holds no sentence", place)
    return list(corpus)


def _speech(
    folder: FilePath | None,
    dictionary: FilePath | None,
    network: str,
    utterances: int,
    snr: float,
    warn: Warn,
    sources: list[str],
) -> Speech:
    check_network(network)
    if not abs(snr) <= MAX_SNR:
        raise InputError(f"snr is {snr:g}, but must be from -{MAX_SNR} to {MAX_SNR} decibels")
    require_speech()
    from ..experiments import audio, listening, recogniser, synthesis

    recordings, read = (None, []) if folder is None else audio.read_recordings(folder, warn)
    sources += read + ([] if dictionary is None else [os.fspath(dictionary)])
    entries = recogniser.read_dictionary(dictionary, warn)
    voices = () if recordings else synthesis.voices()
    return listening.Speech(entries, network, recordings, voices, utterances, snr)


def _versions(speech: Speech | None, gf: str) -> dict[str, str]:
    found = versions(PACKAGES if speech else ())
    if speech and not speech.recordings:
        from ..experiments.synthesis import flite_version

        found["flite"] = flite_version()
    return found | ({"gf": gf} if gf else {})
