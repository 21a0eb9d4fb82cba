"""The two libraries that GF builds from one checkout: `alltenses`, and `present` with fewer lines."""

from __future__ import annotations

import os
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING

from ...support.errors import InputError

if TYPE_CHECKING:
    from .search import SearchPath

_MARK = "--# notpresent"
# The table at the top of a checkout that says which languages are built for `present`.
_LANGUAGES = "languages.csv"

Language = tuple[str, bool] | None
"""For a module that is wanted from `present`: its folder of the checkout, and whether GF builds that."""


class Present:
    """Makes a checkout's modules those of the `present` library, if `tenses` or else the path asks for it.

    `cut` tells whether a module has lost lines, and `lacking` whether a language has no such library.
    """

    def __init__(self, tenses: str | None = None) -> None:
        self.cut = self.lacking = False
        self.languages: dict[str, Language] = {}
        self._tenses = tenses
        self._folders: dict[str, str] = {}
        self._checkouts: dict[str, set[str]] | None = None

    def content(self, file: str, content: str, search: SearchPath) -> str:
        """A module as the library has it."""
        self.languages[file] = found = self.language_of(file, search)
        if found is None:
            return content
        language, is_built = found
        if not is_built:
            # Its lines are not all marked, and a pattern `Past` that is left would become a variable.
            self.lacking = True
            raise InputError(f"GF builds no present library for {language}")
        if _MARK not in content:
            return content
        self.cut = True
        return in_present(content)

    def language_of(self, file: str, search: SearchPath) -> Language:
        if (self._tenses or search.tenses) != "present":
            return None
        if self._checkouts is None:
            roots = map(os.path.realpath, search.checkouts)
            self._checkouts = {root + os.sep: _languages_without_present(root) for root in roots}
        folder, name = os.path.split(file)
        if folder not in self._folders:
            self._folders[folder] = os.path.realpath(folder)
        file = os.path.realpath(file) if os.path.islink(file) else os.path.join(self._folders[folder], name)
        root = next(filter(file.startswith, self._checkouts), None)
        if root is None:
            return None
        language = file.removeprefix(root).split(os.sep)[0]
        return language, language not in self._checkouts[root]


def in_present(content: str) -> str:
    """Marked lines are left blank, so the others keep their numbers."""
    return "\n".join(["" if _MARK in line else line for line in content.split("\n")])


def _languages_without_present(checkout: str) -> set[str]:
    """The folders of those languages. A checkout that does not say has none."""
    import csv

    with suppress(OSError, csv.Error):
        lines = (Path(checkout).parent / _LANGUAGES).read_text("latin-1").splitlines()
        rows = csv.DictReader(lines, restval="")
        return {row.get("Directory", "") for row in rows if row.get("Present", "y") != "y"}
    return set()
