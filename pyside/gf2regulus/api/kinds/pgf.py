"""One language of a `.pgf`. Once it is read, it is a GF concrete syntax like any other."""

from dataclasses import replace

from ...readers.pgf import load_grammar
from . import Settings
from .gf import GfKind


def read(file: str, settings: Settings) -> GfKind:
    terms = load_grammar(file, settings.start, settings.concrete)
    if settings.tenses:
        warning = f"{file}: --tenses is ignored, as a .pgf has the tenses that it was compiled with"
        terms = replace(terms, warnings=(*terms.warnings, warning))
    return GfKind(file, terms, settings)
