"""Convert Grammatical Framework grammars to Regulus, and compile them for speech recognisers.

The public API is the names in `__all__`, imported from this package. Every module below it is private.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from .errors import Error, InputError, LimitError, SetupError
from .version import VERSION

if TYPE_CHECKING:
    from .api.loading import Grammar, load
    from .trees import Tree

__version__ = VERSION
__all__ = ["Error", "Grammar", "InputError", "LimitError", "SetupError", "Tree", "load"]

# Imported on first use, so that a command pays only for the stages that it runs.
_HOMES = {"api.loading": ("Grammar", "load"), "trees": ("Tree",)}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        for home, names in _HOMES.items():
            if name in names:
                return getattr(import_module(f".{home}", __name__), name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
