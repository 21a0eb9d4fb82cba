"""A disposable store of bytes in the user's cache folder.

An entry is a file named by the hash of its key, and holds a checksum and data. It appears by a rename, so
parallel runs never see half of one. Whatever goes wrong, the entry is just not there.
"""

from __future__ import annotations

import hashlib
import os
import sys
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from ...support.files import new_draft
from ...version import VERSION

MAX_CACHE_BYTES = 512 * 2**20
_CHECKSUM_BYTES = 32
_BYTES_FOR_A_CHANCE = 2**16


@dataclass(frozen=True, slots=True)
class Cache:
    """Without a `folder` it keeps nothing."""

    folder: Path | None = None

    @staticmethod
    def of_user() -> Cache:
        try:
            if (
                sys.platform == "linux"
            ):  # the rule is short, and the import takes as long as reading a library
                home = os.environ.get("XDG_CACHE_HOME", "").strip()
                return Cache(
                    (Path(home) if os.path.isabs(home) else Path.home() / ".cache") / "gf2regulus/modules"
                )
            from platformdirs import user_cache_path

            return Cache(user_cache_path("gf2regulus", appauthor=False) / "modules")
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


@cache
def code_digest(*folders: str) -> str:
    """Stands for the code in these folders of this package, which may change between two releases."""
    digest = hashlib.sha256()
    for folder in folders:
        with os.scandir(os.path.join(os.path.dirname(__file__), folder)) as files:
            for name in sorted(file.path for file in files if file.name.endswith((".py", ".lark"))):
                with open(name, "rb", buffering=0) as stream:
                    digest.update(stream.read())
    return digest.hexdigest()


def _name(key: str) -> str:
    return hashlib.sha256(f"{VERSION} {key}".encode()).hexdigest()


def _checksum(name: str, data: bytes) -> bytes:
    checksum = hashlib.sha256(name.encode())
    checksum.update(data)
    return checksum.digest()
