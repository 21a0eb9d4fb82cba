"""Compile a GF or Regulus grammar to a file that a recogniser or a language model takes.

The passes that the format's consumer needs are on by default. A report of each pass, and of every place
where the language may differ from the grammar's, goes to standard error.

Example: gf2regulus compile examples/home/HomeEng.gf --to pocketsphinx -o home.gram
"""

import argparse
from pathlib import Path

from ..api.compiling import CHOICES, Compilation, compile
from ..api.loading import Grammar, sources_of
from ..support import files
from . import common, kinds
from .common import add_flag, add_number, named
from .display import say, table, warn


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument

    def choice(option: str, default: str | None, help: str) -> None:
        add(option, choices=CHOICES[option[2:].replace("-", "_")], default=default, help=help)

    add("grammar", metavar="GRAMMAR", help=kinds.WITH_RULES)
    add("--to", required=True, choices=CHOICES["to"], help="the format")
    add(
        "-o",
        "--output",
        metavar="FILE",
        help="write here instead of to standard output; openfst's symbols go beside it, as .syms",
    )
    common.add_load_options(parser)
    choice("--method", "hybrid", "kk is Kiefer and Krieger's, mg Moore and Gawron's (default: hybrid)")
    add("--ignore-feature", action="append", default=[], metavar="NAME,NAME", help="features to leave out")
    common.add_word_options(parser)
    choice(
        "--pre", "exact", "exact (the default) follows the next word across rules; any takes every form there"
    )
    choice("--bind", "apart", "glue makes whole words of bound parts across rules too (default: apart)")
    add_flag(parser, "--tags", "carry sem as tags, in gsl and srgs")
    add("--corpus", metavar="FILE", help="learn weights from these sentences, one a line")
    add_flag(parser, "--specialise", "keep only the corpus's constructions, and their categories' lexicon")
    add("--language", metavar="TAG", help="for srgs, such as en-US (default: by the name)")
    add(
        "--dictionary",
        metavar="FILE",
        help="list the words that this pronunciation dictionary lacks (status 1)",
    )
    for name, default, help in (
        ("--compact", True, "merge duplicate categories and drop unit rules (default: on)"),
        ("--remove-empty", True, "remove empty rules (default: on)"),
        ("--remove-cycles", True, "remove cycles of unit rules (default: on)"),
        (
            "--regular",
            None,
            "Mohri and Nederhof's regular approximation (default: for pocketsphinx and openfst)",
        ),
    ):
        add(name, action=argparse.BooleanOptionalAction, default=default, help=help)
    choice(
        "--immediate-recursion", "off", "drop a daughter that its neighbour's recursion takes (default: off)"
    )
    choice("--left-recursion", None, "how to remove it (default: keep for lark, nltk and json, else moore)")
    add_number(parser, "--max-rules", help="stop with status 3 past this many rules")


def run(options: argparse.Namespace) -> int:
    grammar = common.load_grammar(options.grammar, options)
    inputs = [*sources_of(grammar), *filter(None, (options.literals, options.dictionary, options.corpus))]
    symbols = _symbols_file(options)
    files.refuse_overwriting(filter(None, [options.output, symbols]), inputs)
    result = compile(
        grammar,
        options.to,
        ignore_features=common.ignored_features(options),
        literals=common.literals(options),
        **named(options, "method words pre bind tags compact immediate_recursion remove_empty remove_cycles"),
        **named(options, "left_recursion regular language dictionary max_rules corpus specialise"),
    )
    if symbols and result.symbols:
        files.write_files(
            [(options.output, result.text.encode()), (symbols, result.symbols.encode())], inputs
        )
    else:
        common.emit(result.text.encode(), options.output, inputs)
        if result.symbols:
            warn("the table of symbols is not written, as it goes beside a file: give one with -o")
    _report(grammar, options, result)
    return 1 if result.missing_words else 0


def _symbols_file(options: argparse.Namespace) -> str | None:
    """A device or a pipe has nothing beside it."""
    if options.to != "openfst" or options.output in (None, "", "-"):
        return None
    output = Path(options.output)
    return None if output.exists() and not output.is_file() else str(output.with_suffix(".syms"))


def _report(grammar: Grammar, options: argparse.Namespace, result: Compilation) -> None:
    sizes = ("categories", "rules", "symbols")
    rows = [
        (p.name, f"{p.seconds:.2f}", *(f"{getattr(p.before, s)} -> {getattr(p.after, s)}" for s in sizes))
        for p in result.passes
    ]
    say(table([("pass", "seconds", *sizes), *rows]))
    for warning in result.warnings[len(grammar.warnings) :]:
        warn(warning)
    for notice in result.notices:
        say(f"notice: {notice}")
    if result.learnt_from:
        say(f"{options.corpus}: the weights are learnt from {result.learnt_from} of its sentences")
    size = result.passes[-1].after
    written = f"{len(result.text.encode())} bytes of {options.to}"
    say(f"{grammar.name}: {size.rules} rules and {size.categories} categories, {written}")
    if result.missing_words:
        say(f"{options.dictionary} lacks {len(result.missing_words)} of the words:")
        say("\n".join(f"  {word}" for word in result.missing_words))
    elif options.dictionary:
        say(f"{options.dictionary} has every word")
