"""The versions of what a figure may depend on."""

import platform
from collections.abc import Iterable
from importlib.metadata import PackageNotFoundError, version

from ..engine import Session
from ..version import VERSION


def versions(packages: Iterable[str]) -> dict[str, str]:
    """Ours, Python's, Prolog's and those of these Python packages."""
    with Session("engine") as session:
        number = session.ask("current_prolog_flag", "version")
    return {
        "gf2regulus": VERSION,
        "python": platform.python_version(),
        "swipl": f"{number // 10000}.{number // 100 % 100}.{number % 100}",
        "system": f"{platform.system()} {platform.machine()}",
        **{package: _installed(package) for package in packages},
    }


def _installed(package: str) -> str:
    try:
        return version(package)
    except PackageNotFoundError:
        return "unknown"
