"""Applying `CAPIT` and `ALL_CAPIT` to the next word, wherever in the grammar that word comes from."""

from typing import NamedTuple

from ...grammars.cfg import Cfg, Symbol
from ...grammars.core import Mark
from ...grammars.orthography import capitalised
from ..transforms.building import MAX_RULES, Budget
from .transduction import Moves, transduce

_CAPITALS = (Mark.CAPIT, Mark.ALL_CAPIT)


class _State(NamedTuple):
    """What the next token gets, and whether a token bound to the last would be in capitals as well."""

    mark: Mark | None = None
    shouting: bool = False


def apply_capitals(grammar: Cfg, limit: int = MAX_RULES) -> Cfg:
    """The grammar, which has no `pre`, without the marks for capitals."""
    if not grammar.holds(*_CAPITALS):
        return grammar
    return transduce(grammar, _step, _State(), lambda _: True, Budget(limit, "writing capitals"))


def _step(state: _State, symbol: Symbol) -> Moves[_State]:
    if type(symbol) is str:
        if state.mark is Mark.ALL_CAPIT:
            return [((symbol.upper(),), _State(shouting=True))]
        return [((capitalised(symbol) if state.mark else symbol,), _State())]
    if symbol is Mark.CAPIT or symbol is Mark.ALL_CAPIT:
        return [((), state if state.mark is Mark.ALL_CAPIT else state._replace(mark=symbol))]
    if symbol in (Mark.BIND, Mark.SOFT_BIND) and state.shouting:
        return [((symbol,), _State(Mark.ALL_CAPIT))]
    return [((symbol,), state)]
