"""Print the words of each utterance of US English speech, and then their GF tree.

PocketSphinx listens for the sentences of the grammar, and gives the likeliest unless it fits the sound too
poorly. With - for SPEECH it listens to 16-bit samples on standard input, as from arecord -f S16_LE -r 16000,
and prints each utterance as it ends. The exit status is 1 if one is refused or has no tree, or if there is
none. This needs the extra: pip install 'gf2regulus[speech]'

Example:
  flite -voice slt -t "switch on the light in the kitchen" -o command.wav
  gf2regulus recognise examples/home/HomeEng.gf command.wav
"""

import argparse
import json
import sys

from ..api.compiling import CHOICES
from ..api.recognition import DEFAULT_RATE, DEFAULT_STRICTNESS, Listener, Recognition
from ..support import activity
from ..support.errors import InputError, LimitError
from . import kinds
from .common import add_flag, add_literals_option, add_load_options, add_number, literals, load_options, named
from .display import say, show, warn

_STREAM = "-"


def strictness(text: str) -> float:
    """An argparse type. The API checks its range."""
    return 0.0 if text == "off" else float(text)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("grammar", metavar="GRAMMAR", help=kinds.WITH_RULES)
    add("speech", metavar="SPEECH", nargs="+", help="a WAV file, or - for a stream on standard input")
    add_flag(parser, "--json", "print a line of JSON for each utterance")
    help = f"refuse what has less confidence, from 0 (or off) to 1 (default: {DEFAULT_STRICTNESS:g})"
    add("--strictness", type=strictness, default=DEFAULT_STRICTNESS, metavar="LEVEL", help=help)
    help = f"samples a second in a stream without a header (default: {DEFAULT_RATE})"
    add_number(parser, "--rate", help=help, default=DEFAULT_RATE)
    add("--method", choices=CHOICES["method"], default="hybrid", help="as for compile (default: hybrid)")
    add("--dictionary", metavar="FILE", help="further pronunciations: a word and its phones")
    add("--corpus", metavar="FILE", help="sentences, one a line, from which to learn what is likely")
    add_flag(parser, "--specialise", "listen only for the constructions that the corpus uses")
    add_literals_option(parser)
    add_load_options(parser)


def _as_json(result: Recognition, file: str) -> str:
    line: dict[str, object] = {"sentence": result.sentence, "trees": list(map(str, result.trees))}
    line |= {"sems": list(result.sems)} if result.sems else {}
    line |= {"missing_words": result.missing_words, "guesses": dict(result.guesses)}
    line |= {"refused": result.refused, "confidence": result.confidence}
    return json.dumps(line | {"file": file, "start": result.start, "end": result.end}, ensure_ascii=False)


def _report(result: Recognition, file: str, options: argparse.Namespace) -> None:
    for warning in result.warnings:
        warn(warning)
    if options.json:
        show(_as_json(result, file))
    elif result.sentence:
        show("\n".join([result.sentence, *map(str, result.trees or result.sems)]))
    place = _name(file) + f", at {result.start:.1f} s" * (file == _STREAM or result.start > 0)
    if result.refused:
        why = f"has the confidence {result.confidence:.2f}, and --strictness is {options.strictness:g}"
        say(f'{place}: no sentence of the grammar was heard: the nearest, "{result.refused}", {why}')
    elif not result.sentence:
        say(f"{place}: no sentence of the grammar was heard")
    elif not result:
        say(f"{place}: these words have no tree: only the recogniser's approximation of the grammar has them")
    elif result.more:
        warn(f"{place}: the words have more readings than those shown")


def _name(file: str) -> str:
    return "standard input" if file == _STREAM else file


def _listen(listener: Listener, file: str, options: argparse.Namespace) -> int:
    status = None
    for result in listener.listen(sys.stdin.buffer if file == _STREAM else file, rate=options.rate):
        _report(result, file, options)
        status = status or int(not result)
    if status is None:
        say(f"{_name(file)}: no speech was found")
    return 1 if status is None else status


def run(options: argparse.Namespace) -> int:
    if options.speech.count(_STREAM) > 1:
        raise InputError("standard input can be listened to only once")
    if _STREAM in options.speech and sys.stdin.isatty():
        raise InputError(
            "standard input is a terminal; pipe sound into it, as from: arecord -f S16_LE -r 16000"
        )
    settings = named(options, "method dictionary strictness corpus specialise")
    listener = Listener(options.grammar, literals=literals(options), **settings, **load_options(options))
    for warning in listener.warnings:
        warn(warning)
    statuses = []
    for file in options.speech:
        try:
            statuses.append(_listen(listener, file, options))
        except (InputError, LimitError) as error:
            activity.check()
            say(f"error: {error}")
            statuses.append(error.status)
    return max(statuses)
