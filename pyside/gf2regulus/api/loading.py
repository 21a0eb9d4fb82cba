"""Reading a grammar of any kind, once, for all the functions that work on it."""

import os
from collections.abc import Sequence
from importlib import import_module
from pathlib import Path
from typing import Any, TypedDict, Unpack

from ..support.errors import InputError
from ..support.files import FilePath
from .kinds import Grammar

__all__ = ["Grammar", "LoadOptions", "load", "loaded", "sources_of"]

# The module of `kinds/` that reads each suffix.
_KINDS = {".gf": "gf", ".regulus": "regulus", ".mg": "mgrammar"}


class LoadOptions(TypedDict, total=False):
    """The keywords of `load`, which every function that takes a file name takes too."""

    start: str | None
    path: Sequence[FilePath]
    cache: bool


def load(
    file: FilePath, *, start: str | None = None, path: Sequence[FilePath] = (), cache: bool = True
) -> Grammar:
    """Read a GF concrete syntax, a Regulus grammar (`.regulus`) or an M-grammar (`.mg`).

    `start` replaces the grammar's own start category. GF modules are looked for beside the file, then in
    `path`, the `--# -path` line and `GF_LIB_PATH`. `cache=False` leaves the module cache alone.
    """
    name = os.fspath(file)
    suffix = Path(name).suffix.lower()
    kind = import_module(f".kinds.{_KINDS.get(suffix, 'gf')}", __package__)
    folders = [path] if isinstance(path, str | os.PathLike) else path or ()
    try:
        grammar: Grammar = kind.read(name, start, [os.fspath(folder) for folder in folders], cache)
    except InputError as error:
        if suffix in _KINDS or not (error.place and error.place.line and error.place.file == name):
            raise
        advice = "a file is read as GF unless its name ends in .regulus or .mg"
        raise InputError(f"{error.cause}; {advice}", error.place) from None
    return grammar


def loaded(grammar: Grammar | FilePath, **options: Unpack[LoadOptions]) -> Grammar:
    """The grammar itself, or the one in that file."""
    if not isinstance(grammar, Grammar):
        return load(grammar, **options)
    if options:
        raise InputError(f"{', '.join(options)} must be given to load(), as this grammar is already read")
    return grammar


def sources_of(*results: Any) -> list[str]:
    """The files that grammars, comparisons or results of a batch came from. No output may replace them."""
    return [source for result in results for source in result._sources]
