"""Reading a grammar of any kind, once, for all the functions that work on it."""

from __future__ import annotations

import os
import threading
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypedDict, TypeVar, Unpack

from ..grammars import core, regulus
from ..support.errors import InputError, Place
from ..support.files import FilePath

if TYPE_CHECKING:
    from ..conversion.steps import Conversion
    from ..readers.mgrammar import MGrammar

T = TypeVar("T")


class LoadOptions(TypedDict, total=False):
    """The keywords of `load`, which every function that takes a file name takes too."""

    start: str | None
    path: Sequence[FilePath]
    cache: bool


class Grammar:
    """A grammar that has been read. Get one from `load`; threads may share it.

    `name` is its module's or file's name, and `warnings` are what reading it gave.
    """

    def __init__(
        self,
        file: str,
        content: core.Grammar | regulus.Grammar | MGrammar,
        warnings: Sequence[str],
        sources: Sequence[str],
    ) -> None:
        self.file = file
        self.name: str = content.name
        self.warnings = tuple(warnings)
        self._content = content
        self._sources = tuple(sources)
        self._derived: dict[object, Any] = {}
        self._lock = threading.RLock()

    def __repr__(self) -> str:
        return f"<Grammar {self.name}>"

    def _once(self, key: object, make: Callable[[], T]) -> T:
        """What `make` gives, kept for as long as this grammar lives."""
        with self._lock:
            if key not in self._derived:
                self._derived[key] = make()
            found: T = self._derived[key]
            return found

    def _core(self, purpose: str) -> core.Grammar:
        """The core terms, which only a GF grammar has. `purpose` names the command for the error."""
        if not isinstance(self._content, core.Grammar):
            raise InputError(f"{purpose} needs a GF concrete syntax (.gf)", Place(self.file))
        return self._content

    def _conversion(self) -> Conversion:
        from ..conversion.steps import convert

        return self._once("conversion", lambda: convert(self._core("conversion")))

    def _rules(self) -> regulus.Grammar:
        """A Regulus file's rules, or a GF grammar's unspelled ones."""
        return self._content if isinstance(self._content, regulus.Grammar) else self._conversion().grammar


def load(
    file: FilePath, *, start: str | None = None, path: Sequence[FilePath] = (), cache: bool = True
) -> Grammar:
    """Read a GF concrete syntax, a Regulus grammar (`.regulus`) or an M-grammar (`.mg`).

    `start` replaces the grammar's own start category. GF modules are looked for beside the file, then in
    `path`, the `--# -path` line and `GF_LIB_PATH`. `cache=False` leaves the module cache alone.
    """
    name = os.fspath(file)
    warnings: list[str] = []
    suffix = Path(name).suffix.lower()
    if suffix == ".regulus":
        from ..readers.regulus import read_grammar

        rules, sources = read_grammar(name, warnings.append, start)
        return Grammar(name, rules, warnings, sources)
    if suffix == ".mg":
        from ..readers.mgrammar import read_mgrammar

        if start is not None:
            raise InputError("an M-grammar names its own start categories", Place(name))
        return Grammar(name, read_mgrammar(name, warnings.append), warnings, [name])
    from ..readers.gf import load_grammar

    folders = [path] if isinstance(path, str | os.PathLike) else path
    try:
        terms = load_grammar(name, start, [os.fspath(folder) for folder in folders], cache)
    except InputError as error:
        if suffix == ".gf" or not (error.place and error.place.line and error.place.file == name):
            raise
        advice = "a file is read as GF unless its name ends in .regulus or .mg"
        raise InputError(f"{error.cause}; {advice}", error.place) from None
    return Grammar(name, terms, terms.warnings, terms.sources)


def loaded(grammar: Grammar | FilePath, **options: Unpack[LoadOptions]) -> Grammar:
    """The grammar itself, or the one in that file."""
    if not isinstance(grammar, Grammar):
        return load(grammar, **options)
    if options:
        raise InputError(f"{', '.join(options)} must be given to load(), as this grammar is already read")
    return grammar
