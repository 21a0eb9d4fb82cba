"""The text of a GF file, and the `--#` pragmas in it. Only `-coding` and `-path` have any effect."""

import re
from itertools import islice

from ...errors import Error, InputError, Place
from ...files import FilePath, Warn, decode, read_bytes
from ..syntax import Text
from .tokens import KEYWORDS, tokens

_CODING = re.compile(rb"--\#[ \t]*--?coding[ \t]*=[ \t]*([\w-]+)")
_PATH = re.compile(r"--\#[ \t]*--?path[ \t]*=(.*)")


def read_text(file: str, warn: Warn) -> Text:
    """The pragma declares the encoding. A `coding` flag counts only for a file that is not UTF-8."""
    data = read_bytes(file)
    if pragma := _CODING.search(data):
        declared: str | None = pragma[1].decode("ascii")
    else:
        declared = None if _is_utf8(data) else _coding_flag(data.decode("latin-1").replace("\r", "\n"))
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
            names = [str(value) for kind, value, _ in islice(stream, 2) if kind in ("NAME", "STRING")]
            return next((name for name in names if name.isprintable()), None)
    return None


def path_pragma(text: Text) -> list[str]:
    """The folders that the `--# -path` lines name, as they are written."""
    content = text.content
    lines = [
        line[1]
        for line in _PATH.finditer(content)
        if not content[content.rfind("\n", 0, line.start()) + 1 : line.start()].strip()
    ]
    return [folder for line in lines for part in re.split("[:;]", line) if (folder := part.strip())]


def is_concrete_syntax(file: FilePath) -> bool:
    """Whether a file begins as a complete concrete syntax does. Nothing after that is parsed.

    A file that cannot be read counts as one, so that a batch reports it and does not pass over it.
    """
    try:
        text = read_text(str(file), lambda warning: None)
    except Error:
        return True
    return next(tokens(text.content))[0] == "concrete"
