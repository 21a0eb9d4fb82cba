"""Finding a file that Regulus names as `lexicon`, `'$REGULUS/Grammar/lexicon'` or `alias(lexicon)`."""

import os
import re
from pathlib import Path

from ...support.files import Warn
from .syntax import Clause, Term, shown

TOOLKIT = "REGULUS"  # the variable that names the toolkit's folder

_VARIABLE = re.compile(r"\$(?:(\w+)|\{(\w+)\})(?:/+|\Z)")


class Paths:
    """Finds the files of the grammar in `file`. `aliases` has each alias's folder and declaration."""

    def __init__(self, file: str, warn: Warn) -> None:
        self.aliases: dict[str, tuple[Term, Clause]] = {}
        self._file = file
        self._warn = warn
        self._inferred: dict[str, str] = {}

    def find(self, name: Term, clause: Clause, role: str, suffix: str = "") -> str:
        """The file that `clause` names, with `suffix` added if it lacks it. `role` is for messages."""
        path, origin = self._without_aliases(name, clause)
        path = path if path.endswith(suffix) else path + suffix
        beside = os.path.join(os.path.dirname(origin.source.file), path)
        if variable := _VARIABLE.match(path):
            rest = path[variable.end() :]
            places = [os.path.join(self._folder(variable[1] or variable[2], rest, clause), rest)]
        elif origin.source.file.endswith(".regulus"):
            places = [beside]
        else:  # the toolkit reads a configuration's paths from the folder that it was started in
            places = [beside, path]
        for place in places:
            if os.path.isfile(place):
                return place
        where = "" if places[0] == beside else f" at {places[0]}"
        raise clause.error(f"the {role} {path} is not found{where}", *_culprits(name))

    def _without_aliases(self, name: Term, clause: Clause) -> tuple[str, Clause]:
        """The path, and the clause that has its beginning."""
        parts: list[str] = []
        used: set[str] = set()
        while not isinstance(name, str):
            if not (isinstance(name, tuple) and len(name) == 2 and (inner := _joined(name[1])) is not None):
                raise clause.error(
                    f"a file is given as a name, a path in quotes or alias(name), not {shown(name)}"
                )
            alias = name[0]
            if alias in used:
                raise clause.error(f"the alias {alias} is defined by itself", alias)
            if alias not in self.aliases:
                cause = f"the alias {alias} is not declared by a file_search_path in a .cfg"
                raise clause.error(cause, alias)
            used.add(alias)
            parts.insert(0, inner)
            name, clause = self.aliases[alias]
        for part in parts:
            name = os.path.join(name, part.lstrip("/"))
        return name, clause

    def _folder(self, variable: str, rest: str, clause: Clause) -> str:
        """What a variable stands for. As on Windows, `$Regulus` may mean `$REGULUS`.

        One that is not set stands for the nearest folder above the grammar in which `rest` exists.
        """
        key = variable.upper()
        if folder := os.environ.get(variable) or os.environ.get(key) or self._inferred.get(key):
            return folder
        above = [
            folder for file in (clause.source.file, self._file) for folder in Path(file).resolve().parents
        ]
        found = next(filter(_is_toolkit, above), None) if key == TOOLKIT else None
        if not found:
            found = next((folder for folder in above[:-1] if os.path.isfile(folder / rest)), None)
            if not found:
                what = "the Regulus toolkit's folder" if key == TOOLKIT else f"the folder that holds {rest}"
                cause = f"${variable}/{rest} needs the environment variable {variable}; set it to {what}"
                raise clause.error(cause)
            self._warn(f"{clause.place()}: ${variable} is not set, so it is taken to be {found}")
        return self._inferred.setdefault(key, str(found))


def _is_toolkit(folder: Path) -> bool:
    return os.path.isfile(folder / "Prolog" / "regulus_top.pl")


def _joined(term: Term) -> str | None:
    """An alias's argument, in which Prolog lets `a/b` stand for `'a/b'`."""
    if isinstance(term, tuple) and len(term) == 3 and term[0] == "/" and isinstance(term[2], str):
        front = _joined(term[1])
        return None if front is None else f"{front}/{term[2]}"
    return term if isinstance(term, str) else None


def _culprits(name: Term) -> tuple[Term, ...]:
    return name if isinstance(name, tuple) else ()
