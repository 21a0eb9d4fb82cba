"""`compare`: the approximations of grammars, measured side by side."""

from __future__ import annotations

import os
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain, product, starmap
from typing import Any, Unpack

from ..compilation.methods import METHODS, Method, known_features
from ..compilation.transforms.building import MAX_RULES
from ..evaluation.comparison import page, records
from ..evaluation.comparison.bench import Bench, stopped
from ..evaluation.comparison.gf_export import find_gf
from ..evaluation.comparison.limits import Limits, cpu_seconds
from ..evaluation.comparison.plan import Plan, Setting
from ..evaluation.comparison.rows import Row
from ..evaluation.comparison.source import Source
from ..grammars import core
from ..grammars.literals import with_literals
from ..speech.packages import require_speech
from ..support import files
from ..support.errors import InputError, LimitError, Place
from ..support.files import FilePath, Warn
from .compiling import check_choices, passes_for, require_rules
from .loading import Grammar, LoadOptions, loaded
from .recognition import parser_of_speech

DEFAULT_COUNT = 200
DEFAULT_UTTERANCES = 200
DEFAULT_SNR = 15.0
DEFAULT_TIMEOUT = 300.0
DEFAULT_MEMORY = 4096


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
    settings = _settings(methods, compact, immediate_recursion, left_recursion)
    warnings: list[str] = []
    sources = [os.fspath(corpus)] if isinstance(corpus, str | os.PathLike) else []
    speech = None
    if recognise or audio is not None:
        require_speech()
        from ..evaluation.comparison.listening import Speech

        speech = Speech(audio, dictionary, network, utterances, snr, warnings.append)
        sources += speech.sources
        if corpus is None and speech.recordings:
            corpus = [text for text, _ in speech.recordings]
    plan = Plan(
        settings=settings,
        gf=find_gf() if with_gf else None,
        ignored_features=_several(ignore_features),
        literals=literals or (),
        corpus=None if corpus is None else _sentences(corpus, warnings.append),
        count=count,
        seed=seed,
        speech=speech,
        limits=Limits(timeout, memory),
        max_rules=max_rules,
    )
    read = [_read(grammar, options) for grammar in _several(grammars)]
    names = [grammar.name for grammar, _ in read]
    prepared = []
    for grammar, seconds in read:
        warnings += grammar.warnings
        sources += grammar._sources
        name = grammar.name if names.count(grammar.name) == 1 else grammar.file
        prepared.append(_prepared(plan, grammar, name, seconds, warnings))
    if not (rows := tuple(chain(*prepared))):
        raise InputError("there is nothing to compare: give a grammar, a method and a value for each pass")
    return Comparison(rows, tuple(warnings), tuple(sources))


def _prepared(
    plan: Plan, grammar: Grammar, name: str, seconds: float | None, warnings: list[str]
) -> Iterable[Row]:
    """The rows are measured only as they are drawn, so that a fault in any grammar shows before that work."""

    def warn(warning: str) -> None:
        warnings.append(f"{name}: {warning}")

    terms = grammar._content if isinstance(grammar._content, core.Grammar) else None
    rows = plan.blank_rows(name, is_gf=terms is not None)
    if plan.gf and not terms:
        warn("GF does not read Regulus grammars, so it has no row")
    try:
        with plan.limits.here():
            began = cpu_seconds()
            rules, unfilled = with_literals(grammar._rules(), plan.literals)
            if seconds is not None:
                seconds = round(seconds + cpu_seconds() - began, 3)
                rows = [replace(row, reading_seconds=seconds) for row in rows]
            known_features(rules, plan.ignored_features)
            source = Source(grammar.file, rules, terms, parser_of_speech(grammar, plan.literals))
        for warning in unfilled:
            warn(warning)
        return Bench(plan, source, passes_for(grammar, "jsgf"), warn).measured(rows)
    except LimitError as error:
        return [stopped(row, error, "preparing the source grammar") for row in rows]


def _several(values: Any) -> tuple[Any, ...]:
    """One value, or each of many once."""
    is_one = isinstance(values, str) or not isinstance(values, Iterable)
    return (values,) if is_one else tuple(dict.fromkeys(values))


def _settings(*values: object) -> list[Setting]:
    settings = list(starmap(Setting, product(*map(_several, values))))
    for method, _, immediate, left in settings:
        check_choices(method=method, immediate_recursion=immediate, left_recursion=left)
    return settings


def _check_positive(**given: float) -> None:
    for option, value in given.items():
        if not value > 0:
            raise InputError(f"{option} is {value}, but must be above 0")


def _read(given: Grammar | FilePath, options: LoadOptions) -> tuple[Grammar, float | None]:
    """With the CPU seconds that it took, unless it was read before."""
    began = cpu_seconds()
    grammar = loaded(given, **options)
    require_rules(grammar, "compare")
    return grammar, None if grammar is given else cpu_seconds() - began


def _sentences(corpus: Sequence[str] | FilePath, warn: Warn) -> list[str]:
    place = None
    if isinstance(corpus, str | os.PathLike):
        place = Place(os.fspath(corpus))
        corpus = files.read_lines(corpus, warn)
    if not corpus:
        raise InputError("the corpus holds no sentence", place)
    return list(corpus)
