"""One language of a `.pgf`. Once it is read, it is a GF concrete syntax like any other."""

from dataclasses import replace

from ...grammars import core
from . import Settings
from .caching import about_file, read_compiled
from .gf import GfKind


def read(file: str, settings: Settings) -> GfKind:
    return GfKind(file, read_compiled(file, settings, lambda: _terms(file, settings)), settings)


def _terms(file: str, settings: Settings) -> core.Grammar:
    from ...readers.pgf import load_grammar

    terms = load_grammar(file, settings.start, settings.concrete)
    if settings.tenses:
        warning = f"{file}: --tenses is ignored, as a .pgf has the tenses that it was compiled with"
        terms = replace(terms, warnings=(*terms.warnings, warning))
    return terms


def languages(file: str, cache: bool) -> list[str]:
    """The file has no index of them, so finding them means reading it all."""

    def find() -> list[str]:
        from ...readers import pgf

        return pgf.languages(file)

    return about_file(file, "languages", find) if cache else find()
