"""Reading a grammar of any kind, once, for all the functions that work on it."""

import os
from collections.abc import Sequence
from importlib import import_module
from pathlib import Path
from typing import Any, TypedDict, Unpack

from ..readers.spoken_forms import read_spoken_forms
from ..support.errors import InputError, Place
from ..support.files import FilePath
from .kinds import Grammar, Settings

__all__ = ["Grammar", "LoadOptions", "load", "loaded", "prepare_parsing", "sources_of"]

# The module of `kinds/` that reads each suffix.
_KINDS = {".gf": "gf", ".pgf": "pgf", ".regulus": "regulus", ".cfg": "regulus", ".mg": "mgrammar"}


class LoadOptions(TypedDict, total=False):
    """The keywords of `load`, which every function that takes a file name takes too."""

    start: str | None
    path: Sequence[FilePath]
    cache: bool
    tenses: str | None
    concrete: str | None
    say: FilePath | None
    tie: bool


def load(
    file: FilePath,
    *,
    start: str | None = None,
    path: Sequence[FilePath] = (),
    cache: bool = True,
    tenses: str | None = None,
    concrete: str | None = None,
    say: FilePath | None = None,
    tie: bool = True,
) -> Grammar:
    """Read a GF concrete syntax, a `.pgf`, a Regulus grammar (`.regulus`, `.cfg`) or an M-grammar (`.mg`).

    `start` replaces the grammar's own start category. GF modules are looked for beside the file, then in
    `path`, the `--# -path` line and `GF_LIB_PATH`. `cache=False` leaves the cache alone. `tenses` is
    `present` or `all`, in place of what the path says. `concrete` picks a language of a `.pgf`. `say` is a
    file that gives tokens their spoken words. `tie=False` converts as the paper does, to a superset.
    """
    name = os.fspath(file)
    suffix = Path(name).suffix.lower()
    kind = import_module(f".kinds.{_KINDS.get(suffix, 'gf')}", __package__)
    folders = [path] if isinstance(path, str | os.PathLike) else path or ()
    if tenses not in (None, "present", "all"):
        raise InputError(f"tenses is {tenses!r}, but must be present or all")
    if concrete is not None and suffix != ".pgf":
        raise InputError("only a .pgf has languages to pick a concrete syntax from", Place(name))
    warnings: list[str] = []
    forms = {} if say is None else read_spoken_forms(os.fspath(say), warnings.append)
    settings = Settings(start, tuple(os.fspath(f) for f in folders), cache, tenses, concrete, tie, forms)
    try:
        grammar: Grammar = kind.read(name, settings)
    except InputError as error:
        if suffix in _KINDS or not (error.place and error.place.line and error.place.file == name):
            raise
        advice = "a file is read as GF unless its name ends in .pgf, .regulus, .cfg or .mg"
        raise InputError(f"{error.cause}; {advice}", error.place) from None
    if say is not None:
        grammar.warnings += tuple(warnings)
        grammar._sources += (os.fspath(say),)
    return grammar


def loaded(grammar: Grammar | FilePath, **options: Unpack[LoadOptions]) -> Grammar:
    """The grammar itself, or the one in that file."""
    if not isinstance(grammar, Grammar):
        return load(grammar, **options)
    if options:
        raise InputError(f"{', '.join(options)} must be given to load(), as this grammar is already read")
    return grammar


def prepare_parsing(grammar: Grammar) -> None:
    """For a command that has done its work, so that a `parse` after it answers at once."""
    grammar._prepare_parsing()


def sources_of(*results: Any) -> list[str]:
    """The files that grammars, comparisons or results of a batch came from. No output may replace them."""
    return [source for result in results for source in result._sources]
