"""The `gf2regulus` command: finds the subcommand, and turns every way of ending into an exit status.

A subcommand is the module of its name. Its docstring is its help and ends with an example; it has
`add_arguments(parser)` and `run(options) -> int`. It gets a `--timeout` for the whole run, unless it has
its own.
"""

import argparse
import signal
import sys
from collections.abc import Sequence
from contextlib import suppress
from importlib import import_module

from ..api.loading import prepare_parsing
from ..support import activity, starting
from ..support.errors import Error, as_limit
from ..version import VERSION
from . import process
from .common import seconds
from .display import progress_line, say

COMMANDS = {
    "convert": "write GF grammars as Regulus grammars",
    "parse": "find the trees of sentences",
    "complete": "list the words that can come next",
    "linearize": "turn trees into sentences",
    "generate": "make sentences with their trees",
    "decode": "turn a sem value from Regulus or Nuance into a GF tree",
    "verify": "test a conversion against GF's language",
    "compile": "write a grammar for a recogniser or a language model",
    "compare": "measure the K&K, M&G and hybrid approximations",
    "recognise": "turn speech into words and a GF tree",
    "translate": "parse with one grammar and linearise with another",
    "attune": "look for what one grammar can say and another cannot",
}


def _options(arguments: Sequence[str]) -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="gf2regulus",
        description="Convert Grammatical Framework grammars to Regulus, and compile them for recognisers.",
        epilog="Example: gf2regulus convert examples/home/HomeEng.gf -o home.regulus",
    )
    parser.add_argument("--version", action="version", version=f"gf2regulus {VERSION}")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND", required=True)
    chosen = arguments[0] if arguments and arguments[0] in COMMANDS else None
    for name in [chosen] if chosen else COMMANDS:
        command = commands.add_parser(
            name,
            help=COMMANDS[name],
            formatter_class=argparse.RawDescriptionHelpFormatter,
            allow_abbrev=False,
        )
        if chosen:
            module = import_module(f".{name}", __package__)
            command.description = module.__doc__
            module.add_arguments(command)
            command.set_defaults(run=module.run, whole_timeout=None, grammars_read=[])
            with suppress(argparse.ArgumentError):
                help = "stop with status 3 after this long"
                command.add_argument(
                    "--timeout", dest="whole_timeout", type=seconds, metavar="SECONDS", help=help
                )
            # Only a subcommand's own parser lets flags stand between a grammar and its sentences.
            return command.parse_intermixed_args(arguments[1:])
    return parser.parse_args(arguments)


def _run(arguments: Sequence[str]) -> int:
    try:
        options = _options(arguments)
    finally:
        sys.stdout.flush()
    with (
        progress_line() as listener,
        activity.watching(listener, options.whole_timeout),
        starting.caching(not getattr(options, "no_cache", False)),
    ):
        status: int = options.run(options)
        sys.stdout.flush()
        for grammar in options.grammars_read:
            prepare_parsing(grammar)
    return status


def main(arguments: Sequence[str] | None = None) -> int:
    """Without `arguments`, this process is the command."""
    if arguments is None:
        process.take_over()
    activity.collect_rarely()
    try:
        return _run(sys.argv[1:] if arguments is None else arguments)
    except Error as error:
        return _end(f"error: {error}", error.status)
    except (MemoryError, RecursionError) as error:
        lack = as_limit(error)
    except KeyboardInterrupt as stop:
        return _end(
            "interrupted", 128 + (stop.number if isinstance(stop, process.Stopped) else signal.SIGINT)
        )
    except BrokenPipeError:
        process.silence(1, 2)
        return 128 + signal.SIGPIPE
    except OSError as error:
        process.silence(1)
        return _end(f"error: {error.filename or 'the output'}: {error.strerror}", Error.status)
    return _end(f"error: {lack}", lack.status)  # only now has the traceback let go of the memory


def _end(message: str, status: int) -> int:
    try:
        say(message)
    except OSError:
        process.silence(2)
    return status
