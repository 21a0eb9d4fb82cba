"""Dropping each `pre` that cannot be heard, such as the resource grammars' comma before anything but a comma.

Resolving one would copy every category that can end in it, only for the copies to be spelled alike.
"""

from functools import partial, reduce
from operator import or_

from ...grammars.cfg import Cfg, Production, Symbol
from ...grammars.core import Mark
from ...grammars.regulus import Pre, SpokenForms
from ...grammars.words import NO_FORMS, is_silent
from ..transforms.building import mirrored
from .lookahead import CLEAR, Lookahead, first_of
from .pre import pres_of

_BINDS, _LOOKS = 2, 4


def drop_unspoken_pre(grammar: Cfg, *, glued: bool, say: SpokenForms = NO_FORMS) -> Cfg:
    """The spoken words are unchanged: a `pre` stays if `BIND` can touch it or another `pre` can see it.

    `glued` says that `BIND` will also join parts from different productions.
    """
    unspoken = {pre for pre in pres_of(grammar) if _is_unspoken(pre, say)}
    if not unspoken:
        return grammar
    kinds = partial(_kinds, unspoken)
    beside = (symbol for p in grammar.productions if not unspoken.isdisjoint(p.rhs) for symbol in p.rhs)
    binds = _BINDS if glued or any(kinds(symbol) & _BINDS for symbol in beside) else 0
    backwards = mirrored(grammar)
    ahead, behind = Lookahead(grammar, kinds), Lookahead(backwards, kinds)

    def without(production: Production, mirror: Production) -> Production:
        kept = [
            symbol
            for place, symbol in enumerate(production.rhs)
            if type(symbol) is not Pre
            or symbol not in unspoken
            or ahead.after(production, place) & binds
            or behind.after(mirror, len(mirror.rhs) - 1 - place) & (binds | _LOOKS)
        ]
        return Production(production.lhs, tuple(kept), production.sem)

    return grammar.having(dict.fromkeys(map(without, grammar.productions, backwards.productions)))


def _is_unspoken(pre: Pre, say: SpokenForms) -> bool:
    parts = (part for form in pre.all_forms for part in form)
    return all(is_silent(x, say) if type(x) is str else x not in (Mark.BIND, Mark.NON_EXIST) for x in parts)


def _kinds(unspoken: set[Pre], symbol: Symbol) -> int:
    if type(symbol) is Pre:
        firsts = (first_of(_kinds(unspoken, part) for part in form) for form in symbol.all_forms)
        return CLEAR if symbol in unspoken else reduce(or_, firsts, _LOOKS)
    if type(symbol) is Mark:
        return _BINDS if symbol is Mark.BIND else CLEAR
    return 0
