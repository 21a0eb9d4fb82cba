"""Convert Grammatical Framework grammars to Regulus, and compile them for speech recognisers.

The public API is the names in `__all__`, imported from this package. Every module below it is private.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from .support.errors import Error, InputError, LimitError, SetupError
from .version import VERSION

if TYPE_CHECKING:
    from .api.attuning import Attunement, Difference, attune
    from .api.batch import BatchResult, convert_all
    from .api.comparing import Comparison, compare
    from .api.compiling import Compilation, compile
    from .api.completing import Completion, complete
    from .api.conversion import RegulusGrammar, Rule, convert
    from .api.decoding import Decoding, decode
    from .api.generation import generate, linearize
    from .api.loading import Grammar, load
    from .api.parsing import Parse, accepts, parse
    from .api.recognition import Listener, Recognition, recognise
    from .api.translation import Reading, Translation, translate
    from .api.verification import Verification, verify
    from .compilation.pipeline import Pass, Size
    from .conversion.exactness import Approximation
    from .conversion.report import Report
    from .evaluation.comparison.rows import Row
    from .evaluation.verification.holding import Extra, Lost
    from .grammars.trees import Tree
    from .runtime.generation.drawing import Generated
    from .runtime.parsing.failure import Failure

__version__ = VERSION
__all__ = [
    "Approximation",
    "Attunement",
    "BatchResult",
    "Comparison",
    "Compilation",
    "Completion",
    "Decoding",
    "Difference",
    "Error",
    "Extra",
    "Failure",
    "Generated",
    "Grammar",
    "InputError",
    "LimitError",
    "Listener",
    "Lost",
    "Parse",
    "Pass",
    "Reading",
    "Recognition",
    "RegulusGrammar",
    "Report",
    "Row",
    "Rule",
    "SetupError",
    "Size",
    "Translation",
    "Tree",
    "Verification",
    "accepts",
    "attune",
    "compare",
    "compile",
    "complete",
    "convert",
    "convert_all",
    "decode",
    "generate",
    "linearize",
    "load",
    "parse",
    "recognise",
    "translate",
    "verify",
]

# Imported on first use, so that a command pays only for the stages that it runs.
_HOMES = {
    "api.attuning": ("Attunement", "Difference", "attune"),
    "api.batch": ("BatchResult", "convert_all"),
    "api.comparing": ("Comparison", "compare"),
    "api.compiling": ("Compilation", "compile"),
    "api.completing": ("Completion", "complete"),
    "api.conversion": ("RegulusGrammar", "Rule", "convert"),
    "api.decoding": ("Decoding", "decode"),
    "api.generation": ("generate", "linearize"),
    "api.loading": ("Grammar", "load"),
    "api.parsing": ("Parse", "accepts", "parse"),
    "api.recognition": ("Listener", "Recognition", "recognise"),
    "api.translation": ("Reading", "Translation", "translate"),
    "api.verification": ("Verification", "verify"),
    "compilation.pipeline": ("Pass", "Size"),
    "conversion.exactness": ("Approximation",),
    "conversion.report": ("Report",),
    "evaluation.comparison.rows": ("Row",),
    "runtime.generation.drawing": ("Generated",),
    "runtime.parsing.failure": ("Failure",),
    "evaluation.verification.holding": ("Extra", "Lost"),
    "grammars.trees": ("Tree",),
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        for home, names in _HOMES.items():
            if name in names:
                return getattr(import_module(f".{home}", __name__), name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
