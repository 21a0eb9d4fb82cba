"""Convert GF concrete syntaxes to Regulus grammars.

One grammar goes to standard output or to the file of -o. Several files, a
folder, or the languages of a .pgf are a batch: each goes to NAME.regulus in
the folder of -o, and the exit status is 1 if any failed.

Examples:
  gf2regulus convert examples/home/HomeEng.gf -o home.regulus --config --nuance
  gf2regulus convert examples/home -o converted --jobs 2 --report reports.jsonl
"""

import argparse
import os
from typing import TYPE_CHECKING, Any

from ..api.conversion import convert, encoded, save
from ..support import files
from ..support.errors import InputError
from . import common, kinds
from .display import say, table, warn

if TYPE_CHECKING:
    from ..api.batch import BatchResult


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("grammars", nargs="+", metavar="GRAMMAR", help=f"{kinds.GF}, or a folder of them")
    add("-o", "--output", metavar="FILE_OR_FOLDER", help="where to write")
    common.add_load_options(parser)
    common.add_word_options(parser)
    help = "exact (the default) follows a pre across rules; any lets it have every form there"
    add("--pre", choices=["exact", "any"], default="exact", help=help)
    add("--nuance", action="store_true", help="write the form that Nuance and the DCG parser need")
    add("--config", action="store_true", help="also write the toolkit's .cfg beside the grammar")
    add("--corpus", metavar="FILE", help="with --config, sentences (one a line) to specialise the grammar to")
    add("--macros", action="store_true", help="write one macro for each inflection pattern")
    add("--facts", metavar="FILE", help="save the Prolog facts that the reduction reads")
    add("--report", metavar="FILE", help="save the report as JSON; in a batch, a line for each grammar")
    add("--jobs", type=common.positive, metavar="N", help="convert N grammars at a time (default: up to 4)")
    add("--max-rules", type=common.positive, metavar="N", help="give up on a grammar with more rules")
    add("--timeout", type=common.seconds, metavar="SECONDS", help="give up on a grammar after this long")


def run(options: argparse.Namespace) -> int:
    settings = {
        "words": options.words or "spoken",
        "literals": common.literals(options),
        **common.named(options, "pre nuance max_rules timeout"),
        **common.load_options(options),
    }
    inputs = [*options.grammars, *filter(None, [options.literals, options.corpus, options.say])]
    if _is_batch(options):
        return _run_batch(options, settings, inputs)
    return _run_one(options, settings, inputs)


def _is_batch(options: argparse.Namespace) -> bool:
    if (
        len(options.grammars) == 1
        and options.grammars[0].endswith(".gf")
        and os.path.isfile(options.grammars[0])
    ):
        return False  # without the time that it takes to import the workers
    from ..api.batch import is_batch

    return is_batch(options.grammars, options.output, options.concrete, not options.no_cache)


def _run_one(options: argparse.Namespace, settings: dict[str, Any], inputs: list[str]) -> int:
    output = None if options.output == "-" else options.output
    if options.config and not output:
        raise InputError("--config needs -o, as the .cfg names the grammar's file")
    if options.corpus is not None and not options.config:
        raise InputError("--corpus needs --config, as the .cfg names the corpus")
    corpus = None if options.corpus is None else files.read_lines(options.corpus, warn)
    if output and (os.path.isdir(output) or output.endswith(os.sep)):
        from ..api.batch import planned

        files.make_folder(output)
        output = next(iter(planned(options.grammars, output, options.concrete, not options.no_cache)))
    grammar = convert(options.grammars[0], **settings)
    save(grammar, output, options.macros, options.config, options.facts, options.report, inputs, corpus)
    if not output:
        common.emit(encoded(grammar.text(macros=options.macros)), None, ())
    for warning in grammar.report.warnings:
        warn(warning)
    say(str(grammar.report))
    return 0


def _run_batch(options: argparse.Namespace, settings: dict[str, Any], inputs: list[str]) -> int:
    from ..api.batch import check_outputs, convert_all, planned, save_reports

    if not options.output:
        raise InputError("a batch needs -o FOLDER")
    for flag in ("facts", "corpus"):
        if getattr(options, flag):
            raise InputError(f"--{flag} takes one grammar, and not a batch")
    plan = planned(options.grammars, options.output, options.concrete, not options.no_cache)
    check_outputs(plan, options.config, options.report, inputs)
    settings |= common.named(options, "jobs macros config")
    results = convert_all(options.grammars, options.output, **settings)
    for result in results:
        for warning in result.report.warnings if result.report else ():
            warn(f"{result.name}: {warning}")
        if result.error:
            say(f"error: {result.error}" if result.error.place else f"error: {result.name}: {result.error}")
    say(table([("grammar", "result", "rules", "categories", "features", "seconds"), *map(_row, results)]))
    failed = sum(1 for result in results if result.error)
    say(f"{len(results) - failed} converted, {failed} failed")
    if options.report:
        save_reports(results, options.report)
    return 1 if failed else 0


def _row(result: "BatchResult") -> tuple[object, ...]:
    report = result.report
    counts = (report.rules, report.categories, report.features) if report else "---"
    return (result.name, report.language if report else "failed", *counts, f"{result.seconds:.1f}")
