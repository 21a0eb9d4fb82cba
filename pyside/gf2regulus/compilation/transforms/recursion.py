"""Which categories are left-recursive, and which embed themselves."""

from collections.abc import Collection

from ...grammars.cfg import Cfg, Nonterminal, Production
from ...support import graphs
from .empty import nullable


def left_corner(production: Production) -> str | None:
    """The category that the production begins with."""
    rhs = production.rhs
    return rhs[0].name if rhs and type(rhs[0]) is Nonterminal else None


def left_recursive(grammar: Cfg) -> list[list[str]]:
    """The groups of categories that can begin with each other, also behind daughters that are empty."""
    empty = nullable(grammar)
    corners: dict[str, list[str]] = {}
    for lhs, rhs, _ in grammar.productions:
        for symbol in rhs:
            if type(symbol) is not Nonterminal:
                break
            corners.setdefault(lhs, []).append(symbol.name)
            if symbol.name not in empty:
                break
    return graphs.cycles(corners)


def positions(production: Production, group: Collection[str]) -> list[int]:
    """Where the production has a daughter from `group`."""
    return [
        i for i, symbol in enumerate(production.rhs) if type(symbol) is Nonterminal and symbol.name in group
    ]


def self_embedding(grammar: Cfg) -> list[list[str]]:
    """The groups of mutually recursive categories whose recursion is neither all left nor all right."""
    productions = grammar.by_category()
    found = []
    for group in graphs.cycles(grammar.graph()):
        members = set(group)
        places = [
            (i, len(p.rhs)) for member in group for p in productions[member] for i in positions(p, members)
        ]
        if any(i > 0 for i, _ in places) and any(i < length - 1 for i, length in places):
            found.append(group)
    return found
