"""Compile grammars by K&K, M&G and the hybrid, and measure each result against its source grammar.

An option with a LIST takes values with commas between, and there is a row for each combination. Each row has
a process of its own. One that runs out of time or memory says so, and the exit status stays 0. It is 1 if a
row fails for another cause.

Example:
  gf2regulus compare examples/deer.regulus --compact on,off --recognise --utterances 20 --html deer.html
"""

import argparse
import json
from collections.abc import Callable, Sequence
from typing import Any

from ..api import comparing
from ..api.compiling import CHOICES
from ..api.loading import sources_of
from ..support import files
from ..support.errors import InputError
from . import common, kinds
from .common import named, positive, seconds
from .display import table, warn
from .recognise import strictness

_SWITCH = {"on": True, "off": False}


def _list_of(choices: Sequence[str]) -> Callable[[str], list[str]]:
    def values(text: str) -> list[str]:
        found = [value.strip() for value in text.split(",")]
        for value in found:
            if value not in choices:
                raise argparse.ArgumentTypeError(f"'{value}' is not one of {', '.join(choices)}")
        return found

    return values


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("grammars", metavar="GRAMMAR", nargs="*", help=kinds.WITH_RULES)
    common.add_literals_option(parser)
    common.add_load_options(parser)

    add = parser.add_argument_group("rows").add_argument
    for option, choices, default in (
        ("--method", CHOICES["method"], "all"),
        ("--compact", tuple(_SWITCH), "on"),
        ("--immediate-recursion", CHOICES["immediate_recursion"], "off"),
        ("--left-recursion", CHOICES["left_recursion"], "moore"),
    ):
        help = f"of {', '.join(choices)} (default: {default})"
        add(option, type=_list_of(choices), action="extend", metavar="LIST", help=help)
    help = "of on, off: tie the parts of a constituent, or convert as the paper does (default: on)"
    add("--tie", type=_list_of(tuple(_SWITCH)), action="extend", metavar="LIST", help=help)
    add("--with-gf", action="store_true", help="add a row for the export of GF's own compiler, gf")
    add("--ignore-feature", action="append", default=[], metavar="LIST", help="features to leave out")

    def number(option: str, kind: Callable[[str], float], default: float, metavar: str, help: str) -> None:
        add(option, type=kind, default=default, metavar=metavar, help=f"{help} (default: {default:g})")

    add = parser.add_argument_group("sentences").add_argument
    add("--corpus", metavar="FILE", help="test sentences, one a line, in place of generated ones")
    help = "sentences for the recogniser's weights; if this is the corpus, a fifth is held out for the test"
    add("--train", metavar="FILE", help=help)
    help = "keep only the constructions that --train uses, or else four fifths of the corpus"
    add("--specialise", action="store_true", help=help)
    number(
        "--count", positive, comparing.DEFAULT_COUNT, "N", "sentences to generate, and to sample from a row"
    )
    number("--seed", int, 0, "N", "for sentences, samples, noise and intervals")

    add = parser.add_argument_group("recognition").add_argument
    add("--recognise", action="store_true", help="add PocketSphinx's error rates and speed")
    add("--audio", metavar="FOLDER", help="recognise these NAME.wav, with NAME.txt, and not synthetic speech")
    number("--utterances", positive, comparing.DEFAULT_UTTERANCES, "N", "sentences to synthesise")
    number("--snr", float, comparing.DEFAULT_SNR, "DB", "how far synthetic speech is above its noise")
    add("--dictionary", metavar="FILE", help="further pronunciations: a word and its phones")
    help = "minimal (the default) has one path for a sentence; jsgf is PocketSphinx's own unfolding"
    add("--network", choices=comparing.NETWORKS, default="minimal", help=help)
    help = "refuse what has less confidence, from 0 to 1, as recognise does (default: off)"
    add("--strictness", type=strictness, default=0.0, metavar="LEVEL", help=help)

    add = parser.add_argument_group("limits of a row").add_argument
    number("--timeout", seconds, comparing.DEFAULT_TIMEOUT, "SECONDS", "for each step")
    number("--memory", positive, comparing.DEFAULT_MEMORY, "MB", "resident memory")
    add("--max-rules", type=positive, metavar="N", help="rules (default: as for compile)")

    add = parser.add_argument_group("output").add_argument
    add("--json", nargs="?", const="-", metavar="FILE", help="a list of rows, to standard output or FILE")
    add("--csv", nargs="?", const="-", metavar="FILE", help="the same as CSV")
    add("--html", metavar="FILE", help="one page with tables, charts and examples")


def _reclaim_grammars(options: argparse.Namespace) -> None:
    """In `--json FoodsEng.gf`, the file is no output."""
    for option in ("json", "csv"):
        if (getattr(options, option) or "").lower().endswith((".gf", ".pgf", ".regulus", ".cfg")):
            options.grammars.insert(0, getattr(options, option))
            setattr(options, option, "-")


def run(options: argparse.Namespace) -> int:
    _reclaim_grammars(options)
    lists = (options.corpus, options.train, options.literals, options.dictionary, options.say)
    inputs = [*options.grammars, *filter(None, lists)]
    comparing.check_outputs([o for o in (options.json, options.csv, options.html) if o is not None], inputs)
    if options.tie and options.no_tie:
        raise InputError("--no-tie is short for --tie off, so give only one of them")
    ties = [_SWITCH[value] for value in options.tie or ["off" if options.no_tie else "on"]]
    loading: dict[str, Any] = {**common.load_options(options), "tie": ties}
    result = comparing.compare(
        options.grammars,
        methods=options.method or CHOICES["method"],  # type: ignore[arg-type]
        compact=[_SWITCH[value] for value in options.compact or ["on"]],
        immediate_recursion=options.immediate_recursion or "off",
        left_recursion=options.left_recursion or "moore",
        ignore_features=common.ignored_features(options),
        literals=common.literals(options),
        **loading,
        **named(options, "with_gf corpus train specialise count seed timeout memory max_rules"),
        **named(options, "recognise audio utterances snr dictionary network strictness"),
    )
    for warning in result.warnings:
        warn(warning)
    reports = [
        (options.json, json.dumps(result.as_json(), ensure_ascii=False, indent=2) + "\n"),
        (options.csv, result.as_csv()),
        (options.html, result.as_html()),
    ]
    contents = [(output, text.encode(errors="replace")) for output, text in reports if output is not None]
    shown = dict(contents).get("-") or comparing.as_text(result.rows, table).encode(errors="replace")
    common.emit(shown, None, ())
    inputs = [*sources_of(result), *filter(None, [options.literals])]
    files.write_files([(output, data) for output, data in contents if output != "-"], inputs)
    return int(any(row.status == "error" for row in result.rows))
