"""Building choices and loops so that they are small when every rule is copied at each use.

The *weight* of a sequence is its size once it is unfolded in that way.
"""

from collections.abc import Iterable, Iterator
from itertools import chain

from ...grammars.cfg import Nonterminal, Production, Symbol
from ...support import activity
from ...support.graphs import grouped
from ..transforms.building import Names

Sequence = tuple[Symbol, ...]

# The search for what alternatives can share opens only rules of this weight and width, and is bounded.
_LIGHTEST_OPENED = 30
_WIDEST_DISTRIBUTED = 8
_DEEPEST = 25
_MOST_EFFORT = 300_000
_LONGEST_INLINED = 6
# A rule that is opened can no longer be shared whole, so opening must bring the weight below this part.
_WORTHWHILE = 0.95


class Sharing:
    """Makes the rules. Their only recursion is that of `loop`: `A -> x A` beside an empty production."""

    def __init__(self, names: Names) -> None:
        self.wish = ""
        self.effort = 0
        self._names = names
        self._choices: dict[Symbol, list[Sequence]] = {}
        self._lexical: set[Symbol] = set()
        self._loops: dict[Sequence, Nonterminal] = {}
        self._weights: dict[Symbol, int] = {}
        self._known: dict[frozenset[Sequence], Sequence] = {}

    def weight(self, sequence: Sequence) -> int:
        return sum([self._weights.get(symbol, 1) for symbol in sequence])

    def productions(self) -> Iterator[Production]:
        for rule, alternatives in self._choices.items():
            assert isinstance(rule, Nonterminal)
            yield from (Production(rule.name, alternative) for alternative in alternatives)
        for body, rule in self._loops.items():
            yield from (Production(rule.name, (*body, rule)), Production(rule.name, ()))

    def loop(self, alternatives: Iterable[Sequence]) -> Sequence:
        """Any number of these, none of which may be empty."""
        if not (listed := list(alternatives)):
            return ()
        if (body := self.choice(listed)) not in self._loops:
            self._loops[body] = self._new(self.weight(body))
        return (self._loops[body],)

    def choice(self, alternatives: Iterable[Sequence], depth: int = 0) -> Sequence:
        """The lightest sequence that was found for the choice among these."""
        listed = list(dict.fromkeys(alternatives))
        if len(listed) == 1 or depth > _DEEPEST:
            return self._plain(listed)
        if (key := frozenset(listed)) not in self._known:
            activity.check()
            self.effort += len(listed)
            tries = [listed]
            if self.effort < _MOST_EFFORT:
                opened = self._opened(listed, lexical=False)
                distributed = self._distributed(opened, 0), self._distributed(opened, -1)
                for other in (opened, *distributed, self._opened(opened, lexical=True)):
                    tries += [other] * (other not in tries)
            best, *others = (self._factored(candidate, depth) for candidate in tries)
            for found in others:
                if sum(map(self.weight, found)) < _WORTHWHILE * sum(map(self.weight, best)):
                    best = found
            self._known[key] = self._plain(best)
        return self._known[key]

    def _new(self, weight: int) -> Nonterminal:
        rule = Nonterminal(self._names.fresh(self.wish))
        self._weights[rule] = weight + 1
        return rule

    def _plain(self, alternatives: list[Sequence]) -> Sequence:
        if len(alternatives) == 1 and len(alternatives[0]) <= _LONGEST_INLINED:
            return alternatives[0]
        rule = self._new(sum(map(self.weight, alternatives)))
        self._choices[rule] = alternatives
        if all(self._weights.get(symbol, 1) < _LIGHTEST_OPENED for symbol in chain(*alternatives)):
            self._lexical.add(rule)
        return (rule,)

    def _can_open(self, symbol: Symbol) -> bool:
        return symbol in self._choices and self._weights[symbol] >= _LIGHTEST_OPENED

    def _opened(self, alternatives: list[Sequence], *, lexical: bool) -> list[Sequence]:
        """With the alternatives of each rule that is itself a whole alternative.

        A `lexical` rule has no part that could be opened, and is often better shared whole.
        """
        found: dict[Sequence, None] = {}
        waiting = alternatives[::-1]
        opened = set()
        while waiting:
            sequence = waiting.pop()
            if (
                len(sequence) != 1
                or not self._can_open(sequence[0])
                or (sequence[0] in self._lexical and not lexical)
            ):
                found[sequence] = None
            elif sequence not in opened:
                opened.add(sequence)
                waiting += reversed(self._choices[sequence[0]])
        return list(found)

    def _distributed(self, alternatives: list[Sequence], end: int) -> list[Sequence]:
        """With `(a | b) c` as `a c | b c`, where the choice is at that end and is most of the weight."""
        found: list[Sequence] = []
        for sequence in alternatives:
            heavy = (
                sequence
                and self._can_open(sequence[end])
                and 2 * self._weights[sequence[end]] > self.weight(sequence)
            )
            if heavy and len(parts := self._choices[sequence[end]]) <= _WIDEST_DISTRIBUTED:
                found += [sequence[:-1] + part if end else part + sequence[1:] for part in parts]
            else:
                found.append(sequence)
        return list(dict.fromkeys(found))

    def _factored(self, alternatives: list[Sequence], depth: int) -> list[Sequence]:
        """Join the alternatives that have an end in common, beginning where that saves most."""
        groups = grouped(((end, way[end]), way) for way in filter(None, alternatives) for end in (0, -1))
        shared = [(key, group) for key, group in groups.items() if len(group) > 1]
        left = dict.fromkeys(alternatives)
        found = []
        for (end, symbol), group in sorted(shared, key=lambda g: self.weight(g[0][1:]) * (1 - len(g[1]))):
            if len(group := [sequence for sequence in group if sequence in left]) > 1:
                for sequence in group:
                    del left[sequence]
                rest = self.choice((sequence[:-1] if end else sequence[1:] for sequence in group), depth + 1)
                found.append((*rest, symbol) if end else (symbol, *rest))
        return [*found, *left]
