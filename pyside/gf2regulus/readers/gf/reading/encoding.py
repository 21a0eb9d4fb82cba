"""The text of a GF file, and the `--#` pragmas in it. Only `-coding` and `-path` have any effect."""

import re
from codecs import BOM_UTF8
from itertools import islice

from ....support.errors import InputError, Place
from ....support.files import Warn, decode, is_mainly_utf8, names_utf8, read_bytes
from ..syntax import Text
from .tokens import KEYWORDS, tokens

_PRAGMA = re.compile(r"--\#[ \t]*--?([\w-]+)[ \t]*=([^\r\n]*)")
_OTHER_CODING = re.compile(r"coding\s*=(?!\s*\"?(?i:utf-?8))")


def read_text(file: str, warn: Warn) -> Text:
    return text_in(read_bytes(file), file, warn)


def text_in(data: bytes, file: str, warn: Warn) -> Text:
    """The pragma declares the encoding. A `coding` flag counts only for a file that is not UTF-8."""
    rough = data.decode("latin-1").replace("\r", "\n")
    declared = next(iter(pragmas(rough, "coding")), None)
    is_utf8 = data.isascii() or is_mainly_utf8(data)
    # Finding a flag takes a pass over the tokens, which a UTF-8 file that says so is spared.
    flag = (
        None
        if declared or data.isascii() or (is_utf8 and not _OTHER_CODING.search(rough))
        else _coding_flag(rough)
    )
    if flag and not is_utf8:
        declared = flag
    if declared and not declared.isprintable():
        raise InputError(f"the encoding {declared!r} is unknown", Place(file))
    content = decode(data, file, warn, declared)
    if "\0" in content[:1000]:
        raise InputError("is not text, so it cannot be GF source", Place(file))
    text, named = Text(file, content), declared or flag
    if named and is_utf8 and not data.isascii() and not names_utf8(named) and not data.startswith(BOM_UTF8):
        _warn_of_utf8(text, named, bool(declared), warn)
    return text


def _warn_of_utf8(text: Text, named: str, obeyed: bool, warn: Warn) -> None:
    """The place is the first token that is not ASCII. A comment may be read either way."""
    for _, value, at in tokens(text.content):
        if not str(value).isascii():
            if obeyed:
                outcome = f'so this is "{value}", as in GF; remove the -coding line'
                warn(f"{text.place(at)}: the file looks like UTF-8 but declares {named}, {outcome}")
            else:
                outcome = "it is read as UTF-8, though GF refuses it; remove the flag"
                warn(
                    f"{text.place(at)}: the file looks like UTF-8 but its coding flag says {named}; {outcome}"
                )
            return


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
