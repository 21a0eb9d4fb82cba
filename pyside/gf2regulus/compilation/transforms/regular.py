"""The regular approximation of Mohri and Nederhof (2001), for finite-state recognisers."""

from ...grammars.cfg import Cfg, Nonterminal, Production
from ...support import graphs
from ...support.errors import InputError
from .building import Names, listing
from .recursion import positions, self_embedding

_MOST_INLINED = 2_000  # productions
_LARGEST_GROUP = 50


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
    productions = grammar.by_category()
    widened = [group[0] for group in groups if not _is_flat(group, productions[group[0]])]
    notice = f"the regular approximation may add sentences, as these embed themselves: {listing(widened)}"
    return grammar.having(_right_linear(grammar, groups), *[notice] * bool(widened))


def rewrite_exactly(grammar: Cfg) -> Cfg:
    """Make right-linear just those groups whose language that keeps. The grammar has no meanings.

    They are the groups that come down to one category with only prefixes, suffixes and infixes, once the
    other members are written in their places.
    """
    productions = grammar.by_category()
    flat = dict(filter(None, (_flattened(group, productions) for group in self_embedding(grammar))))
    if not flat:
        return grammar
    grammar = grammar.having(p for own in (productions | flat).values() for p in own)
    return grammar.having(_right_linear(grammar, [[category] for category in flat]))


def _flattened(
    group: list[str], productions: dict[str, list[Production]]
) -> tuple[str, list[Production]] | None:
    """A member that all the group's recursion passes through, with flat productions that have no other."""
    for pivot in group if len(group) <= _LARGEST_GROUP else ():
        others = set(group) - {pivot}
        if graphs.cycles(
            {c: [d for p in productions[c] for d in p.daughters if d in others] for c in others}
        ):
            continue
        found, waiting = [], list(productions[pivot])
        most = len(waiting) + _MOST_INLINED
        for production in waiting:
            if len(waiting) > most:
                break
            if places := positions(production, others):
                before, (inner, *after) = production.rhs[: places[0]], production.rhs[places[0] :]
                assert type(inner) is Nonterminal
                waiting += [Production(pivot, (*before, *p.rhs, *after)) for p in productions[inner.name]]
            else:
                found.append(production)
        else:
            if _is_flat([pivot], found):
                return pivot, found
    return None


def _right_linear(grammar: Cfg, groups: list[list[str]]) -> list[Production]:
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
    return list(dict.fromkeys(found))


def _links(production: Production, after: dict[str, str]) -> list[Production]:
    lhs, start, found = production.lhs, 0, []
    for position in positions(production, after):
        found.append(Production(lhs, production.rhs[start : position + 1]))
        lhs, start = after[found[-1].daughters[-1]], position + 1
    return [*found, Production(lhs, (*production.rhs[start:], Nonterminal(after[production.lhs])))]


def _is_flat(group: list[str], productions: list[Production]) -> bool:
    """One category with only prefixes, suffixes and infixes has a regular language, which is kept exactly."""
    return len(group) == 1 and all(i in (0, len(p.rhs) - 1) for p in productions for i in positions(p, group))
