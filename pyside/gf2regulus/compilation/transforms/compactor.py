"""The grammar compactor of Dowding et al. (2001, section 4.1)."""

from ...grammars.cfg import Cfg, Nonterminal, Production
from ...support import activity
from .cycles import renamed
from .meanings import canonical, splice


def compact(grammar: Cfg) -> Cfg:
    """Eliminate duplicate categories, unit rules and duplicate productions until there are none.

    The language and the meanings are unchanged, and no empty production, cycle or left recursion is added.
    """
    grammar = _without_unit_rules(grammar)
    while True:
        merged = _without_duplicate_categories(grammar)
        grammar = _without_unit_rules(merged)
        if len(grammar.productions) == len(merged.productions):
            return grammar


def _distinct(grammar: Cfg, productions: list[Production]) -> Cfg:
    return grammar.having(dict.fromkeys(map(canonical, productions) if grammar.has_meanings else productions))


def _without_unit_rules(grammar: Cfg) -> Cfg:
    """Write a category whose only production has one symbol as that symbol."""
    units = {
        category: productions[0]
        for category, productions in grammar.by_category().items()
        if len(productions) == 1 and len(productions[0].rhs) == 1 and category != grammar.start
    }
    resolved: dict[str, Production] = {}
    for category in units:
        chain: dict[str, None] = {}
        while category in units and category not in resolved and category not in chain:
            chain[category] = None
            category = next(iter(units[category].daughters), "")
        if category not in chain:
            for link in reversed(chain):
                resolved[link] = _inlined(units[link], resolved)
    return _distinct(grammar, [_inlined(p, resolved) for p in grammar.productions if p.lhs not in resolved])


def _inlined(production: Production, units: dict[str, Production]) -> Production:
    for position, symbol in enumerate(production.rhs):
        if type(symbol) is Nonterminal and symbol.name in units:
            production = splice(production, position, units[symbol.name])
    return production


def _without_duplicate_categories(grammar: Cfg) -> Cfg:
    """Merge the categories that have the same productions once they are merged, recursive ones included."""
    first_of: dict[int, str] = {}
    blocks = _blocks(grammar)
    names = {}
    for category in (grammar.start, *blocks):
        if (first := first_of.setdefault(blocks.get(category, -1), category)) != category:
            names[category] = first
    if not names:
        return grammar
    return _distinct(grammar, [renamed(p, names) for p in grammar.productions if p.lhs not in names])


def _blocks(grammar: Cfg) -> dict[str, int]:
    """A number for each category: the coarsest partition in which a block's members have equal productions.

    All begin in one block. A category is looked at again only when a daughter has moved to another.
    """
    shapes: dict[object, int] = {}
    bodies: dict[str, list[tuple[int, list[str]]]] = {}
    mothers: dict[str, dict[str, None]] = {}
    for production in grammar.productions:
        shape = tuple([s.sem if type(s) is Nonterminal else s for s in production.rhs]), production.sem
        daughters = production.daughters
        bodies.setdefault(production.lhs, []).append((shapes.setdefault(shape, len(shapes)), daughters))
        for daughter in daughters:
            mothers.setdefault(daughter, {})[production.lhs] = None
    block = dict.fromkeys(bodies, 0)
    sizes = [len(bodies)]
    stale = dict.fromkeys(bodies)
    while stale:
        activity.check()
        groups: dict[int, dict[object, list[str]]] = {}
        for category in stale:
            if sizes[block[category]] > 1:
                key = frozenset(
                    [(shape, *map(block.get, daughters)) for shape, daughters in bodies[category]]
                )
                groups.setdefault(block[category], {}).setdefault(key, []).append(category)
        stale = {}
        for old, by_key in groups.items():
            # A stale category has a daughter in a new block, so it differs from the members that are not.
            leaving = sorted(by_key.values(), key=len)
            if sum(map(len, leaving)) == sizes[old]:
                leaving.pop()
            for members in leaving:
                sizes[old] -= len(members)
                for member in members:
                    block[member] = len(sizes)
                    stale.update(mothers.get(member, ()))
                sizes.append(len(members))
    return block
