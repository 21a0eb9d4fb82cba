"""The folder of the user's cache where `prolog/compiled.pl` keeps our Prolog, compiled."""

import os
import resource
import shutil
from contextlib import suppress
from pathlib import Path

from ..support import starting
from ..support.caches import cache_folder, sources_digest
from ..version import VERSION
from . import places

_MOST_FOLDERS = 4
_ROOM = 16 * 2**20


def folder() -> str:
    """It is empty if there is to be no cache, or there can be none."""
    if not starting.may_cache():
        return ""
    try:
        root = cache_folder().absolute() / "prolog"
        own = root / f"{VERSION}-{sources_digest(str(places.sources()))[:32]}"
        if not own.is_dir():
            own.mkdir(mode=0o700, parents=True, exist_ok=True)
            _trim(root)
        if not _has_room(own):
            return ""
        return str(own).encode().decode()  # Prolog cannot name a file that is not in UTF-8
    except (OSError, RuntimeError, UnicodeError):
        return ""


def _has_room(folder: Path) -> bool:
    """A write that fails while a module is compiled can end the session."""
    largest, _ = resource.getrlimit(resource.RLIMIT_FSIZE)
    return shutil.disk_usage(folder).free > _ROOM and (largest == resource.RLIM_INFINITY or largest > _ROOM)


def _trim(root: Path) -> None:
    """Remove the folders that were written to longest ago."""
    with suppress(OSError):
        for old in sorted(root.iterdir(), key=os.path.getmtime)[:-_MOST_FOLDERS]:
            shutil.rmtree(old, ignore_errors=True)
