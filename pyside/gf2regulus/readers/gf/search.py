"""Where modules are looked for: folders in order, and after them any source checkout of gf-rgl."""

import os
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

# The folders of an installed library, in which GF looks without being told.
_INSTALLED = ("alltenses", "prelude", "present")
# The folders of a checkout that all its languages share.
_SHARED = ("prelude", "abstract", "common", "api")
_TENSES = {"present": "present", "alltenses": "all"}
_LANGUAGE_CODE = 3

SOURCES_ADVICE = (
    "get the library's sources with `git clone https://github.com/GrammaticalFramework/gf-rgl` and name that "
    "folder in --path or GF_LIB_PATH"
)
PGF_ADVICE = "compile the grammar with `gf -make`, and give the .pgf file that it writes"


class Importer(NamedTuple):
    """What a search needs of a module: its file, and the folders of its `-path` pragmas as written."""

    file: str
    folders: tuple[str, ...]


class SearchPath:
    """The path of the grammar in `top`. It remembers what each folder held when it first looked.

    `tenses` is `present` or `all` if the path names one of those libraries. As in GF, the first counts.
    """

    def __init__(self, top: Importer, path: Sequence[str]) -> None:
        home = Path(top.file).parent
        given = [Path(folder) for folder in path if folder]
        libraries = [Path(folder) for folder in os.environ.get("GF_LIB_PATH", "").split(os.pathsep) if folder]
        self._listings: dict[Path, dict[str, str]] = {}
        self._languages: dict[Path, list[tuple[Path, dict[str, str]]]] = {}
        self._roots = _distinct([*given, *libraries])
        self.checkouts = _distinct(_checkouts([home, *self._roots]))
        self._roots += self.checkouts
        named = self._named_by(top)
        installed = [root / name for root in [*given, *libraries] for name in _INSTALLED]
        self.folders = _distinct([home, *given, *named, *libraries, *installed])
        self.checkouts = _distinct([*self.checkouts, *_checkouts(named)])
        self._shared = {checkout: [checkout / name for name in _SHARED] for checkout in self.checkouts}
        # A folder of sources is no built library, whatever its name.
        names = [*filter(self._lacks_sources, given), *map(Path, top.folders)]
        names += filter(self._lacks_sources, libraries)
        self.tenses = next((_TENSES[name.name] for name in names if name.name in _TENSES), None)

    def _lacks_sources(self, folder: Path) -> bool:
        return not any(name.endswith(".gf") for name in self._listing(folder))

    def find(self, file: str, importer: Importer) -> str | None:
        """The first file of this name. Past the path itself, the place of the `importer` counts."""
        for folder in self._candidates(file, importer):
            if found := self._listing(folder).get(unicodedata.normalize("NFC", file)):
                return str(folder / found)
        return None

    def _candidates(self, file: str, importer: Importer) -> Iterator[Path]:
        yield from self.folders
        yield (home := Path(importer.file).parent)
        for checkout in self.checkouts:
            yield from self._shared[checkout]
            if checkout not in self._languages:
                self._languages[checkout] = [(f, self._listing(f)) for f in self._inside(checkout)]
            having = [folder for folder, names in self._languages[checkout] if file in names]
            # A stray copy lies in another language's folder, among few files with its language code.
            ending = file[file.rfind(".") - _LANGUAGE_CODE :]
            if len(having) > 1:
                having.sort(key=lambda folder: -sum(name.endswith(ending) for name in self._listing(folder)))
            yield from having
        yield from self._named_by(importer)
        if any(_checkouts([home])):
            yield from self._inside(home)

    def _inside(self, folder: Path) -> list[Path]:
        return [folder / name for name in sorted(self._listing(folder).values())]

    def _named_by(self, importer: Importer) -> list[Path]:
        """A folder of a pragma lies beside the file or in a library. A last `*` means every folder there."""
        folders = []
        for name in importer.folders:
            for root in [Path(importer.file).parent, *self._roots]:
                folder = root / name.removesuffix("*")
                if name.endswith("*"):
                    folders += self._inside(folder)
                else:
                    folders.append(folder)
        return _distinct(folders)

    def _listing(self, folder: Path) -> dict[str, str]:
        """The names in a folder, by their composed spelling."""
        if folder not in self._listings:
            try:
                names = os.listdir(folder)
            except (OSError, ValueError):
                names = []
            composed = names if "".join(names).isascii() else [unicodedata.normalize("NFC", n) for n in names]
            self._listings[folder] = dict(zip(composed, names))
        return self._listings[folder]


def _distinct(folders: Iterable[Path]) -> list[Path]:
    """The folders that exist, each under the first name that it was given."""
    found: dict[str, Path] = {}
    for folder in folders:
        if os.path.isdir(folder):
            real = os.path.realpath(folder)
            short = os.path.normpath(folder)
            found.setdefault(real, Path(short) if os.path.realpath(short) == real else folder)
    return list(found.values())


def _checkouts(folders: Iterable[Path]) -> Iterator[Path]:
    """The `src` of each checkout that is, or that holds, one of the folders."""
    for folder in folders:
        for candidate in [folder / "src", folder, *Path(os.path.realpath(folder)).parents[:2]]:
            if os.path.isdir(candidate / "prelude") and os.path.isdir(candidate / "abstract"):
                yield candidate
                break
