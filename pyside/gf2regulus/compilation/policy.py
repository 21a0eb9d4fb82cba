"""The choices of a compilation, what each format needs, and the way from rules to the final grammar.

This is also the way in to learning from a corpus. Each step's result has `warnings`, which name the sentences
without a parse.

    corpus = read_corpus(file, warn)
    smaller = specialised_rules(rules, corpus)      # or specialised_terms, and then convert its `grammar`
    cfg, _, _ = final_cfg(smaller.grammar, ...)
    weigh_productions(cfg, smaller.corpus, say).result    # a Cfg that writers give weights
    automaton, notices = affordable_automaton(cfg)
    weigh_arcs(automaton, smaller.corpus, say).result     # {word or END: probability} by state

Weights are learnt last, as they belong to one set of productions or arcs. In the API, `learning.specialised`
takes the second step for a grammar of either kind.
"""

import time
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from typing import Any

from ..grammars import regulus
from ..grammars.cfg import Cfg
from ..grammars.literals import with_literals
from ..support.errors import InputError, Place
from .automata.widening import affordable_automaton
from .formats import openfst
from .formats.catalogue import FORMATS
from .formats.heading import Heading
from .formats.strings import open_strings
from .learning.corpus import Corpus, read_corpus
from .learning.specialising import Specialised, specialised_rules, specialised_terms
from .learning.weights import Weighted, weigh_arcs, weigh_productions
from .methods import METHODS, Method, advice_to_ignore, to_cfg
from .pipeline import Pass, Passes, Size, run_passes, size_of
from .transforms.building import TooManyRules, listing
from .transforms.compactor import compact
from .transforms.recursion import left_recursive, self_embedding
from .transforms.regular import rewrite_exactly

__all__ = ["CHOICES", "check_choices", "final_cfg", "misfits", "passes_for", "write_file"]
__all__ += ["Corpus", "Specialised", "Weighted", "read_corpus", "specialised_rules", "specialised_terms"]
__all__ += ["affordable_automaton", "weigh_arcs", "weigh_productions"]

CHOICES: dict[str, tuple[str, ...]] = {
    "to": tuple(FORMATS),
    "method": METHODS,
    "words": ("spoken", "written"),
    "pre": ("exact", "any"),
    "bind": ("apart", "glue"),
    "immediate_recursion": ("off", "left", "right", "both"),
    "left_recursion": ("moore", "paull", "keep"),
}


def check_choices(**given: str) -> None:
    for option, value in given.items():
        if value not in CHOICES[option]:
            raise InputError(f"{option} is {value!r}, but must be one of {', '.join(CHOICES[option])}")


def passes_for(to: str, is_gf: bool, **chosen: Any) -> Passes:
    """What is not `chosen` is as the format's consumer needs it. A Regulus file keeps its words."""
    format_ = FORMATS[to]
    usual = Passes(
        spoken=is_gf and not format_.characters,
        spaces=format_.characters,
        regular=format_.finite_state,
        left_recursion="keep" if format_.takes_left_recursion else "moore",
        unfoldable=format_.unfolded,
        trees=is_gf,
    )
    passes = replace(usual, **{name: value for name, value in chosen.items() if value is not None})
    if format_.automaton and (not passes.regular or passes.left_recursion == "keep"):
        raise InputError(f"{to} is a finite automaton, so it needs --regular and left recursion removed")
    return passes


def final_cfg(
    rules: regulus.Grammar,
    file: str,
    passes: Passes,
    method: Method = "hybrid",
    ignore_features: Collection[str] = (),
    literals: Sequence[str] | None = None,
    tags: bool = False,
    to: str | None = None,
    tentative: bool = False,
) -> tuple[Cfg, tuple[Pass, ...], tuple[str, ...]]:
    """The grammar that a format is written from; what each pass did; and warnings.

    `to` adds the steps that only that format needs. `tentative` is as in `to_cfg`.
    """
    takes_any_word = passes.spaces and literals is None
    rules, warnings = (rules, ()) if takes_any_word else with_literals(rules, literals)
    if tags:
        _require_returned_meanings(rules, file)
    features = [ignore_features] if isinstance(ignore_features, str) else list(ignore_features)
    costliest: list[str] = []
    began = time.perf_counter()
    options: dict[str, Any] = {"semantics": tags, "max_rules": passes.max_rules, "trees": passes.trees}
    cfg = to_cfg(rules, method, ignore_features=features, costliest=costliest, tentative=tentative, **options)
    given = Size(len(rules.categories), len(rules.rules), sum(len(rule.body) for rule in rules.rules))
    first = [Pass(method, time.perf_counter() - began, given, size_of(cfg))]
    if takes_any_word:
        cfg = open_strings(cfg)
    if to and FORMATS[to].follows_every_parse and self_embedding(cfg):
        began, small = time.perf_counter(), compact(cfg) if passes.compact else cfg
        if (rewritten := rewrite_exactly(small)) is not small:
            cfg = rewritten
            first.append(Pass("regular rewriting", time.perf_counter() - began, first[0].after, size_of(cfg)))
    try:
        cfg, log = run_passes(cfg, replace(passes, say=rules.say))
    except TooManyRules as error:
        raise TooManyRules(f"{error}{advice_to_ignore(costliest)}") from None
    if not cfg.productions:
        raise InputError("the grammar has no sentence, so there is nothing to compile", Place(file))
    return cfg, (*first, *log), warnings


@dataclass(frozen=True, slots=True)
class Written:
    """A format's file. Its weights, if it has any, are `learnt_from` that many sentences."""

    text: str
    notices: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    learnt_from: int = 0
    unparsed: tuple[str, ...] = ()


def write_file(
    cfg: Cfg, to: str, heading: Heading, corpus: Corpus | None, say: regulus.SpokenForms
) -> Written:
    """The `corpus` is for a format that takes weights."""
    format_ = FORMATS[to]
    if format_.write_and_warn:
        text, warnings = format_.write_and_warn(cfg)
        return Written(text, warnings=tuple(warnings))
    if format_.automaton:
        automaton, notices = affordable_automaton(cfg)
        if not corpus:
            return Written(openfst.acceptor(automaton, automaton.even_weights()), notices)
        arcs = weigh_arcs(automaton, corpus, say)
        text = openfst.acceptor(automaton, arcs.result)
        return Written(text, notices, arcs.warnings, arcs.sentences, arcs.unparsed)
    if not corpus:
        return Written(format_.write(cfg, heading))
    rules = weigh_productions(cfg, corpus, say)
    return Written(format_.write(rules.result, heading), (), rules.warnings, rules.sentences, rules.unparsed)


def _require_returned_meanings(rules: regulus.Grammar, file: str) -> None:
    below = dict.fromkeys(daughter.category for rule in rules.rules for daughter in rule.daughters)
    if filling := [name for name in below if rules.categories[name].meaning == "gsem"]:
        cause = f"tags cannot be kept: global slots (gsem) are filled below the top, by {listing(filling)}"
        raise InputError(cause, Place(file))


def misfits(cfg: Cfg, to: str, passes: Passes) -> list[str]:
    """What the consumer cannot take, because the pass against it was switched off."""
    format_, found = FORMATS[to], []
    if passes.left_recursion == "keep" and not format_.takes_left_recursion and left_recursive(cfg):
        found.append(f"the grammar is left-recursive, which consumers of {to} do not take")
    if format_.finite_state and not passes.regular and self_embedding(cfg):
        found.append(f"the grammar embeds itself, so {to} will accept the wrong sentences")
    if to == "jsgf" and (groups := self_embedding(cfg)):
        found.append(
            f"the grammar has embedded recursion in {listing(group[0] for group in groups)}, but JSGF allows "
            "right recursion only, so a recogniser may refuse the file or accept the wrong sentences; "
            "--regular removes it"
        )
    return found
