"""The file of `--say`: on each line a token, a tab, and the words that people say for it."""

import re
import unicodedata

from ..grammars.regulus import SpokenForms
from ..support import files
from ..support.errors import InputError, Place
from ..support.files import Warn

# Editors leave these where files were joined, or text was pasted.
_INVISIBLE = "\ufeff\u200b\x1a"
_CONTROL = re.compile(r"[\x00-\x1f\x7f]")
_QUOTED = re.compile(r'"((?:[^"]|"")+)"')


def read_spoken_forms(file: str, warn: Warn) -> SpokenForms:
    """A token with nothing after its tab is not said. No line is a comment, as `#` is a token too."""
    forms: dict[str, tuple[str, ...]] = {}
    lines: dict[str, int] = {}
    for number, line in enumerate(files.read_text(file, warn).split("\n"), 1):
        cells = [_content(cell) for cell in line.split("\t")]
        if any(cells):
            token, words = _entry(cells, Place(file, number))
            if forms.setdefault(token, words) != words:
                cause = f"{token} already has other words on line {lines[token]}, and a token is said one way"
                raise InputError(cause, Place(file, number))
            lines.setdefault(token, number)
    if not forms:
        warn(f"{file}: holds no spoken form")
    return forms


def _content(cell: str) -> str:
    """Spreadsheets put some cells in quotes, and double the quotes inside."""
    text = unicodedata.normalize("NFC", cell).strip().strip(_INVISIBLE).strip()
    quoted = _QUOTED.fullmatch(text)
    return quoted[1].replace('""', '"').strip() if quoted else "" if text == '""' else text


def _entry(cells: list[str], place: Place) -> tuple[str, tuple[str, ...]]:
    if control := _CONTROL.search("".join(cells)):
        raise InputError(f"the line holds the control character U+{ord(control[0]):04X}", place)
    if len(cells) == 1:
        raise InputError(f"a line must have a token, a tab and its words, but '{cells[0]}' has no tab", place)
    token, *rest = cells
    filled = [cell for cell in rest if cell]
    if not token:
        raise InputError(f"the token is missing before the tab and '{filled[0]}'", place)
    if len(token.split()) > 1:
        raise InputError(f"'{token}' is several tokens: give each a line of its own", place)
    if len(filled) > 1:
        raise InputError(f"the words of {token} are in several columns: put spaces between them", place)
    return token, tuple("".join(filled).lower().split())
