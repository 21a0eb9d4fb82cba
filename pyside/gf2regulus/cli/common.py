"""The options, input and output that several commands share."""

import argparse
import os
import sys
from collections.abc import Iterator, Sequence
from typing import Any

from ..api.loading import Grammar, LoadOptions, load
from ..support import files
from .display import erase_progress, warn


def positive(text: str) -> int:
    """An argparse type: a whole number from 1 up."""
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError(f"'{text}' is not a whole number of 1 or more")
    return int(text)


def seconds(text: str) -> float:
    """An argparse type: a time above 0."""
    if not float(text) > 0:
        raise argparse.ArgumentTypeError(f"'{text}' is not a number of seconds above 0")
    return float(text)


def add_number(parser: argparse.ArgumentParser, *flags: str, help: str, default: int | None = None) -> None:
    parser.add_argument(*flags, type=positive, default=default, metavar="N", help=help)


def add_flag(parser: argparse.ArgumentParser, flag: str, help: str) -> None:
    parser.add_argument(flag, action="store_true", help=help)


def add_load_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--start", metavar="CAT", help="the start category, in place of the grammar's own")
    help = "folders to find GF modules in; one may be a gf-rgl source checkout"
    parser.add_argument("--path", action="append", default=[], metavar="DIR:DIR", help=help)
    help = "the tenses of the resource grammar library, in place of what the path says"
    parser.add_argument("--tenses", choices=["present", "all"], help=help)
    parser.add_argument("--concrete", metavar="NAME", help="the language of a .pgf that has several")
    parser.add_argument(
        "--say", metavar="FILE", help="spoken forms: a token, a tab and its words on each line"
    )
    add_flag(parser, "--no-tie", "convert as the paper does: the parts of a constituent are chosen apart")
    add_flag(parser, "--no-cache", "neither read nor write the cache")


def add_word_options(parser: argparse.ArgumentParser) -> None:
    help = "spoken (the default) is lower case without punctuation; written keeps GF's tokens"
    parser.add_argument("--words", choices=["spoken", "written"], help=help)
    add_literals_option(parser)


def add_literals_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--literals", metavar="FILE", help="the phrases, one a line, for String arguments")


def load_options(options: argparse.Namespace) -> LoadOptions:
    path = [folder for entry in options.path for folder in entry.split(os.pathsep) if folder]
    return {
        "start": options.start,
        "path": path,
        "cache": not options.no_cache,
        "tenses": options.tenses,
        "concrete": options.concrete,
        "say": options.say,
        "tie": not options.no_tie,
    }


def named(options: argparse.Namespace, names: str) -> dict[str, Any]:
    """The options that the API has as keywords of the same `names`."""
    return {name: getattr(options, name) for name in names.split()}


def load_grammar(file: str, options: argparse.Namespace) -> Grammar:
    """Read a grammar as the options say, and show its warnings."""
    return taken(load(file, **load_options(options)), options)


def taken(grammar: Grammar, options: argparse.Namespace) -> Grammar:
    """Show the warnings of a grammar that was read, and note it for the end of the command."""
    for warning in grammar.warnings:
        warn(warning)
    options.grammars_read.append(grammar)
    return grammar


def literals(options: argparse.Namespace) -> list[str] | None:
    return None if options.literals is None else files.read_lines(options.literals, warn)


def ignored_features(options: argparse.Namespace) -> list[str]:
    return [name for entry in options.ignore_feature for name in entry.split(",") if name]


def inputs(given: Sequence[str]) -> Iterator[str]:
    """The items on the command line, or else the lines of standard input. A blank line is an item too."""
    if given:
        for item in given:
            yield files.decode(os.fsencode(item), "an argument", warn)
    else:
        yield from map(str.strip, files.arriving_lines(sys.stdin.buffer, "standard input", warn))


def emit(content: bytes, output: str | None, sources: Sequence[str]) -> None:
    """Write a result to the file of `-o`, never over one of `sources`, or else to standard output."""
    if output is None or output == "-":
        erase_progress()
        sys.stdout.buffer.write(content)
        sys.stdout.buffer.flush()
    else:
        files.write_files([(output, content)], sources)
