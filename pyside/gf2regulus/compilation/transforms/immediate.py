"""Immediate recursion detection (Dowding et al. 2001, section 4.2), which takes away attachment ambiguity."""

from ...grammars.cfg import Cfg, Nonterminal, Production, Symbol
from ...support.errors import InputError
from ...support.graphs import grouped
from .building import mirrored
from .useless import remove_unreachable


def detect_immediate_recursion(grammar: Cfg, *, left: bool) -> Cfg:
    """Drop a symbol that its neighbour can take by a recursion `B -> B A` (`left`) or `B -> A B`.

    The language can only grow, as the symbol is no longer required.
    """
    if not left:
        return mirrored(detect_immediate_recursion(mirrored(grammar), left=True))
    follows = _follows(grammar)
    productions = [_without_followers(production, follows) for production in grammar.productions]
    changed = sum(new is not old for new, old in zip(productions, grammar.productions))
    if not changed:
        return grammar
    if grammar.has_meanings:
        raise InputError(
            "tags cannot be kept: immediate recursion detection drops daughters that have a meaning"
        )
    notice = f"immediate recursion detection made a daughter optional in {changed} of the rules"
    return remove_unreachable(grammar.having(dict.fromkeys(productions), notice))


def _bare(symbol: Symbol) -> Symbol:
    return Nonterminal(symbol.name) if type(symbol) is Nonterminal else symbol


def _follows(grammar: Cfg) -> dict[str, set[Symbol]]:
    """For each category, the symbols that any of its phrases can take on at its end.

    The paper lets A follow B when one production of B ends in a C that A follows. That loses sentences
    unless all of them do, so all of them must.
    """
    loops = (p for p in grammar.productions if len(p.rhs) == 2 and p.first == p.lhs)
    direct = grouped((p.lhs, _bare(p.rhs[1])) for p in loops)
    endings = dict.fromkeys((p.lhs, p.last) for p in grammar.productions)
    ends, mothers = grouped(endings), grouped((end, lhs) for lhs, end in endings)
    everything: set[Symbol] = set().union(*direct.values())
    follows = dict.fromkeys(ends, everything)
    stale = dict.fromkeys(ends)
    while stale:
        category, _ = stale.popitem()
        inherited = everything.intersection(*(follows.get(end or "", ()) for end in ends[category]))
        if (found := inherited.union(direct.get(category, ()))) != follows[category]:
            follows[category] = found
            stale.update(dict.fromkeys(mothers.get(category, ())))
    return follows


def _without_followers(production: Production, follows: dict[str, set[Symbol]]) -> Production:
    lhs, rhs, sem = production
    if not rhs or production.first == lhs:
        return production
    kept = [rhs[0]]
    for symbol in rhs[1:]:
        if not (type(last := kept[-1]) is Nonterminal and _bare(symbol) in follows.get(last.name, ())):
            kept.append(symbol)
    return production if len(kept) == len(rhs) else Production(lhs, tuple(kept), sem)
