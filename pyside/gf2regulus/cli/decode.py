"""Turn sem values of a converted grammar into GF trees, one a line.

A value is written as Regulus prints it, as Nuance returns it, or as JSON. Without values on the command line,
each line of standard input is one. Where the views in a value clash, the sentence is one that only the
Regulus grammar has: its line is empty, and the exit status is 1.

Example:
  gf2regulus decode examples/paper/PaperEng.gf "[value=[[s,[mary],[vp,[love],[children]]]]]"
"""

import argparse

from ..api.decoding import decode
from . import kinds
from .common import add_load_options, inputs, load_grammar
from .display import say, show


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "grammar", metavar="GRAMMAR", help=f"{kinds.GF}, or else the .regulus file made from it"
    )
    parser.add_argument("sems", metavar="SEM", nargs="*", help="a sem value, in quotes")
    add_load_options(parser)


def run(options: argparse.Namespace) -> int:
    grammar = load_grammar(options.grammar, options)
    status = 0
    for sem in filter(None, inputs(options.sems)):
        result = decode(grammar, sem)
        show(str(result.tree or ""))
        if not result:
            status = 1
            say(f"the views clash in {sem}: {result.clash}")
    return status
