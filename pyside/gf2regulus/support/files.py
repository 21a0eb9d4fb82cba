"""Text comes in however it was saved, and goes out whole or not at all."""

import codecs
import os
import re
import stat
import unicodedata
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import BinaryIO

from .errors import InputError, LimitError, Place

FilePath = str | os.PathLike[str]
Warn = Callable[[str], None]

MAX_FILE_BYTES = 64 * 2**20
_SMALL_FILE_BYTES = 2**16

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# What `surrogateescape` makes of a byte that is not UTF-8.
_STRAY = "[\udc80-\udcff]"
# Western letters and typographic punctuation, whose bytes are nonsense in any code page.
_COMMON_IN_UTF8 = "[\xa0-\u017f\u2010-\u20ac]"
_FEW_STRAYS = 3
# Authors of transliterations type these apart from their letter: macron, dot below, macron below.
_TRANSLITERATION_MARKS = "[\u0304\u0323\u0331]"


def read_bytes(file: FilePath) -> bytes:
    """The content of a file, or an error that says why it cannot be had."""
    try:
        with open(file, "rb") as stream:
            # Asking for the limit at once would have that much memory set aside for every small file.
            data = stream.read(_SMALL_FILE_BYTES)
            if len(data) == _SMALL_FILE_BYTES:
                data += stream.read(max(0, MAX_FILE_BYTES + 1 - len(data)))
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}", Place(os.fspath(file))) from None
    return _within_limit(data, Place(os.fspath(file)))


def _within_limit(data: bytes, place: Place) -> bytes:
    if len(data) > MAX_FILE_BYTES:
        raise LimitError(f"is larger than the limit of {MAX_FILE_BYTES >> 20} MB", place)
    return data


def decode(data: bytes, name: str, warn: Warn, declared: str | None = None, first_line: int = 1) -> str:
    """The text in `data`, with line ends as `\\n` and accents composed.

    A byte order mark outranks the `declared` encoding. Without either, the text is UTF-8 if it is so in the
    main, and otherwise Latin-1. A stray byte in UTF-8 is read as Latin-1. Each doubt gets a warning.
    """
    encoding = _evident_encoding(data) or declared
    try:
        text = data.decode(encoding or "utf-8")
    except LookupError:
        raise InputError(f"the encoding {encoding} is unknown", Place(name)) from None
    except UnicodeError as error:
        line = data.count(b"\n", 0, getattr(error, "start", 0)) + first_line
        if names_utf8(encoding or "utf-8") and is_mainly_utf8(data, _FEW_STRAYS if encoding else 0):
            text = _with_strays(data, name, warn, first_line)
        elif encoding:
            raise InputError(f"the text is not valid {encoding}", Place(name, line)) from None
        else:
            warn(f"{name}:{line}: not UTF-8 and no encoding is declared, so it is read as Latin-1")
            text = data.decode("latin-1")
    return _composed(_with_newlines(text))


def names_utf8(encoding: str) -> bool:
    try:
        return codecs.lookup(encoding).name in ("utf-8", "utf-8-sig")
    except (LookupError, ValueError):
        return False


def is_mainly_utf8(data: bytes, allowed: int = 0) -> bool:
    """Whether the bytes that are not UTF-8 are strays: at most `allowed`, or outweighed by what is UTF-8.

    Text in a code page forms a UTF-8 character now and then by chance, but hardly a common one.
    """
    text = data.decode("utf-8", "surrogateescape")
    strays = len(text) - len(text.encode("utf-8", "ignore").decode())
    if strays <= allowed:
        return True
    characters = len(text) - len(text.encode("ascii", "ignore")) - strays
    return characters > strays or 0 < characters == re.subn(_COMMON_IN_UTF8, "", text)[1]


def _with_strays(data: bytes, name: str, warn: Warn, first_line: int) -> str:
    text = _with_newlines(data.decode("utf-8-sig", "surrogateescape"))
    mended, count = re.subn(_STRAY, lambda stray: chr(ord(stray[0]) & 0xFF), text)
    if first := re.search(_STRAY, text):
        at = first.start()
        place = Place(name, text.count("\n", 0, at) + first_line, at - text.rfind("\n", 0, at))
        others = f", like {count - 1} more" if count > 1 else ""
        warn(f"{place}: the byte 0x{ord(mended[at]):02X} is not UTF-8, so it is read as Latin-1{others}")
    return mended


def _with_newlines(text: str) -> str:
    return text.replace("\r\n", "\n").replace("\r", "\n") if "\r" in text else text


def read_text(file: FilePath, warn: Warn) -> str:
    """The text of a file that has no way to declare its encoding."""
    return decode(read_bytes(file), os.fspath(file), warn)


def read_lines(file: FilePath, warn: Warn) -> list[str]:
    """The lines of a corpus or a word list: trimmed, and without the blank ones."""
    return [line for raw in read_text(file, warn).split("\n") if (line := " ".join(raw.split()))]


def arriving_lines(stream: BinaryIO, name: str, warn: Warn) -> Iterator[str]:
    """The lines of a stream, each as soon as it is there, so that a program at its other end can wait for
    the answer. Only UTF-16 and UTF-32 are read to their end first."""
    number, warned = 0, False
    while data := stream.readline(MAX_FILE_BYTES + 1):
        number += 1
        if number == 1 and (b"\0" in data or data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))):
            data += stream.read(MAX_FILE_BYTES + 1 - len(data))
        doubts: list[str] = []
        text = decode(_within_limit(data, Place(name, number)), name, doubts.append, None, number)
        if doubts and not warned:
            warn(doubts[0])
            warned = True
        yield from text.removesuffix("\n").split("\n") if text else ()


def _evident_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    if len(data) > 1 and len(data) % 2 == 0 and (data[0] == 0) != (data[1] == 0):
        return "utf-16-le" if data[0] else "utf-16-be"
    return None


def _composed(text: str) -> str:
    """Undo a decomposition of the whole text. Any other spelling is the author's, and GF keeps it."""
    if text.isascii() or not unicodedata.is_normalized("NFD", text):
        return text
    if unicodedata.is_normalized("NFC", re.sub(_TRANSLITERATION_MARKS, "", text)):
        return text
    return unicodedata.normalize("NFC", text)


def named_like(file: FilePath, folder: FilePath, suffix: str) -> str:
    """The file in `folder` with the stem of `file`."""
    return os.path.join(folder, Path(file).stem + suffix)


def make_folder(folder: FilePath) -> None:
    try:
        os.makedirs(folder, exist_ok=True)
    except OSError as error:
        raise InputError(f"cannot be made a folder: {error.strerror}", Place(os.fspath(folder))) from None


def refuse_overwriting(outputs: Iterable[FilePath], inputs: Iterable[FilePath]) -> None:
    """Raise if an output is one of the inputs, or if two outputs are one file."""
    read = {_identity(file) for file in inputs}
    written = set()
    for output in outputs:
        if _is_special(Path(output)):
            continue
        identity = _identity(output)
        if identity in read:
            raise InputError("is an input, so it will not be overwritten", Place(os.fspath(output)))
        if identity in written:
            raise InputError("is named for two outputs", Place(os.fspath(output)))
        written.add(identity)


def _identity(file: FilePath) -> object:
    try:
        status = os.stat(file)
    except OSError:
        return os.path.realpath(file)
    return status.st_dev, status.st_ino


def _is_special(file: Path) -> bool:
    return file.exists() and not file.is_file() and not file.is_dir()


def write_files(contents: Iterable[tuple[FilePath, bytes]], inputs: Iterable[FilePath] = ()) -> None:
    """Write every file whole. No earlier file is replaced until all the new ones are on disk."""
    contents = list(contents)
    refuse_overwriting([file for file, _ in contents], inputs)
    drafts: dict[str, Path] = {}
    file: FilePath = ""
    try:
        for file, data in contents:
            if _is_special(Path(file)):
                Path(file).write_bytes(data)
                continue
            target = Path(os.path.realpath(file))
            if target.is_dir():
                raise InputError("is a folder, where a file is to be written", Place(os.fspath(file)))
            descriptor, draft = new_draft(target.parent, ".gf2regulus-")
            drafts[draft] = target
            with open(descriptor, "wb") as stream:
                stream.write(data)
                stream.flush()
                os.fsync(descriptor)
            os.chmod(draft, _mode_for(target, Path(draft + "-probe")))
        for draft, file in drafts.items():
            os.replace(draft, file)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InputError(f"cannot be written: {error.strerror}", Place(os.fspath(file))) from None
    finally:
        for draft in drafts:
            with suppress(OSError):
                os.unlink(draft)


def json_line(value: object, indent: int | None = None) -> bytes:
    import json

    return (json.dumps(value, indent=indent, ensure_ascii=False) + "\n").encode(errors="backslashreplace")


def new_draft(folder: FilePath, prefix: str) -> tuple[int, str]:
    """The descriptor and name of a new private file. Importing `tempfile` would slow every command."""
    name = os.path.join(folder, prefix + os.urandom(8).hex())
    return os.open(name, os.O_WRONLY | os.O_CREAT | os.O_EXCL | getattr(os, "O_BINARY", 0), 0o600), name


def _mode_for(target: Path, probe: Path) -> int:
    """The permissions that `target` has, or would get. Reading the umask itself would race with threads."""
    if target.exists():
        return stat.S_IMODE(target.stat().st_mode)
    probe.touch(exist_ok=False)
    try:
        return stat.S_IMODE(probe.stat().st_mode)
    finally:
        probe.unlink()
