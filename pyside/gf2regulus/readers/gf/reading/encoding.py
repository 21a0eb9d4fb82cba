"""The text of a GF file, and the `--#` pragmas in it. Only `-coding` and `-path` have any effect."""

import re
from itertools import islice

from ....support.errors import InputError, Place
from ....support.files import Warn, decode, read_bytes
from ..syntax import Text
from .tokens import KEYWORDS, tokens

_PRAGMA = re.compile(r"--\#[ \t]*--?([\w-]+)[ \t]*=([^\r\n]*)")


def read_text(file: str, warn: Warn) -> Text:
    """The pragma declares the encoding. A `coding` flag counts only for a file that is not UTF-8."""
    data = read_bytes(file)
    rough = data.decode("latin-1").replace("\r", "\n")
    declared = next(iter(pragmas(rough, "coding")), None) or (None if _is_utf8(data) else _coding_flag(rough))
    if declared and not declared.isprintable():
        raise InputError(f"the encoding {declared!r} is unknown", Place(file))
    content = decode(data, file, warn, declared)
    if "\0" in content[:1000]:
        raise InputError("is not text, so it cannot be GF source", Place(file))
    return Text(file, content)


def _is_utf8(data: bytes) -> bool:
    try:
        data.decode("utf-8")
    except UnicodeError:
        return False
    return True


def _coding_flag(content: str) -> str | None:
    stream = tokens(content)
    in_flags = False
    for kind, value, _ in stream:
        if kind in KEYWORDS:
            in_flags = kind == "flags"
        elif in_flags and value == "coding":
            return next(
                (str(name) for kind, name, _ in islice(stream, 2) if kind in ("NAME", "STRING")), None
            )
    return None


def pragmas(content: str, name: str) -> list[str]:
    """The value in each line of the form `--# -name=value`."""
    return [
        pragma[2].strip()
        for pragma in _PRAGMA.finditer(content)
        if pragma[1] == name
        and not content[content.rfind("\n", 0, pragma.start()) + 1 : pragma.start()].strip()
    ]
