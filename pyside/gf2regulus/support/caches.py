"""Where the user's cache is, and what tells one version of our sources from another."""

import hashlib
import os
import sys
from contextlib import suppress
from functools import cache
from pathlib import Path

_SOURCES = (".py", ".lark", ".pl")


def cache_folder() -> Path:
    """It may not exist. Without a home folder, this raises `OSError` or `RuntimeError`."""
    if sys.platform == "linux":  # the rule is short, and the import takes as long as reading a library
        home = os.environ.get("XDG_CACHE_HOME", "").strip()
        return (Path(home) if os.path.isabs(home) else Path.home() / ".cache") / "gf2regulus"
    from platformdirs import user_cache_path

    return user_cache_path("gf2regulus", appauthor=False)


@cache
def sources_digest(folder: str) -> str:
    """Stands for our sources in and below a folder, which may change between two releases.

    It goes by their sizes and dates, as Python does for its own compiled files.
    """
    marks: list[object] = [folder]
    with suppress(OSError), os.scandir(folder) as entries:
        for entry in sorted(entries, key=lambda entry: entry.name):
            if entry.name.endswith(_SOURCES):
                marks.append((entry.name, (status := entry.stat()).st_size, status.st_mtime_ns))
            elif entry.is_dir() and entry.name != "__pycache__":
                marks.append(sources_digest(entry.path))
    return hashlib.sha256(ascii(marks).encode()).hexdigest()
