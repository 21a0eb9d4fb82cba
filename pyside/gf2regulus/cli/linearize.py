"""Print the sentence of each tree, on a line of its own.

A tree without a sentence gives an empty line, its cause on standard error, and exit status 1.

Example: gf2regulus linearize examples/home/HomeEng.gf "Order (Do SwitchOff (The Light))"
"""

import argparse
import json

from ..api.generation import linearize, why_no_sentence
from ..grammars.trees import Tree
from . import kinds
from .common import add_load_options, inputs, load_grammar
from .display import say, show


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("grammar", metavar="GRAMMAR", help=kinds.WITH_TREES)
    parser.add_argument("trees", nargs="*", metavar="TREE", help="without any, the lines of standard input")
    add_text_options(parser)
    parser.add_argument("--json", action="store_true", help='print {"tree", "sentences"} for each tree')
    add_load_options(parser)


def add_text_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--all", action="store_true", help="give every variant, and not only the first")
    parser.add_argument("--tokens", action="store_true", help="print GF's tokens, with &+ and &|")


def run(options: argparse.Namespace) -> int:
    grammar = load_grammar(options.grammar, options)
    status = 0
    for text in filter(str.strip, inputs(options.trees)):
        tree = Tree.read(text)
        sentences = linearize(grammar, tree, all_variants=options.all, tokens=options.tokens)
        if not sentences:
            say(f"no sentence for {tree}: {why_no_sentence(grammar, tree)}")
            status = 1
        record = {"tree": str(tree), "sentences": sentences}
        show(json.dumps(record, ensure_ascii=False) if options.json else "\n".join(sentences))
    return status
