"""The numbers, names and lists of a `.pgf`. No size that the file claims is believed beyond its bytes."""

import re
import struct
from collections.abc import Callable
from typing import TypeVar

from ...support import activity
from ...support.errors import InputError, Place

T = TypeVar("T")

_NUMBER = rb"[\x80-\xff]{0,4}[\x00-\x7f]"
_ONE_NUMBER = re.compile(_NUMBER)
_NUMBER_BYTES = 5
_ITEMS_BETWEEN_CHECKS = 4096


class _Numbers(dict[bytes, int]):
    """Seven bits a byte, lowest first, as a signed number of 32 bits."""

    def __missing__(self, code: bytes) -> int:
        value = sum((byte & 0x7F) << 7 * n for n, byte in enumerate(code)) & 0xFFFFFFFF
        self[code] = value = value - (value >> 31 << 32)
        return value


class Cursor:
    """`part` says what is being read, for the errors."""

    def __init__(self, data: bytes, file: str) -> None:
        self.data = data
        self.file = file
        self.at = 0
        self.part = "the header"
        self._numbers = _Numbers()

    def damaged(self, cause: str) -> InputError:
        return InputError(f"is damaged near byte {self.at:,}, in {self.part}: {cause}", Place(self.file))

    def cut(self) -> InputError:
        cause = f"is cut short or damaged: it ends after {len(self.data):,} bytes, within {self.part}"
        return InputError(cause, Place(self.file))

    def take(self, size: int) -> bytes:
        if self.at + size > len(self.data):
            raise self.cut()
        self.at += size
        return self.data[self.at - size : self.at]

    def byte(self) -> int:
        try:
            value = self.data[self.at]
        except IndexError:
            raise self.cut() from None
        self.at += 1
        return value

    def tag(self, kinds: int, what: str) -> int:
        if (tag := self.byte()) >= kinds:
            raise self.damaged(f"{tag} is no kind of {what}")
        return tag

    def number(self) -> int:
        if (first := self.byte()) < 0x80:
            return first
        if not (found := _ONE_NUMBER.match(self.data, self.at - 1)):
            raise (
                self.cut()
                if self.at + _NUMBER_BYTES > len(self.data)
                else self.damaged("a number is too long")
            )
        self.at = found.end()
        return self._numbers[found[0]]

    def index(self, size: int, what: str) -> int:
        if not 0 <= (number := self.number()) < size:
            raise self.damaged(f"there is no {what} {number}")
        return number

    def count(self) -> int:
        """The length of a list, each item of which takes at least a byte."""
        if (count := self.number()) < 0:
            raise self.damaged("a length is negative")
        if count > len(self.data) - self.at:
            raise self.cut()
        return count

    def many(self, read: Callable[[], T]) -> list[T]:
        left = self.count()
        items: list[T] = []
        while left > _ITEMS_BETWEEN_CHECKS:
            activity.check()
            items += [read() for _ in range(_ITEMS_BETWEEN_CHECKS)]
            left -= _ITEMS_BETWEEN_CHECKS
        return items + [read() for _ in range(left)]

    def numbers(self) -> tuple[int, ...]:
        """As `many(number)`, but quicker: most of a large file is such lists."""
        count = self.count()
        codes = _ONE_NUMBER.findall(self.data, self.at, self.at + 3 * count)[:count]
        whole = b"".join(codes)
        if len(codes) < count or not self.data.startswith(whole, self.at):
            return tuple([self.number() for _ in range(count)])
        self.at += len(whole)
        return tuple(map(self._numbers.__getitem__, codes))

    def real(self) -> float:
        return float(struct.unpack(">d", self.take(8))[0])

    def name(self) -> str:
        """Its length counts bytes. Older compilers wrote names in Latin-1."""
        data = self.take(self.count())
        try:
            return data.decode()
        except UnicodeError:
            return data.decode("latin-1")

    def text(self) -> str:
        """Its length counts characters."""
        count = self.count()
        data = self.data[self.at : self.at + count]
        try:
            if not data.isascii():
                longest = self.data[self.at : self.at + 4 * count]
                data = longest.decode(errors="surrogateescape")[:count].encode()
        except UnicodeError:
            raise self.damaged("a string is not UTF-8") from None
        if len(text := data.decode()) < count:
            raise self.cut()
        self.at += len(data)
        return text
