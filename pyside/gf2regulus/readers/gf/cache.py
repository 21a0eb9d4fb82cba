"""A disposable store of bytes in the user's cache folder.

An entry is a file named by the hash of its key, and holds a checksum and data. It appears by a rename, so
parallel runs never see half of one. Whatever goes wrong, the entry is just not there.
"""

from __future__ import annotations

import hashlib
import io
import os
import pickle
import zlib
from contextlib import suppress
from pathlib import Path
from typing import Any, NoReturn

from ...support.caches import cache_folder, sources_digest
from ...support.files import new_draft
from ...support.slotted import valued
from ...version import VERSION

MAX_CACHE_BYTES = 512 * 2**20
_CHECKSUM_BYTES = 12
_BYTES_FOR_A_CHANCE = 2**16
_READER = os.path.dirname(__file__)
_GRAMMARS = os.path.join(os.path.dirname(os.path.dirname(_READER)), "grammars")


class _Plain(pickle.Unpickler):
    def find_class(self, module: str, name: str) -> NoReturn:
        raise pickle.UnpicklingError(f"{module}.{name} is not data")


@valued
class Cache:
    """Without a `folder` it keeps nothing."""

    folder: Path | None = None

    @staticmethod
    def of_user() -> Cache:
        try:
            return Cache(cache_folder() / "modules")
        except (OSError, RuntimeError):
            return Cache()

    def read(self, key: str) -> bytes | None:
        if not self.folder:
            return None
        name = _name(key)
        try:
            with open(os.path.join(self.folder, name), "rb") as stream:
                checksum, data = stream.read(_CHECKSUM_BYTES), stream.read()
        except OSError:
            return None
        return data if checksum == _checksum(name, data) else None

    def read_data(self, key: str) -> Any:
        """What `write_data` was given, or None."""
        data = self.read(key)
        with suppress(pickle.UnpicklingError, EOFError, LookupError, ValueError):
            return data and _Plain(io.BytesIO(data)).load()
        return None

    def write_data(self, key: str, value: object) -> None:
        """For strings and numbers, and tuples, lists and dictionaries of such."""
        if self.folder:
            self.write(key, pickle.dumps(value, pickle.HIGHEST_PROTOCOL))

    def lacks(self, key: str) -> bool:
        """Whether an entry could be written, and none has been."""
        return bool(
            self.folder and os.access(self.folder, os.W_OK) and not (self.folder / _name(key)).exists()
        )

    def write(self, key: str, data: bytes) -> None:
        if not self.folder:
            return
        name = _name(key)
        with suppress(OSError):
            self.folder.mkdir(mode=0o700, parents=True, exist_ok=True)
            descriptor, draft = new_draft(self.folder, "draft-")
            try:
                with open(descriptor, "wb") as stream:
                    stream.writelines([_checksum(name, data), data])
                os.replace(draft, self.folder / name)
            except BaseException:
                os.unlink(draft)
                raise
        # Looking at every entry takes time, so one write in 256 does it, and a large one more often.
        if int(name[:2], 16) <= len(data) // _BYTES_FOR_A_CHANCE:
            self.trim(MAX_CACHE_BYTES)

    def trim(self, size: int) -> None:
        """Remove the entries that were written first, until the rest take at most `size` bytes."""
        if not self.folder:
            return
        with suppress(OSError):
            files = [(file.stat(), file) for file in self.folder.iterdir()]
            for status, file in sorted(files, key=lambda entry: -entry[0].st_mtime):
                size -= status.st_size
                if size < 0:
                    file.unlink(missing_ok=True)


def code_digest() -> str:
    """Stands for the code of this reader, and of the terms that it makes."""
    return sources_digest(_READER) + sources_digest(_GRAMMARS)


def _name(key: str) -> str:
    return hashlib.sha256(f"{VERSION} {key}".encode()).hexdigest()


def _checksum(name: str, data: bytes) -> bytes:
    """It tells of damage, and is no guard against forgery."""
    return zlib.crc32(data, zlib.crc32(name.encode())).to_bytes(4) + len(data).to_bytes(8)
