"""Which categories are left-recursive, and which embed themselves."""

from collections.abc import Collection

from ...grammars.cfg import Cfg, Nonterminal, Production
from ...support import graphs


def left_recursive(grammar: Cfg) -> list[list[str]]:
    """The groups of categories that can begin with each other, also behind daughters that are empty."""
    nullable = grammar.nullable()
    corners = ((p.lhs, symbol) for p in grammar.productions for symbol in p.left_corners(nullable))
    return graphs.cycles(graphs.grouped((lhs, s.name) for lhs, s in corners if type(s) is Nonterminal))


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
