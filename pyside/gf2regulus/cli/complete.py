"""List the words that can come next, or those that finish the last word if no space ends the prefix.

Without prefixes on the command line, each line of standard input is one. The exit status is 1 if no sentence
begins with a prefix.

Example:
  gf2regulus complete examples/home/HomeEng.gf "switch on the "
"""

import argparse
import json
import sys
from collections.abc import Iterator

from ..api.completing import Completion, complete
from ..support import files
from ..support.listing import listed
from . import kinds
from .common import add_flag, add_load_options, inputs, load_grammar
from .display import say, show, warn


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("grammar", metavar="GRAMMAR", help=kinds.WITH_RULES)
    parser.add_argument("prefixes", metavar="PREFIX", nargs="*", help="the start of a sentence, in quotes")
    add_flag(parser, "--json", "print one line of JSON for each prefix")
    add_flag(parser, "--spoken", "take and give a recogniser's words: lower case, no punctuation")
    add_load_options(parser)


def _prefixes(given: list[str]) -> Iterator[str]:
    """A space at the end of a line counts, so lines are not stripped."""
    if given:
        return inputs(given)
    return (line.rstrip("\r\n") for line in files.arriving_lines(sys.stdin.buffer, "standard input", warn))


def _as_json(result: Completion) -> str:
    fields = ("prefix", "words", "beginnings", "any_word", "could_end")
    line = {name: getattr(result, name) for name in fields} | {"exact": not result.warnings}
    return json.dumps(line, ensure_ascii=False)


def _notes(result: Completion) -> Iterator[str]:
    if result.any_word:
        yield f'"{result.prefix}" can go on with any word, as a String'
    if result.beginnings:
        yield f"too many words to list begin with {listed(result.beginnings)}"
    if result.could_end and not result.words:
        yield f'"{result.prefix}" is a whole sentence'


def run(options: argparse.Namespace) -> int:
    grammar = load_grammar(options.grammar, options)
    status = 0
    warned: set[str] = set()
    for number, prefix in enumerate(_prefixes(options.prefixes)):
        result = complete(grammar, prefix, spoken=options.spoken)
        for warning in result.warnings:
            if warning not in warned:
                warned.add(warning)
                warn(warning)
        if options.json:
            show(_as_json(result))
        else:
            if lines := [""] * bool(number) + list(result.words):
                show("\n".join(lines))
            for note in _notes(result):
                say(note)
        if not result:
            status = 1
            say(f'no sentence begins with "{prefix}"')
    return status
