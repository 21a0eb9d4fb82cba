"""Removal of left recursion by the left-corner transform of Moore (2000).

A phrase of a left-recursive category A is a *base* of some B in its group, which is a production that begins
outside the group, and then a tail `A-B`: what is left of an A once a B has been found at its left edge.

    A   -> B_base A-B
    A-X -> rest A-B      for B -> X rest
    A-A ->

As in Moore's best variant, the bases of a category are grouped and its recursive productions left-factored
first, so that each retained category copies one production for each pair of B and X.
"""

from ...grammars.cfg import Cfg, Production
from .building import MAX_RULES, Budget, Names
from .meanings import after_first, followed, identity, passing
from .recursion import left_recursive


def left_corner_transform(grammar: Cfg, limit: int = MAX_RULES) -> Cfg:
    """Remove left recursion from a grammar without empty productions and cycles.

    The language is unchanged. The result has an empty production for each retained category.
    """
    groups = left_recursive(grammar)
    if not groups:
        return grammar
    budget = Budget(limit, "the left-corner transform")
    names, meant = Names(grammar), grammar.has_meanings
    productions = grammar.by_category()
    retained = _retained(grammar, groups)
    found = []
    for group in groups:
        bases, steps, helpers = _factored({member: productions.pop(member) for member in group}, names, meant)
        found += helpers
        for goal in (member for member in group if member in retained):
            budget.spend(len(bases) + len(steps))
            tails = {
                member: names.fresh(f"{goal}_{'tail' if member == goal else member}") for member in group
            }
            found += [followed(base._replace(lhs=goal), tails[base.lhs], meant) for base in bases]
            for step in steps:
                rest = after_first(step, tails[step.daughters[0]], meant)
                found.append(followed(rest, tails[step.lhs], meant))
            found.append(identity(tails[goal], meant))
    return grammar.having([*(p for listed in productions.values() for p in listed), *found])


def _retained(grammar: Cfg, groups: list[list[str]]) -> set[str]:
    """The categories that are still needed as themselves, and not just as left corners in their group.

    These are the start, each daughter but the first of a left-recursive production, and every daughter of
    any other production: the correction in footnote 5 of Dowding et al. (2001).
    """
    group_of = {member: number for number, group in enumerate(groups) for member in group}
    retained = {grammar.start}
    for production in grammar.productions:
        recursive = group_of.get(production.first or "", -1) == group_of.get(production.lhs)
        retained.update(production.daughters[1:] if recursive else production.daughters)
    return retained


def _factored(
    group: dict[str, list[Production]], names: Names, meant: bool
) -> tuple[list[Production], list[Production], list[Production]]:
    """The group's bases, its left-recursive productions, and the helpers that keep both lists short."""
    bases: list[Production] = []
    steps: list[Production] = []
    helpers: list[Production] = []
    for category, productions in group.items():
        own = []
        by_corner: dict[str, list[Production]] = {}
        for production in productions:
            corner = production.first
            if corner is None or corner not in group:
                own.append(production)
            elif len(production.rhs) == 1:
                steps.append(production)
            else:
                by_corner.setdefault(corner, []).append(production)
        if len(own) > 1:
            helper = names.fresh(category + "_base")
            helpers += [production._replace(lhs=helper) for production in own]
            own = [passing(category, helper, meant)]
        bases += own
        for corner, alike in by_corner.items():
            if len(alike) > 1:
                helper = names.fresh(category + "_rest")
                helpers += [after_first(production, helper, meant) for production in alike]
                alike = [followed(passing(category, corner, meant), helper, meant)]
            steps += alike
    return bases, steps, helpers
