"""All that reading a grammar learnt from the file system, so that a later run can tell if it still holds.

Telling takes the search and the bytes of the files, and nothing that reads GF.
"""

import hashlib
import os
from collections.abc import Sequence
from typing import Any

from ...support.errors import Error
from ...support.files import read_bytes
from .search import Importer, SearchPath
from .tenses import Language, Present

Record = tuple[Any, ...]
"""`Dependencies` as plain data."""


class Dependencies:
    """`is_steady` is false once a file has given two contents, or was such that it cannot be read twice."""

    def __init__(self) -> None:
        self.is_steady = True
        self.digests: dict[str, str] = {}
        self.languages: dict[str, Language] = {}
        self._top: Record = ()
        self._folders: list[str] = []
        self._found: dict[tuple[str, Record], str | None] = {}

    def read(self, file: str, data: bytes) -> bytes:
        digest = digest_of(data)
        if self.digests.setdefault(file, digest) != digest or not os.path.isfile(file):
            self.is_steady = False
        return data

    def search(self, top: Importer, path: Sequence[str]) -> SearchPath:
        search = SearchPath(top, path)
        self._top, self._folders = tuple(top), _folders(search)
        return search

    def found(self, name: str, importer: Importer, file: str | None) -> str | None:
        self._found[name, tuple(importer)] = file
        return file

    def record(self) -> Record:
        return self._top, self._folders, self._found, self.languages, self.digests


def still_holds(record: Record, path: Sequence[str], tenses: str | None) -> bool:
    """Whether each search finds the same file, in the same library and with the same content."""
    top, folders, found, languages, digests = record
    if any(digest_now(file) != digest for file, digest in digests.items()):
        return False
    search, present = SearchPath(Importer(*top), path), Present(tenses)
    return (
        _folders(search) == folders
        and all(search.find(name, Importer(*importer)) == file for (name, importer), file in found.items())
        and all(present.language_of(file, search) == language for file, language in languages.items())
    )


def digest_of(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


def digest_now(file: str) -> str | None:
    """None unless it is a plain file that can be read. A pipe would be used up."""
    try:
        return digest_of(read_bytes(file)) if os.path.isfile(file) else None
    except Error:
        return None


def _folders(search: SearchPath) -> list[str]:
    """A warning may list them."""
    return [str(folder) for folder in (*search.folders, *search.checkouts)]
