"""Find the trees of sentences, smallest first. A Regulus grammar gives sem values.

Without sentences on the command line, each line of standard input is one. The exit status is 1 if a sentence
has no parse; standard error then says where parsing stopped and what could have stood there.

Example:
  gf2regulus parse examples/home/HomeEng.gf "switch on the light"
"""

import argparse
import json

from ..api.loading import Grammar
from ..api.parsing import DEFAULT_LIMIT, Failure, Parse, has_sems, parse
from . import kinds
from .common import add_flag, add_load_options, add_number, inputs, load_grammar
from .display import say, show, warn


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("grammar", metavar="GRAMMAR", help=kinds.ANY)
    add("sentences", metavar="SENTENCE", nargs="*", help="a sentence, in quotes")
    add_flag(parser, "--json", "print one line of JSON for each sentence")
    add_flag(
        parser,
        "--spoken",
        "take a recogniser's output: lower case, no punctuation, bound parts perhaps apart",
    )
    add_number(parser, "--limit", help=f"at most so many readings of a sentence (default: {DEFAULT_LIMIT})")
    add_load_options(parser)


def _expectation(grammar: Grammar, result: Parse, failure: Failure, spoken: bool) -> dict[str, object]:
    """How many words begin a sentence, and what could follow them."""
    from ..api.completing import expectation

    position, found = expectation(grammar, result.sentence, failure, spoken)
    others = {name: getattr(found, name) for name in ("beginnings", "any_word", "could_end")}
    return {"position": position, "expected": found.words, **others, "exact": not found.warnings}


def _as_json(grammar: Grammar, result: Parse, spoken: bool) -> str:
    line: dict[str, object] = {"sentence": result.sentence, "trees": list(map(str, result.trees))}
    if has_sems(grammar) or result.sems:
        line["sems"] = result.sems
    if result.failure:
        line |= _expectation(grammar, result, result.failure, spoken)
    return json.dumps(line, ensure_ascii=False)


def run(options: argparse.Namespace) -> int:
    grammar = load_grammar(options.grammar, options)
    status = 0
    for number, sentence in enumerate(inputs(options.sentences)):
        result = parse(grammar, sentence, limit=options.limit, spoken=options.spoken)
        if options.json:
            show(_as_json(grammar, result, options.spoken))
        if not (result or sentence or options.sentences):
            continue  # a blank line
        if not options.json and (lines := [""] * bool(number) + list(map(str, result.trees or result.sems))):
            show("\n".join(lines))
        if not result:
            status = 1
            say(f'no parse for "{sentence}"' + (f": {result.failure}" if result.failure else ""))
        elif result.more:
            warn(f'"{sentence}" has more readings than the {len(result.sems or result.trees)} shown')
        elif result.folded:
            folding = "a ? may stand for several trees of an argument without words"
            warn(f'"{sentence}" has over {DEFAULT_LIMIT} readings, so {folding}')
    return status
