"""Coarsening of the loops that a recogniser cannot unfold.

PocketSphinx copies a rule at each use, and stops only at a rule that it is already inside. So it copies a
group of mutually recursive rules once for each path through the group, and paths grow factorially.
"""

from .. import graphs
from ..errors import InputError
from .building import listing
from .cycles import merge
from .grammar import Cfg

MAX_PATHS = 2_000


def coarsen_loops(grammar: Cfg) -> Cfg:
    """Make one category of each recursive group that has too many paths. The language can only grow."""
    graph = {category: list(dict.fromkeys(daughters)) for category, daughters in grammar.graph().items()}
    tangled = [group for group in graphs.cycles(graph) if _has_too_many_paths(group, graph)]
    if not tangled:
        return grammar
    named = listing([group[0] for group in tangled])
    if grammar.has_meanings:
        raise InputError(f"tags cannot be kept: the recursion of {named} is too tangled to unfold")
    merged = merge(grammar, tangled)
    notice = f"the recursion of {named} is too tangled to unfold, so its parts may now come in any order"
    return merged.having(merged.productions, notice)


def _has_too_many_paths(group: list[str], graph: dict[str, list[str]]) -> bool:
    members = set(group)
    paths = [(group[0], frozenset(group[:1]))]
    for end, inside in paths:
        paths += [(step, inside | {step}) for step in graph[end] if step in members and step not in inside]
        if len(paths) > MAX_PATHS:
            return True
    return False
