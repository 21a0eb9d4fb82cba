"""Writing the spaces of a sentence into its words, for formats that are read character by character."""

from ...grammars.cfg import Cfg, Symbol
from ...grammars.core import Mark
from ..transforms.building import MAX_RULES, Budget
from .transduction import Moves, transduce


def write_spaces(grammar: Cfg, limit: int = MAX_RULES) -> Cfg:
    """Begin each word with a space, but for the first and the bound ones. No mark is left."""
    return transduce(grammar, _step, "", lambda _: True, Budget(limit, "writing spaces"))


def _step(space: str, symbol: Symbol) -> Moves[str]:
    if type(symbol) is str:
        return [((space + symbol,), " ")]
    return [((), "" if symbol in (Mark.BIND, Mark.SOFT_BIND) else space)]
