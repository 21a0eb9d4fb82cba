"""Removal of left recursion by Paull's algorithm. Its result can be exponentially larger than its input."""

from ...grammars.cfg import Cfg, Production
from .building import MAX_RULES, Budget, Names
from .meanings import after_first, followed, splice
from .recursion import left_recursive
from .useless import remove_unreachable


def paull(grammar: Cfg, limit: int = MAX_RULES) -> Cfg:
    """Remove left recursion from a grammar without empty productions and cycles, and keep its language."""
    groups = left_recursive(grammar)
    if not groups:
        return grammar
    budget = Budget(limit, "Paull's algorithm", "use --left-recursion moore")
    names, meant = Names(grammar), grammar.has_meanings
    productions = grammar.by_category()
    for group in groups:
        earlier: dict[str | None, list[Production]] = {}
        for category in group:
            expanded = _expanded(productions[category], earlier, budget)
            bases = [production for production in expanded if production.first != category]
            if loops := [production for production in expanded if production.first == category]:
                budget.spend(len(expanded))
                tail = names.fresh(category + "_tail")
                steps = [after_first(loop, tail, meant) for loop in loops]
                productions[tail] = steps + [followed(step, tail, meant) for step in steps]
                bases += [followed(base, tail, meant) for base in bases]
            productions[category] = earlier[category] = bases
    return remove_unreachable(grammar.having(p for listed in productions.values() for p in listed))


def _expanded(
    productions: list[Production], earlier: dict[str | None, list[Production]], budget: Budget
) -> list[Production]:
    """The productions, rewritten until none begins with an earlier category."""
    found: dict[Production, None] = {}
    waiting = productions[::-1]
    while waiting:
        production = waiting.pop()
        if (children := earlier.get(production.first)) is None:
            found[production] = None
        else:
            budget.spend(len(children))
            waiting += [splice(production, 0, child) for child in reversed(children)]
    return list(found)
