"""Compiling a grammar to a file that a recogniser or a language model takes."""

from __future__ import annotations

import time
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from typing import Unpack

from ..compilation.formats.catalogue import FORMATS, Format
from ..compilation.formats.heading import heading_of
from ..compilation.formats.pocketsphinx import missing_words
from ..compilation.methods import METHODS, Method, advice_to_ignore, to_cfg
from ..compilation.pipeline import Pass, Passes, Size, run_passes, size_of
from ..compilation.transforms.building import MAX_RULES, TooManyRules, listing
from ..compilation.transforms.recursion import left_recursive, self_embedding
from ..grammars import core, regulus
from ..grammars.cfg import Cfg
from ..grammars.literals import with_literals
from ..support import activity, files
from ..support.errors import InputError, Place
from ..support.files import FilePath
from ..support.listing import listed
from .loading import Grammar, LoadOptions, loaded

CHOICES: dict[str, tuple[str, ...]] = {
    "to": tuple(FORMATS),
    "method": METHODS,
    "words": ("spoken", "written"),
    "pre": ("exact", "any"),
    "bind": ("apart", "glue"),
    "immediate_recursion": ("off", "left", "right", "both"),
    "left_recursion": ("moore", "paull", "keep"),
}


@dataclass(frozen=True, slots=True)
class Compilation:
    """A compiled grammar. `text` is the file's content, to be saved as UTF-8.

    `notices` say where its language may differ from the grammar's, and `warnings`, which begin with those of
    reading it, what else needs a look.
    `passes` begin with the method, and the last one's `after` is the size of the result. `missing_words` are
    those that the dictionary lacks, if one was given.
    """

    text: str
    passes: tuple[Pass, ...]
    notices: tuple[str, ...]
    warnings: tuple[str, ...]
    missing_words: tuple[str, ...]


def compile(
    grammar: Grammar | FilePath,
    to: str,
    *,
    method: Method = "hybrid",
    ignore_features: Sequence[str] = (),
    words: str | None = None,
    literals: Sequence[str] | None = None,
    pre: str = "exact",
    bind: str = "apart",
    tags: bool = False,
    compact: bool = True,
    immediate_recursion: str = "off",
    remove_empty: bool = True,
    remove_cycles: bool = True,
    left_recursion: str | None = None,
    regular: bool | None = None,
    language: str | None = None,
    dictionary: FilePath | None = None,
    max_rules: int | None = None,
    **options: Unpack[LoadOptions],
) -> Compilation:
    """Compile a GF or Regulus grammar to the format `to`.

    The formats are gsl, jsgf, pocketsphinx, srgs-xml, srgs-abnf, gbnf, lark, nltk and json. The keywords are
    the options of `gf2regulus compile`; `words`, `left_recursion` and `regular` are by default what the
    format's consumer needs. `literals` are the phrases for GF's `String`.
    """
    check_choices(to=to, method=method, pre=pre, bind=bind, immediate_recursion=immediate_recursion)
    by_format = {"words": words, "left_recursion": left_recursion}
    check_choices(**{option: value for option, value in by_format.items() if value is not None})
    if max_rules is not None and max_rules < 1:
        raise InputError(f"max_rules is {max_rules}, but must be at least 1")
    format_ = FORMATS[to]
    if tags and not format_.takes_tags:
        raise InputError(f"{to} cannot carry tags; gsl, srgs-xml and srgs-abnf can")
    if dictionary is not None and format_.characters:
        raise InputError(f"{to} describes text and not words, so a pronunciation dictionary does not apply")
    warnings: list[str] = []
    entries = None if dictionary is None else files.read_lines(dictionary, warnings.append)
    source = loaded(grammar, **options)
    heading = heading_of(source.name, language)
    usual = passes_for(source, to)
    passes = replace(
        usual,
        spoken=usual.spoken if words is None else words == "spoken",
        pre=pre,
        bind=bind,
        compact=compact,
        immediate_recursion=immediate_recursion,
        remove_empty=remove_empty,
        remove_cycles=remove_cycles,
        regular=usual.regular if regular is None else regular,
        left_recursion=left_recursion or usual.left_recursion,
        max_rules=MAX_RULES if max_rules is None else max_rules,
    )
    cfg, log, literal_warnings = final_cfg(
        source, passes, method=method, ignore_features=ignore_features, literals=literals, tags=tags
    )
    activity.step("writing", to)
    return Compilation(
        format_.write(cfg, heading),
        log,
        cfg.notices,
        (*source.warnings, *warnings, *literal_warnings, *_misfits(cfg, to, format_, passes)),
        () if entries is None else tuple(missing_words(cfg, entries)),
    )


def check_choices(**given: str) -> None:
    for option, value in given.items():
        if value not in CHOICES[option]:
            raise InputError(f"{option} is {value!r}, but must be one of {', '.join(CHOICES[option])}")


def require_rules(grammar: Grammar, command: str) -> None:
    if not isinstance(grammar._content, core.Grammar | regulus.Grammar):
        raise InputError(f"{command} needs a GF concrete syntax or a Regulus grammar", Place(grammar.file))


def passes_for(grammar: Grammar, to: str) -> Passes:
    """The passes that a format's consumer needs. A Regulus file's words are already as their author wants."""
    format_, is_gf = FORMATS[to], isinstance(grammar._content, core.Grammar)
    return Passes(
        spoken=is_gf and not format_.characters,
        spaces=format_.characters,
        regular=format_.finite_state,
        left_recursion="keep" if format_.takes_left_recursion else "moore",
        unfoldable=format_.finite_state,
        trees=is_gf,
    )


def final_cfg(
    grammar: Grammar,
    passes: Passes,
    *,
    method: Method = "hybrid",
    ignore_features: Collection[str] = (),
    literals: Sequence[str] | None = None,
    tags: bool = False,
) -> tuple[Cfg, tuple[Pass, ...], tuple[str, ...]]:
    """The grammar that a format is written from, with every notice; what each pass did; and warnings."""
    require_rules(grammar, "compile")
    is_gf = isinstance(grammar._content, core.Grammar)
    rules, warnings = with_literals(grammar._rules(), literals)
    if tags:
        _require_returned_meanings(rules, grammar.file)
    features = [ignore_features] if isinstance(ignore_features, str) else list(ignore_features)
    costliest: list[str] = []
    began = time.perf_counter()
    cfg = to_cfg(
        rules,
        method,
        ignore_features=features,
        semantics=tags,
        max_rules=passes.max_rules,
        trees=passes.trees,
        costliest=costliest,
    )
    given = Size(len(rules.categories), len(rules.rules), sum(len(rule.body) for rule in rules.rules))
    first = Pass(method, time.perf_counter() - began, given, size_of(cfg))
    try:
        cfg, log = run_passes(cfg, passes)
    except TooManyRules as error:
        raise TooManyRules(f"{error}{advice_to_ignore(costliest)}") from None
    if not cfg.productions:
        raise InputError("the grammar has no sentence, so there is nothing to compile", Place(grammar.file))
    approximations = _approximations(grammar) if is_gf else []
    return replace(cfg, notices=(*approximations, *cfg.notices)), (first, *log), warnings


def _approximations(grammar: Grammar) -> list[str]:
    functions: dict[str, dict[str, None]] = {}
    for approximation in grammar._conversion().approximations:
        functions.setdefault(approximation.reason, {})[approximation.function] = None
    for omission in grammar._core("compile").omissions:
        if omission.loses_sentences:
            functions.setdefault(f"left out, with its sentences: {omission.reason}", {})[
                omission.function
            ] = None
    return [f"{listed(list(names))}: {reason}" for reason, names in functions.items()]


def _require_returned_meanings(rules: regulus.Grammar, file: str) -> None:
    below = dict.fromkeys(daughter.category for rule in rules.rules for daughter in rule.daughters)
    if filling := [name for name in below if rules.categories[name].meaning == "gsem"]:
        cause = f"tags cannot be kept: global slots (gsem) are filled below the top, by {listing(filling)}"
        raise InputError(cause, Place(file))


def _misfits(cfg: Cfg, to: str, format_: Format, passes: Passes) -> list[str]:
    """What the consumer cannot take, because the pass against it was switched off."""
    found = []
    if passes.left_recursion == "keep" and not format_.takes_left_recursion and left_recursive(cfg):
        found.append(f"the grammar is left-recursive, which consumers of {to} do not take")
    if format_.finite_state and not passes.regular and self_embedding(cfg):
        found.append(f"the grammar embeds itself, so {to} will accept the wrong sentences")
    return found
