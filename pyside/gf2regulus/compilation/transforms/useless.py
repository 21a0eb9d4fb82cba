"""Removal of the productions that no sentence uses."""

from collections.abc import Sequence

from ...grammars.cfg import Cfg, Production
from ...support.graphs import reachable


def grounded(productions: Sequence[Production]) -> dict[str, Production]:
    """Each category that has a finite derivation, with the top of a shallowest one. Daughters come first."""
    missing = []
    waiting: dict[str, list[int]] = {}
    ready = []
    for number, production in enumerate(productions):
        daughters = production.daughters
        missing.append(len(daughters))
        for daughter in daughters:
            waiting.setdefault(daughter, []).append(number)
        if not daughters:
            ready.append(production)
    found: dict[str, Production] = {}
    for production in ready:
        if production.lhs not in found:
            found[production.lhs] = production
            for number in waiting.get(production.lhs, ()):
                missing[number] -= 1
                if not missing[number]:
                    ready.append(productions[number])
    return found


def remove_unreachable(grammar: Cfg) -> Cfg:
    reached = set(reachable(grammar.graph(), [grammar.start]))
    return grammar.having(production for production in grammar.productions if production.lhs in reached)


def remove_useless(grammar: Cfg) -> Cfg:
    """Drop the categories that derive nothing or that the start does not reach. The language is unchanged."""
    alive = set(grounded(grammar.productions))
    return remove_unreachable(grammar.having(p for p in grammar.productions if alive.issuperset(p.daughters)))
