"""Making a grammar small for a recogniser that copies each rule at each use, as PocketSphinx does.

Such a recogniser would copy a group of recursive rules once for each path through it. So each group is
solved for plain loops, by eliminating its categories one at a time, and every choice is arranged to share
what is heavy.
"""

from ...grammars.cfg import Cfg, Nonterminal, Production
from ...support import graphs
from ..transforms.building import Names, TooManyRules, listing
from ..transforms.cycles import merge, remove_cycles
from ..transforms.useless import remove_unreachable
from .sharing import Sequence, Sharing

# PocketSphinx needs about 5 kB for each word and rule of the unfolded grammar.
MAX_UNFOLDED = 300_000
_MOST_ELIMINATION = 200_000

_Arcs = dict[str, dict[str | None, list[Sequence]]]
"""For each category of a group and each that can end its phrases (or None), what comes before that end."""


class _Tangled(Exception):
    """Solving a group takes too much work, or gives too much."""


def make_unfoldable(grammar: Cfg, limit: int = MAX_UNFOLDED) -> Cfg:
    """A grammar that unfolds to at most `limit` words and rules, from one with right recursion only.

    The input has no cycles, empty productions or meanings. The language is unchanged if that can be done.
    Otherwise categories of the most tangled groups are merged, and as a last resort large categories become
    loops of their words. Both widen it.
    """
    limit = min(limit, MAX_UNFOLDED)
    merged: list[str] = []
    attempt = _Attempt(grammar, limit)
    while not attempt.result and attempt.tangles:
        worst = max(growth for growth, _ in attempt.tangles)
        groups = [group for growth, group in attempt.tangles if 2 * growth >= worst]
        merged += [group[0] for group in groups]
        productions = grammar.by_category()
        grammar = remove_cycles(merge(grammar, [pair for g in groups for pair in _pairs(g, productions)]))
        attempt = _Attempt(grammar, limit)
    heaviest = limit
    while not attempt.result:
        if not (heaviest := heaviest // 4):
            raise TooManyRules(
                f"PocketSphinx copies a rule at each use, and would unfold this grammar to more than "
                f"{limit:,} words and rules; choose a smaller start category"
            )
        attempt = _Attempt(grammar, limit, heaviest)
    notices = [
        f"so that PocketSphinx can unfold the grammar, {change} {listing(categories)}"
        for change, categories in (
            ("categories were merged in the recursion of", merged),
            ("words may come in any order within", attempt.flattened),
        )
        if categories
    ]
    return attempt.result.having(attempt.result.productions, *notices)


def _pairs(group: list[str], productions: dict[str, list[Production]]) -> list[list[str]]:
    """The categories two by two, those together that begin alike."""
    alike = sorted(group, key=lambda category: sorted({str(p.rhs[:1]) for p in productions[category]}))
    return [alike[position : position + 2] for position in range(0, len(alike), 2)]


class _Attempt:
    """`result` is there if it is small enough. `tangles` are the groups of several categories, each with how
    much solving grew it. `flattened` are the categories above `heaviest`, which became loops of their words.
    """

    def __init__(self, grammar: Cfg, limit: int, heaviest: int | None = None) -> None:
        self.result: Cfg | None = None
        self.tangles: list[tuple[float, list[str]]] = []
        self.flattened: list[str] = []
        self._sharing = sharing = Sharing(Names(grammar.having([Production(grammar.start, ())])))
        self._productions, self._graph = grammar.by_category(), grammar.graph()
        self._solved: dict[str, Sequence] = {}
        groups = graphs.components(self._graph)
        group_of = {member: number for number, group in enumerate(groups) for member in group}
        used = {d for c, daughters in self._graph.items() for d in daughters if group_of[d] != group_of[c]}
        for group in groups:
            entries = [member for member in group if member in used or member == grammar.start]
            try:
                self._solve(group, entries, limit)
            except _Tangled:
                self.tangles = [(1, group)]
                return
            if heaviest and sharing.weight(self._solved[entries[0]]) > heaviest:
                self._flatten(entries[0], limit if entries[0] == grammar.start else heaviest)
        if sharing.weight(top := self._solved[grammar.start]) <= limit:
            productions = [Production(grammar.start, top), *sharing.productions()]
            self.result = remove_unreachable(grammar.having(productions))

    def _solve(self, group: list[str], entries: list[str], limit: int) -> None:
        sharing = self._sharing
        arcs = _arcs([p for member in group for p in self._productions[member]], self._solved)
        given = sum(
            sharing.weight(way) + 1 for ends in arcs.values() for ways in ends.values() for way in ways
        )
        effort = sharing.effort + _MOST_ELIMINATION
        for entry in entries:
            sharing.wish = entry
            self._solved[entry] = _solved(entry, arcs, sharing, max(limit, given), effort)
        if len(group) > 1:
            self.tangles.append(
                (max(sharing.weight(self._solved[entry]) for entry in entries) / given, group)
            )

    def _flatten(self, category: str, heaviest: int) -> None:
        below = [p for name in graphs.reachable(self._graph, [category]) for p in self._productions[name]]
        loop = self._sharing.loop((word,) for word in Cfg(category, tuple(below)).words())
        if self._sharing.weight(self._solved[category]) > max(heaviest, 2 * self._sharing.weight(loop)):
            self._solved[category] = loop
            self.flattened.append(category)


def _arcs(productions: list[Production], solved: dict[str, Sequence]) -> _Arcs:
    arcs: _Arcs = {production.lhs: {} for production in productions}
    for production in productions:
        end = production.last if production.last in arcs else None
        before = production.rhs if end is None else production.rhs[:-1]
        parts = (solved[s.name] if type(s) is Nonterminal else (s,) for s in before)
        arcs[production.lhs].setdefault(end, []).append(tuple(symbol for part in parts for symbol in part))
    return arcs


def _solved(entry: str, given: _Arcs, sharing: Sharing, limit: int, effort: int) -> Sequence:
    """The phrases of `entry`. The category whose elimination copies least goes first."""
    arcs = {source: {end: list(ways) for end, ways in ends.items()} for source, ends in given.items()}
    while len(arcs) > 1:
        weights = {
            (a, b): sum(map(sharing.weight, ways)) for a, ends in arcs.items() for b, ways in ends.items()
        }
        sharing.effort += len(weights)
        if sharing.effort > effort or max(weights.values()) > limit:
            raise _Tangled
        sources: dict[str | None, list[str]] = {}
        for source, end in weights:
            sources.setdefault(end, []).extend([source] * (source != end))
        costs = {
            category: _copying(
                [weights[source, category] for source in sources[category]],
                weights.get((category, category), 0),
                [weights[category, end] for end in ends if end != category],
            )
            for category, ends in arcs.items()
            if category != entry
        }
        gone = min(costs, key=costs.__getitem__)
        ends = arcs.pop(gone)
        loop = sharing.loop(ends.pop(gone, ()))
        for source in sources[gone]:
            before = sharing.choice(arcs[source].pop(gone)) + loop
            for end, ways in ends.items():
                arcs[source].setdefault(end, []).append(before + sharing.choice(ways))
    return sharing.choice([sharing.loop(arcs[entry].get(entry, ())) + sharing.choice(arcs[entry][None])])


def _copying(incoming: list[int], loop: int, outgoing: list[int]) -> int:
    """The weight that is added when each way in is joined to each way out."""
    ins, outs = len(incoming), len(outgoing)
    return sum(incoming) * (outs - 1) + sum(outgoing) * (ins - 1) + loop * (ins * outs - 1)
