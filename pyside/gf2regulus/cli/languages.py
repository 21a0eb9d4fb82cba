"""The grammars of a command that takes several, each with its own language if it is a `.pgf`."""

import argparse
from collections.abc import Sequence

from ..api.languages import each_loaded
from ..api.loading import Grammar
from .common import load_options, taken


def load_grammars(files: Sequence[str], options: argparse.Namespace) -> list[Grammar]:
    """Read them as the options say, and show their warnings."""
    return [taken(grammar, options) for grammar in each_loaded(files, load_options(options))]
