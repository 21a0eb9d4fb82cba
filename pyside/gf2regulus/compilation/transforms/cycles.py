"""Removal of the cycles by which a category derives itself and nothing else."""

from ...grammars.cfg import Cfg, Nonterminal, Production
from ...support import graphs
from .building import MAX_RULES, Budget, Names
from .meanings import passing, splice
from .useless import remove_useless


def renamed(production: Production, names: dict[str, str]) -> Production:
    lhs, rhs, sem = production
    symbols = [
        Nonterminal(names[s.name], s.sem) if type(s) is Nonterminal and s.name in names else s for s in rhs
    ]
    return Production(names.get(lhs, lhs), tuple(symbols), sem)


def merge(grammar: Cfg, groups: list[list[str]]) -> Cfg:
    """Make each group of categories one, and drop the productions `A -> A`."""
    names = {member: group[0] for group in groups for member in group}
    merged = dict.fromkeys(renamed(production, names) for production in grammar.productions)
    kept = tuple(production for production in merged if _only_daughter(production) != production.lhs)
    return Cfg(names.get(grammar.start, grammar.start), kept, grammar.notices)


def remove_cycles(grammar: Cfg, limit: int = MAX_RULES) -> Cfg:
    """Break every cycle of unit productions. The language is unchanged.

    Cycles through empty daughters become such cycles once empty productions are removed.
    """
    units: dict[str, dict[str, Production]] = {}
    for production in grammar.productions:
        if (daughter := _only_daughter(production)) is not None:
            units.setdefault(production.lhs, {}).setdefault(daughter, production)
    groups = graphs.cycles(units)
    if not groups:
        return grammar
    if not grammar.has_meanings:
        return merge(grammar, groups)
    return _with_shortest_paths(grammar, groups, units, Budget(limit, "removing cycles", "leave out --tags"))


def _with_shortest_paths(
    grammar: Cfg, groups: list[list[str]], units: dict[str, dict[str, Production]], budget: Budget
) -> Cfg:
    """A member of a cycle leads straight to each member's other productions, with that path's meaning."""
    names = Names(grammar)
    group_of = {member: number for number, group in enumerate(groups) for member in group}
    exits = {member: names.fresh(member + "_base") for member in group_of}
    found = []
    for production in grammar.productions:
        if production.lhs not in exits:
            found.append(production)
        elif group_of.get(_only_daughter(production) or "") != group_of[production.lhs]:
            found.append(production._replace(lhs=exits[production.lhs]))
    for member, group in group_of.items():
        paths = [(member, passing(member, member, True))]
        seen = {member}
        for end, path in paths:
            budget.spend()
            found.append(splice(path, 0, passing(end, exits[end], True)))
            for daughter, unit in units[end].items():
                if daughter not in seen and group_of.get(daughter) == group:
                    seen.add(daughter)
                    paths.append((daughter, splice(path, 0, unit)))
    return remove_useless(grammar.having(found))


def _only_daughter(production: Production) -> str | None:
    return production.first if len(production.rhs) == 1 else None
