"""Find the trees of sentences, smallest first. A Regulus grammar gives sem values.

Without sentences on the command line, each line of standard input is one. The exit status is 1 if a sentence
has no parse; standard error then says where parsing stopped and what could have stood there.

Example:
  gf2regulus parse examples/home/HomeEng.gf "switch on the light"
"""

import argparse
import json

from ..api.parsing import DEFAULT_LIMIT, Parse, parse
from .common import add_load_options, inputs, load_grammar, positive
from .display import say, show, warn


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "grammar", metavar="GRAMMAR", help="a GF concrete syntax, a .regulus file or an .mg file"
    )
    parser.add_argument("sentences", metavar="SENTENCE", nargs="*", help="a sentence, in quotes")
    parser.add_argument("--json", action="store_true", help="print one line of JSON for each sentence")
    parser.add_argument(
        "--spoken",
        action="store_true",
        help="take a recogniser's output: lower case, no punctuation, bound parts perhaps apart",
    )
    parser.add_argument(
        "--limit",
        type=positive,
        metavar="N",
        help=f"at most so many readings of a sentence (default: {DEFAULT_LIMIT})",
    )
    add_load_options(parser)


def _as_json(result: Parse) -> str:
    line: dict[str, object] = {"sentence": result.sentence, "trees": list(map(str, result.trees))}
    if result.sems:
        line["sems"] = result.sems
    return json.dumps(line, ensure_ascii=False)


def run(options: argparse.Namespace) -> int:
    grammar = load_grammar(options.grammar, options)
    status = 0
    for number, sentence in enumerate(inputs(options.sentences)):
        result = parse(grammar, sentence, limit=options.limit, spoken=options.spoken)
        if options.json:
            show(_as_json(result))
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
            warn(
                f'"{sentence}" has over {DEFAULT_LIMIT} readings, so a ? may stand for several wordless trees'
            )
    return status
