"""Removal of the productions that no sentence uses."""

from ...grammars.cfg import Cfg
from ...support.graphs import productive, reachable


def remove_unreachable(grammar: Cfg) -> Cfg:
    reached = set(reachable(grammar.graph(), [grammar.start]))
    return grammar.having(production for production in grammar.productions if production.lhs in reached)


def remove_useless(grammar: Cfg) -> Cfg:
    """Drop the categories that derive nothing or that the start does not reach. The language is unchanged."""
    alive = set(productive([(p.lhs, p.daughters) for p in grammar.productions]))
    return remove_unreachable(grammar.having(p for p in grammar.productions if alive.issuperset(p.daughters)))
