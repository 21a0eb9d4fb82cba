"""The versions of what a figure may depend on."""

import platform
from importlib.metadata import PackageNotFoundError, version

from ...engine import Session
from ...version import VERSION


def versions() -> dict[str, str]:
    """Ours, Python's, Prolog's and the system's."""
    with Session("engine") as session:
        number = session.ask("current_prolog_flag", "version")
    return {
        "gf2regulus": VERSION,
        "python": platform.python_version(),
        "swipl": f"{number // 10000}.{number // 100 % 100}.{number % 100}",
        "system": f"{platform.system()} {platform.machine()}",
    }


def installed(package: str) -> str:
    try:
        return version(package)
    except PackageNotFoundError:
        return "unknown"
