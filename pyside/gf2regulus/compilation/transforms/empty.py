"""Removal of empty productions."""

from collections.abc import Container
from itertools import islice

from ...grammars.cfg import Cfg, Nonterminal, Production
from ...grammars.regulus import UNKNOWN, Sem, Slot
from ...grammars.sem import subterms
from ...support.errors import LimitError
from ...support.graphs import grouped, reachable
from .building import Names, is_large, pooled, shortened, with_own_start
from .meanings import splice
from .useless import remove_useless

# A production has two variants for each daughter that may be empty, so one with more is cut into a chain.
_MOST_NULLABLE = 2
MAX_EMPTY_MEANING = 10_000


def remove_empty(grammar: Cfg, *, trees: bool = False) -> Cfg:
    """Leave no empty production, but one for the start category if the empty sentence is in the language.

    The language is unchanged, and the size grows by a constant factor at most. A category that is empty in
    several ways keeps one of their meanings; if the meanings are GF `trees`, it keeps what they share.
    """
    empty = grammar.nullable()
    is_used = any(type(s) is Nonterminal and s.name in empty for p in grammar.productions for s in p.rhs)
    if not is_used and sum(not production.rhs for production in grammar.productions) <= 1:
        return grammar
    if grammar.start in empty:
        grammar = with_own_start(grammar)
    grammar = _chained(grammar)
    empties = _empty_productions(grammar, trees)
    always_empty = empties.keys() - _with_symbols(grammar)
    kept = [v for p in grammar.productions for v in _variants(p, empties, always_empty) if v.rhs]
    if grammar.start in empties:
        kept.append(empties[grammar.start])
    return remove_useless(grammar.having(dict.fromkeys(kept)))


def _chained(grammar: Cfg) -> Cfg:
    """The same language, with few daughters in a production that may be left out or not."""
    names, most = Names(grammar), _MOST_NULLABLE
    if is_large(grammar):
        grammar, most = grammar.having(pooled(grammar, names)), 1
    optional = _with_symbols(grammar).intersection(grammar.nullable())
    return grammar.having(
        shortened(grammar.productions, lambda s: type(s) is Nonterminal and s.name in optional, most, names)
    )


def _with_symbols(grammar: Cfg) -> set[str]:
    """The categories that have a phrase which is not empty."""
    mothers = grouped((d, mother) for mother, daughters in grammar.graph().items() for d in set(daughters))
    lexical = (lhs for lhs, rhs, _ in grammar.productions if any(type(s) is not Nonterminal for s in rhs))
    return set(reachable(mothers, lexical))


def _variants(
    production: Production, empties: dict[str, Production], always_empty: Container[str]
) -> list[Production]:
    """The production without each choice of its nullable daughters, and never with an `always_empty` one."""
    found = [production]
    for position in reversed(range(len(production.rhs))):
        symbol = production.rhs[position]
        if type(symbol) is Nonterminal and symbol.name in empties:
            shorter = [splice(variant, position, empties[symbol.name]) for variant in found]
            found = shorter if symbol.name in always_empty else found + shorter
    return found


def _empty_productions(grammar: Cfg, trees: bool) -> dict[str, Production]:
    """An empty production for each nullable category."""
    found: dict[str, Production] = {}
    for category, production in grammar.nullable().items():
        found[category] = _variants(production, found, found)[0]
        if any(True for _ in islice(subterms(found[category].sem), MAX_EMPTY_MEANING, None)):
            raise LimitError(f"the empty {category} has a meaning of more than {MAX_EMPTY_MEANING} parts")
    changed = trees
    while changed:
        changed = False
        for production in grammar.productions:
            if all(type(s) is Nonterminal and s.name in found for s in production.rhs):
                known, other = found[production.lhs].sem, _variants(production, found, found)[0].sem
                if known is not None and other is not None and (shared := _shared(known, other)) != known:
                    found[production.lhs], changed = Production(production.lhs, (), shared), True
    return found


def _shared(one: Sem, other: Sem) -> Sem:
    """A view that fits both trees. One of them alone could clash with a view elsewhere in the sentence."""
    if one == other:
        return one
    if isinstance(one, Slot) and isinstance(other, Slot):
        return Slot(one.key, _shared(one.value, other.value))
    if not (isinstance(one, tuple) and isinstance(other, tuple) and len(one) == len(other)):
        return UNKNOWN
    return tuple(map(_shared, one, other)) if one[0] == other[0] or isinstance(one[0], Slot) else UNKNOWN
