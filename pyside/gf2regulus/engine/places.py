"""Where the Prolog sources and SWI-Prolog itself are."""

import shutil
import sys
from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent.parent


def sources() -> Path:
    """`prolog/`: at the top of a checkout, and inside the package in a wheel."""
    shipped = _PACKAGE / "prolog"
    return shipped if shipped.is_dir() else _PACKAGE.parent.parent / "prolog"


def private_home() -> Path | None:
    """The SWI-Prolog that `make setup` unpacks into the virtual environment."""
    home = Path(sys.prefix) / "swipl"
    return home if home.is_dir() else None


def swipl() -> str | None:
    """The program: the virtual environment's own, or else the one on the PATH."""
    return shutil.which("swipl", path=Path(sys.prefix) / "bin") or shutil.which("swipl")
