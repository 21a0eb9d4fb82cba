"""Look for what one grammar can say and another cannot, in every direction.

It compares arities, sets of meanings and underlying grammars. Between GF grammars it also searches for the
smallest tree that has a sentence in one and none in the other. The exit status is 1 if it finds a difference.
Finding none proves nothing, as the question is undecidable.

--concrete FoodsEng,FoodsIta names the language of each .pgf in turn.

Example:
  gf2regulus attune examples/mgrammar/English.mg examples/mgrammar/Dutch.mg
"""

import argparse
import json
from dataclasses import asdict

from ..api.attuning import DEFAULT_STEPS, attune
from . import kinds
from .common import add_flag, add_load_options, add_number
from .display import say, show
from .languages import load_grammars


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("first", metavar="GRAMMAR", help=kinds.WITH_TREES)
    parser.add_argument("others", metavar="GRAMMAR", nargs="+", help="one or more to hold it against")
    add_number(
        parser,
        "--steps",
        default=DEFAULT_STEPS,
        help="the bound on the search for trees, in each direction (default: %(default)s)",
    )
    add_flag(parser, "--json", "print a line of JSON for each difference")
    add_load_options(parser)


def run(options: argparse.Namespace) -> int:
    grammars = load_grammars([options.first, *options.others], options)
    result = attune(grammars, steps=options.steps)
    for difference in result.differences:
        record = asdict(difference) | {"tree": difference.tree and str(difference.tree)}
        show(json.dumps(record, ensure_ascii=False) if options.json else difference.message)
    for note in result.notes:
        say(f"note: {note}")
    if result:
        say("No difference was found. That proves nothing: whether every sentence translates is undecidable.")
    return 0 if result else 1
