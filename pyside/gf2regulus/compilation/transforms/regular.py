"""The regular approximation of Mohri and Nederhof (2001), for finite-state recognisers."""

from ...grammars.cfg import Cfg, Nonterminal, Production
from ...support.errors import InputError
from .building import Names, listing
from .recursion import positions, self_embedding


def approximate(grammar: Cfg) -> Cfg:
    """Make every group of self-embedding categories right-linear. The language can only grow.

    `A -> x B y` becomes `A -> x B` and `B_after -> y A_after`, so a B no longer knows what it was begun for.
    A phrase may end only after a category that is used from outside the group. The result has empty
    productions and may have cycles.
    """
    groups = self_embedding(grammar)
    if not groups:
        return grammar
    if grammar.has_meanings:
        raise InputError(
            "tags cannot be kept: the regular approximation takes apart the rules of "
            + listing([group[0] for group in groups])
        )
    names = Names(grammar)
    group_of = {member: number for number, group in enumerate(groups) for member in group}
    entries = {grammar.start} | {
        daughter
        for production in grammar.productions
        for daughter in production.daughters
        if group_of.get(daughter) != group_of.get(production.lhs)
    }
    productions = grammar.by_category()
    found = [production for production in grammar.productions if production.lhs not in group_of]
    for group in groups:
        after = {member: names.fresh(member + "_after") for member in group}
        found += [link for member in group for p in productions[member] for link in _links(p, after)]
        found += [Production(after[member], ()) for member in group if member in entries]
    widened = [group[0] for group in groups if not _is_flat(group, productions[group[0]])]
    notice = f"the regular approximation may add sentences, as these embed themselves: {listing(widened)}"
    return grammar.having(dict.fromkeys(found), *[notice] * bool(widened))


def _links(production: Production, after: dict[str, str]) -> list[Production]:
    lhs, start, found = production.lhs, 0, []
    for position in positions(production, after):
        found.append(Production(lhs, production.rhs[start : position + 1]))
        lhs, start = after[found[-1].daughters[-1]], position + 1
    return [*found, Production(lhs, (*production.rhs[start:], Nonterminal(after[production.lhs])))]


def _is_flat(group: list[str], productions: list[Production]) -> bool:
    """One category with only prefixes, suffixes and infixes has a regular language, which is kept exactly."""
    return len(group) == 1 and all(i in (0, len(p.rhs) - 1) for p in productions for i in positions(p, group))
