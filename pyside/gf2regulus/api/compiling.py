"""Compiling a grammar to a file that a recogniser or a language model takes."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Unpack

from ..compilation.formats.catalogue import FORMATS
from ..compilation.formats.heading import heading_of
from ..compilation.formats.openfst import symbols
from ..compilation.formats.pocketsphinx import missing_words
from ..compilation.methods import Method
from ..compilation.pipeline import Pass
from ..compilation.policy import CHOICES, Written, check_choices, final_cfg, misfits, passes_for, write_file
from ..compilation.transforms.building import MAX_RULES
from ..grammars.cfg import Cfg
from ..support import activity, files
from ..support.errors import InputError
from ..support.files import FilePath
from .fallback import untied_if_need_be
from .kinds import RuleKind
from .learning import corpus_of, specialised
from .loading import Grammar, LoadOptions, loaded

__all__ = ["CHOICES", "Compilation", "compile"]


@dataclass(frozen=True, slots=True)
class Compilation:
    """A compiled grammar. `text` is the file's content, to be saved as UTF-8.

    `notices` say where its language may differ from the grammar's, and `warnings`, which begin with those of
    reading it, what else needs a look.
    `passes` begin with the method, and the last one's `after` is the size of the result. `missing_words` are
    those that the dictionary lacks, if one was given. `symbols` is the table of symbols of `openfst`. The
    weights come from `learnt_from` sentences of the corpus, and nothing from the `unparsed` ones.
    """

    text: str
    passes: tuple[Pass, ...]
    notices: tuple[str, ...]
    warnings: tuple[str, ...]
    missing_words: tuple[str, ...]
    symbols: str | None = None
    learnt_from: int = 0
    unparsed: tuple[str, ...] = ()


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
    corpus: FilePath | Sequence[str] | None = None,
    specialise: bool = False,
    **options: Unpack[LoadOptions],
) -> Compilation:
    """Compile a GF or Regulus grammar to the format `to`.

    The formats are gsl, jsgf, pocketsphinx, srgs-xml, srgs-abnf, openfst, gbnf, lark, nltk and json. The
    keywords are the options of `gf2regulus compile`; `words`, `left_recursion` and `regular` are by default
    what the format's consumer needs. `literals` are the phrases for GF's `String`. `corpus` is a file with a
    sentence on each line, or a list of sentences.
    """
    check_choices(to=to, method=method, pre=pre, bind=bind, immediate_recursion=immediate_recursion)
    by_format = {"words": words, "left_recursion": left_recursion}
    check_choices(**{option: value for option, value in by_format.items() if value is not None})
    if max_rules is not None and max_rules < 1:
        raise InputError(f"max_rules is {max_rules}, but must be at least 1")
    format_, limit = FORMATS[to], max_rules or MAX_RULES
    if tags and not format_.takes_tags:
        raise InputError(f"{to} cannot carry tags; gsl, srgs-xml and srgs-abnf can")
    if dictionary is not None and format_.characters:
        raise InputError(f"{to} describes text and not words, so a pronunciation dictionary does not apply")
    warnings: list[str] = []
    entries = None if dictionary is None else files.read_lines(dictionary, warnings.append)
    examples = corpus_of(corpus, specialise, warnings)
    read = loaded(grammar, **options)
    heading = heading_of(read.name, language)
    source = read._with_rules("compile")
    is_gf, spoken = source._terms is not None, words and words == "spoken"
    passes = passes_for(to, is_gf, spoken=spoken, left_recursion=left_recursion, regular=regular)
    passes = replace(passes, pre=pre, bind=bind, compact=compact, immediate_recursion=immediate_recursion)
    passes = replace(passes, remove_empty=remove_empty, remove_cycles=remove_cycles, max_rules=limit)
    notices: tuple[str, ...] = ()
    unparsed: tuple[str, ...] = ()
    if examples and specialise:
        smaller = specialised(source, examples, literals)
        source, examples, notices, unparsed = (
            smaller.grammar,
            smaller.corpus,
            (smaller.notice,),
            smaller.unparsed,
        )
        warnings += smaller.warnings

    def compiled(kind: RuleKind) -> tuple[Cfg, tuple[Pass, ...], tuple[str, ...], Written]:
        rules = kind._rules()
        cfg, log, unfilled = final_cfg(
            rules, kind.file, passes, method, ignore_features, literals, tags, to, kind._has_ties()
        )
        cfg = replace(cfg, notices=(*notices, *kind._notices(), *cfg.notices))
        activity.step("writing", to)
        return cfg, log, unfilled, write_file(cfg, to, heading, examples, rules.say)

    (cfg, log, unfilled, file), source, untied = untied_if_need_be(source, compiled)
    warnings = [*source.warnings, *warnings, *source._function_warnings(passes.spoken), *unfilled]
    warnings += misfits(cfg, to, passes)
    if source._rules().say and not passes.spoken:
        warnings.append("--say changes nothing, as the words are the written ones: see --words spoken")
    missing = () if entries is None else tuple(missing_words(cfg, entries))
    if examples and not format_.takes_weights:
        use = "only specialises the grammar" if specialise else "changes nothing without --specialise"
        warnings.append(f"{to} has no weights, so the corpus {use}")
    return Compilation(
        file.text,
        log,
        untied + cfg.notices + file.notices,
        (*warnings, *file.warnings),
        missing,
        symbols(cfg.words()) if format_.automaton else None,
        file.learnt_from,
        unparsed + file.unparsed,
    )
