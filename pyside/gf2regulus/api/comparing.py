"""`compare`: the approximations of grammars, measured side by side."""

import os
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import partial
from itertools import chain
from typing import Any

from ..compilation.methods import METHODS, Method
from ..compilation.transforms.building import MAX_RULES
from ..evaluation.comparison import page, records
from ..evaluation.comparison.bench import Subject, Trained, prepared
from ..evaluation.comparison.columns import as_text
from ..evaluation.comparison.gf_export import find_gf
from ..evaluation.comparison.limits import Limits, cpu_seconds
from ..evaluation.comparison.plan import Plan, check_positive, held_out, sentences_of, settings_of, several
from ..evaluation.comparison.rows import Row
from ..grammars import regulus
from ..speech.network import NETWORKS
from ..speech.packages import require_speech
from ..support import files
from ..support.errors import InputError, Place
from ..support.files import FilePath, Warn
from .kinds import RuleKind
from .learning import corpus_of, specialised
from .loading import Grammar, loaded

__all__ = ["NETWORKS", "Comparison", "as_text", "compare"]

DEFAULT_COUNT = 200
DEFAULT_UTTERANCES = 200
DEFAULT_SNR = 15.0
DEFAULT_TIMEOUT = 300.0
DEFAULT_MEMORY = 4096


@dataclass(frozen=True, slots=True)
class Comparison:
    """The `rows`, by grammar, then method, then passes, then ties."""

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
    tie: bool | Sequence[bool] | None = None,
    ignore_features: str | Sequence[str] = (),
    literals: Sequence[str] | None = None,
    with_gf: bool = False,
    corpus: Sequence[str] | FilePath | None = None,
    train: Sequence[str] | FilePath | None = None,
    specialise: bool = False,
    count: int = DEFAULT_COUNT,
    seed: int = 0,
    recognise: bool = False,
    audio: FilePath | None = None,
    utterances: int = DEFAULT_UTTERANCES,
    snr: float = DEFAULT_SNR,
    dictionary: FilePath | None = None,
    network: str = "minimal",
    strictness: float = 0.0,
    timeout: float = DEFAULT_TIMEOUT,
    memory: int = DEFAULT_MEMORY,
    max_rules: int | None = None,
    **options: Any,
) -> Comparison:
    """Compile and measure each grammar with each method and each combination of the passes' values.

    The keywords are the options of `gf2regulus compare`. `corpus`, to test on, and `train`, to learn from,
    are files or lists of sentences. If they are the same, or `specialise` has only `corpus`, a fifth of it is
    held out for the test. `audio` implies `recognise`. A row that runs out of `timeout` seconds for a step,
    or of `memory` megabytes, says so and raises nothing. `options` are those of `load`, and `tie` is
    by default as that was told.
    """
    max_rules = MAX_RULES if max_rules is None else max_rules
    check_positive(count=count, utterances=utterances, timeout=timeout, memory=memory, max_rules=max_rules)
    settings = settings_of(methods, compact, immediate_recursion, left_recursion)
    warnings: list[str] = []
    sources = [os.fspath(given) for given in (corpus, train) if isinstance(given, str | os.PathLike)]
    train = corpus if specialise and train is None else train
    training = corpus_of(train, specialise, warnings)
    if training and (
        train == corpus or (len(sources) == 2 and len(set(map(os.path.realpath, sources))) == 1)
    ):
        training, corpus = held_out(training)
    if training and not (specialise or recognise or audio is not None):
        warnings.append("--train changes nothing without --recognise or --specialise")
    speech = None
    if recognise or audio is not None:
        require_speech()
        from ..evaluation.comparison.listening import Speech

        speech = Speech(audio, dictionary, network, utterances, snr, strictness, warnings.append)
        sources += speech.sources
        if corpus is None and speech.recordings:
            corpus = [text for text, _ in speech.recordings]
    plan = Plan(
        settings=settings,
        gf=find_gf() if with_gf else None,
        ignored_features=several(ignore_features),
        literals=literals or (),
        corpus=None if corpus is None else sentences_of(corpus, warnings.append),
        training=training,
        specialised=specialise,
        count=count,
        seed=seed,
        speech=speech,
        limits=Limits(timeout, memory),
        max_rules=max_rules,
    )
    read = [_read(grammar, options) for grammar in several(grammars)]
    names = [grammar.name for grammar, _ in read]
    benches = []
    for grammar, seconds in read:
        warnings += grammar.warnings
        sources += grammar._sources
        name = grammar.name if names.count(grammar.name) == 1 else grammar.file
        trained = partial(_trained, grammar, plan)
        ties = (
            several(grammar._as_gf("compare")._settings.tie if tie is None else tie)
            if grammar._terms
            else [None]
        )
        subject = Subject(
            grammar.file, grammar._terms, ties, partial(_rules, grammar), grammar._speech_parser, trained
        )
        benches.append(prepared(plan, subject, name, seconds, warnings))
    if not (rows := tuple(chain(*benches))):
        raise InputError("there is nothing to compare: give a grammar, a method and a value for each pass")
    return Comparison(rows, tuple(warnings), tuple(sources))


def _read(given: Grammar | FilePath, options: dict[str, Any]) -> tuple[RuleKind, float | None]:
    """With the CPU seconds that it took, unless it was read before."""
    began = cpu_seconds()
    grammar = loaded(given, **options)._with_rules("compare")
    return grammar, None if grammar is given else cpu_seconds() - began


def _rules(grammar: RuleKind, tie: bool | None) -> regulus.Grammar:
    return (grammar if tie is None else grammar._with_tie(tie))._rules()


def _trained(grammar: RuleKind, plan: Plan, warn: Warn) -> Trained:
    if not (plan.training and plan.specialised):
        return Trained(partial(_rules, grammar), plan.training)
    smaller = specialised(grammar, plan.training, plan.literals)
    for warning in (*smaller.warnings, smaller.notice):
        warn(warning)
    return Trained(partial(_rules, smaller.grammar), smaller.corpus)


def check_outputs(outputs: list[str], inputs: list[str]) -> None:
    """Before the work, which may be long. `-` is standard output."""
    if outputs.count("-") > 1:
        cause = "only one of --json, --csv and --html can go to standard output; give the others a file"
        raise InputError(cause)
    for output in outputs:
        if output != "-" and (os.path.isdir(output) or not os.path.isdir(os.path.dirname(output) or ".")):
            raise InputError("cannot be written: it is a folder, or its folder does not exist", Place(output))
    files.refuse_overwriting([output for output in outputs if output != "-"], inputs)
