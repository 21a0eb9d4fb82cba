"""Random sentences of a context-free grammar: first a length, then any derivation of it with equal chance.

A choice among each category's productions would depend on how the passes have shaped them. This does not, so
the samples of two grammars can be compared.
"""

from collections.abc import Iterator, Sequence
from operator import mul
from random import Random

from ...compilation.transforms.cycles import remove_cycles
from ...compilation.transforms.empty import remove_empty
from ...grammars.cfg import Cfg, Nonterminal, Production
from ...support import graphs

Shape = tuple[str | None, ...]
"""A right-hand side, or an end of one, with `None` for each word."""


def random_sentences(grammar: Cfg, longest: int, seed: int) -> Iterator[tuple[str, ...]]:
    """Sentences of 1 to `longest` words without end, repeats included; or none, if there is none so short."""
    sampler = _Sampler(remove_cycles(remove_empty(grammar)), longest, Random(seed))
    while sampler.lengths:
        yield sampler.sentence()


class _Sampler:
    """The grammar has no cycle, and no empty production but at its start."""

    def __init__(self, grammar: Cfg, longest: int, random: Random) -> None:
        self._random = random
        self._start = grammar.start
        self._shapes: dict[str, dict[Shape, list[Production]]] = {}
        for production in grammar.productions:
            shape = tuple(s.name if type(s) is Nonterminal else None for s in production.rhs)
            if 0 < len(shape) <= longest:
                self._shapes.setdefault(production.lhs, {}).setdefault(shape, []).append(production)
        self._counts = self._counted(longest)
        self.lengths = [n for n, count in enumerate(self._counts[self._start,]) if count]

    def _counted(self, longest: int) -> dict[Shape, list[int]]:
        """The number of derivations of each length, for each category and each end of a shape."""
        shapes = [shape for found in self._shapes.values() for shape in found]
        ends = {shape[place:] for shape in shapes for place in range(len(shape) - 1)}
        singles = {(self._start,), (None,), *((symbol,) for shape in shapes for symbol in shape)}
        singles.update((category,) for category in self._shapes)
        counts: dict[Shape, list[int]] = {shape: [0] * (longest + 1) for shape in ends | singles}
        counts[None,][1] = 1
        splits = [(counts[end], counts[end[:1]], counts[end[1:]]) for end in ends]
        units = {c: [s[0] for s in found if len(s) == 1 and s[0]] for c, found in self._shapes.items()}
        sums = [
            (counts[category,], [(counts[s], len(rules)) for s, rules in self._shapes[category].items()])
            for [category] in graphs.components(units)
            if category in units
        ]
        for length in range(1, longest + 1):
            for whole, first, rest in splits:
                whole[length] = sum(map(mul, first[1:length], rest[length - 1 : 0 : -1]))
            for total, terms in sums:
                total[length] = sum(term[length] * times for term, times in terms)
        return counts

    def sentence(self) -> tuple[str, ...]:
        words: list[str] = []
        waiting: list[tuple[object, int]] = [(Nonterminal(self._start), self._random.choice(self.lengths))]
        while waiting:
            symbol, length = waiting.pop()
            if type(symbol) is Nonterminal:
                waiting += reversed(self._daughters(symbol.name, length))
            else:
                words.append(str(symbol))
        return tuple(words)

    def _daughters(self, category: str, length: int) -> list[tuple[object, int]]:
        """A right-hand side, with the number of words for each symbol."""
        options = list(self._shapes[category].items())
        shape, rules = options[self._pick([self._counts[s][length] * len(rules) for s, rules in options])]
        lengths = []
        for place in range(1, len(shape)):
            first, rest = self._counts[shape[place - 1],], self._counts[shape[place:]]
            lengths.append(self._pick([first[n] * rest[length - n] for n in range(length)]))
            length -= lengths[-1]
        return list(zip(self._random.choice(rules).rhs, [*lengths, length]))

    def _pick(self, weights: Sequence[int]) -> int:
        """`Random.choices` would round the weights, and overflow."""
        ticket, position = self._random.randrange(sum(weights)), 0
        while (ticket := ticket - weights[position]) >= 0:
            position += 1
        return position
