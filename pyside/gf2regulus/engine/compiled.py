"""The folders where `prolog/compiled.pl` keeps our Prolog, compiled: the installation's, or the user's."""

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


def installed() -> Path | None:
    """Where `make setup` puts what janus loads. It is not there if the sources have changed since."""
    home = places.private_home()
    return home and home / "gf2regulus" / _name()


def for_janus() -> str:
    own = installed()
    return _spelled(own) if own and own.is_dir() else folder()


def folder() -> str:
    """The one in the user's cache. It is empty if there is to be no cache, or there can be none."""
    if not starting.may_cache():
        return ""
    try:
        root = cache_folder().absolute() / "prolog"
        own = root / _name()
        if not own.is_dir():
            own.mkdir(mode=0o700, parents=True, exist_ok=True)
            _trim(root)
        return _spelled(own) if _has_room(own) else ""
    except (OSError, RuntimeError):
        return ""


def _name() -> str:
    return f"{VERSION}-{sources_digest(str(places.sources()))[:32]}"


def _spelled(own: Path) -> str:
    """Prolog cannot name a file that is not in UTF-8."""
    try:
        return str(own).encode().decode()
    except UnicodeError:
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
