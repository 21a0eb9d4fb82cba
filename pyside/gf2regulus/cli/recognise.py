"""Print the words in a WAV file of US English speech, and then their GF tree.

PocketSphinx listens for the sentences of the grammar, and gives the likeliest. The exit status is 1 if it
hears none, or one without a tree. This needs the extra: pip install 'gf2regulus[speech]'

Example:
  flite -voice slt -t "switch on the light in the kitchen" -o command.wav
  gf2regulus recognise examples/home/HomeEng.gf command.wav
"""

import argparse
import json

from ..api.compiling import CHOICES
from ..api.recognition import recognise
from .common import add_flag, add_literals_option, add_load_options, literals, load_options, named
from .display import say, show, warn


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("grammar", metavar="GRAMMAR", help="a .gf concrete syntax or a .regulus file")
    add("speech", metavar="SPEECH", help="a WAV file with one utterance")
    add_flag(parser, "--json", "print one line of JSON")
    add("--method", choices=CHOICES["method"], default="hybrid", help="as for compile (default: hybrid)")
    add("--dictionary", metavar="FILE", help="further pronunciations: a word and its phones")
    add_literals_option(parser)
    add_load_options(parser)


def run(options: argparse.Namespace) -> int:
    settings = {**named(options, "method dictionary"), "literals": literals(options), **load_options(options)}
    result = recognise(options.grammar, options.speech, **settings)
    for warning in result.warnings:
        warn(warning)
    if options.json:
        line = {"sentence": result.sentence, "trees": list(map(str, result.trees))}
        line |= {"sems": list(result.sems)} if result.sems else {}
        show(json.dumps(line | {"missing_words": result.missing_words}, ensure_ascii=False))
    elif result.sentence:
        show("\n".join([result.sentence, *map(str, result.trees or result.sems)]))
    if not result.sentence:
        say(f"{options.speech}: no sentence of the grammar was heard")
    elif not result:
        say("these words have no tree: only the recogniser's approximation of the grammar has them")
    elif result.more:
        warn("the words have more readings than those shown")
    return 0 if result else 1
