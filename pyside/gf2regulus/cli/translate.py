"""Parse sentences with one grammar and linearise every reading with another.

Without sentences on the command line, each line of standard input is one. The exit status is 1 if a sentence
has no parse or a reading has no translation; standard error then says why.

--concrete FoodsEng,FoodsIta names the language of each .pgf in turn.

Example:
  gf2regulus translate examples/mgrammar/English.mg examples/mgrammar/Dutch.mg "the child sees the bank"
"""

import argparse
import json

from ..api.parsing import DEFAULT_LIMIT
from ..api.translation import Translation, translate
from . import kinds
from .common import add_flag, add_load_options, add_number, inputs
from .display import say, show, warn
from .languages import load_grammars


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("source", metavar="SOURCE", help=kinds.WITH_TREES)
    parser.add_argument("target", metavar="TARGET", help="another, with the same functions or meanings")
    parser.add_argument("sentences", metavar="SENTENCE", nargs="*", help="a sentence of SOURCE, in quotes")
    add_flag(parser, "--json", "print each sentence's readings as a line of JSON")
    add_flag(parser, "--spoken", "take a recogniser's output, as parse does")
    add_number(
        parser, "--limit", default=DEFAULT_LIMIT, help="translate at most N readings (default: %(default)s)"
    )
    add_flag(parser, "--all", "give every variant of each reading")
    add_load_options(parser)


def _as_json(result: Translation) -> str:
    readings = [
        {"tree": str(r.tree), "sentences": r.sentences, "problem": r.problem} for r in result.readings
    ]
    return json.dumps({"sentence": result.sentence, "readings": readings}, ensure_ascii=False)


def run(options: argparse.Namespace) -> int:
    source, target = load_grammars([options.source, options.target], options)
    status = 0
    for number, sentence in enumerate(inputs(options.sentences)):
        result = translate(
            source, target, sentence, limit=options.limit, spoken=options.spoken, all_variants=options.all
        )
        if options.json:
            show(_as_json(result))
        if not (result.readings or sentence or options.sentences):
            continue  # a blank line
        if not options.json and (lines := [""] * bool(number) + list(result.sentences)):
            show("\n".join(lines))
        if not result.readings:
            say(f'no parse for "{sentence}"' + (f": {result.failure}" if result.failure else ""))
        for reading in result.readings:
            if not reading.sentences:
                say(f"no translation for {reading.tree}: {reading.problem}")
            elif reading.problem:
                warn(f"{reading.tree}: {reading.problem}")
        if result.more:
            warn(f'"{sentence}" has more readings than the {len(result.readings)} translated')
        status = status if result else 1
    return status
