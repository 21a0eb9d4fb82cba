"""Make up sentences, at random or all of them to a depth.

Each line has a sentence, a tab, and the GF tree, or for a Regulus grammar the sem value. The exit status is 1
if there is no sentence.

Example: gf2regulus generate examples/home/HomeEng.gf --count 5 --seed 7
"""

import argparse
import json

from ..api.generation import DEFAULT_COUNT, generate
from . import kinds
from .common import add_flag, add_load_options, add_number, load_grammar, named
from .display import say, show
from .linearize import add_text_options


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("grammar", metavar="GRAMMAR", help=kinds.WITH_RULES)
    add_number(parser, "-n", "--count", help=f"how many at most (at random: {DEFAULT_COUNT})")
    add_number(parser, "--depth", help="the greatest depth; a word has depth 1")
    parser.add_argument("--seed", type=int, default=0, metavar="N", help="the seed of the random choices")
    add_flag(parser, "--exhaustive", "every tree to --depth, shallow ones first")
    add_text_options(parser)
    add_flag(parser, "--json", 'print {"sentence", "tree"} or {"sentence", "sem"}')
    add_load_options(parser)


def run(options: argparse.Namespace) -> int:
    settings = named(options, "count depth seed exhaustive tokens")
    sentences = generate(load_grammar(options.grammar, options), all_variants=options.all, **settings)
    status = 1
    for found in sentences:
        origin = {"tree": str(found.tree)} if found.tree else {"sem": found.sem}
        record = {"sentence": found.sentence} | origin
        show(json.dumps(record, ensure_ascii=False) if options.json else "\t".join(map(str, record.values())))
        status = 0
    if status:
        say("no sentence was found" + (f" to depth {options.depth}" if options.depth else ""))
    return status
