"""Test the conversion of a GF grammar in both directions, through the written Regulus file.

The sentences of random trees must come back as those trees. Random sentences of the file are held against
GF's language, which gives the rate of overgeneration. The exit status is 1 if a sentence is lost, or if one
is extra although the conversion's report says "exact". It is 3 if the time ran out, or if no sentence of one
direction could be decided.

Example:
  gf2regulus verify examples/home/HomeEng.gf --count 500
"""

import argparse
import json
from collections.abc import Iterator

from ..api.verification import DEFAULT_COUNT, Verification, verify
from ..support.errors import LimitError
from . import kinds
from .common import add_flag, add_load_options, add_number, add_word_options, literals, load_grammar, named
from .display import show, warn

_EXAMPLES = 5


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("grammar", metavar="GRAMMAR", help=kinds.GF)
    add_number(
        parser,
        "-n",
        "--count",
        default=DEFAULT_COUNT,
        help="how many random trees, and how many sentences of the file (default: %(default)s)",
    )
    add_number(parser, "--depth", help="the greatest depth of a random tree")
    parser.add_argument("--seed", type=int, default=0, metavar="N", help="the seed of the random choices")
    parser.add_argument(
        "--regulus", metavar="FILE", help="test this file, written earlier with the same options"
    )
    add_flag(parser, "--json", "print the result as JSON, with every example")
    add_word_options(parser)
    add_load_options(parser)


def _as_json(result: Verification) -> str:
    lost = [{"sentence": s.sentence, "tree": str(s.tree), "derived": s.derived} for s in result.lost]
    extra = [{"sentence": s.sentence, "functions": s.functions} for s in result.extra]
    summary = {"holds": bool(result), "exact": result.exact, "tested": result.tested, "lost": lost}
    summary |= {"sampled": result.sampled, "extra": extra, "overgeneration": result.overgeneration}
    summary |= {"blamed": result.blamed, "undecided": result.undecided, "inconclusive": result.inconclusive}
    return json.dumps(summary, ensure_ascii=False)


def _lines(result: Verification) -> Iterator[str]:
    yield f"the conversion is reported as {'a ' * (result.language == 'superset')}{result.language}"
    yield f"lost: {len(result.lost)} of {result.tested} sentences of the GF grammar"
    for lost in result.lost[:_EXAMPLES]:
        yield f"  {lost.sentence}  ({'derived, but not as ' * lost.derived}{lost.tree})"
    share = f"{len(result.extra)} of {result.sampled} sentences of the Regulus file"
    if result.overgeneration is None:
        yield "overgeneration: unknown, as no sentence of the Regulus file was decided"
    else:
        yield f"overgeneration: {result.overgeneration:.1%}, {share}"
    for extra in result.extra[:_EXAMPLES]:
        yield f"  {extra.sentence}"
    if result.blamed:
        yield "functions to blame: " + ", ".join(f"{name} ({count})" for name, count in result.blamed.items())
    if result.undecided:
        yield f"undecided: {len(result.undecided)} more, not counted above"
    if result.inconclusive:
        yield f"inconclusive: {result.inconclusive}"
    if result.refuted:
        yield "the conversion does NOT hold"
    elif result:
        yield "the conversion holds"


def run(options: argparse.Namespace) -> int:
    grammar = load_grammar(options.grammar, options)
    settings = named(options, "count seed depth regulus")
    result = verify(grammar, words=options.words or "spoken", literals=literals(options), **settings)
    for warning in result.warnings:
        if warning not in grammar.warnings:
            warn(warning)
    show(_as_json(result) if options.json else "\n".join(_lines(result)))
    return 1 if result.refuted else LimitError.status if result.inconclusive else 0
