"""Rules as the facts that `states.pl` and `spans.pl` of `prolog/parsing/` describe."""

from collections.abc import Iterator, Mapping
from typing import Any

from ...engine import Term
from ...engine.rules import rule_fact
from ...grammars.regulus import Grammar, Phrase
from .skeleton import ANYTHING, Name, Skeleton


def skeleton_of(grammar: Grammar, terminals: Mapping[Any, int]) -> Skeleton:
    return Skeleton(
        [
            (rule.head.category, [s.category if type(s) is Phrase else terminals[s] for s in rule.body])
            for rule in grammar.rules
        ]
    )


class Statement:
    """The facts for one session, in which runs of symbols are numbered as they are met."""

    def __init__(self, grammar: Grammar, skeleton: Skeleton, terminals: Mapping[Any, int]) -> None:
        self._grammar = grammar
        self._skeleton = skeleton
        self._terminals = terminals
        self._tails: dict[tuple[Name, int], int] = {}
        self._starts = [ANYTHING]

    def first_facts(self) -> Iterator[Term]:
        skeleton = self._skeleton
        yield ("tail", 0, "none", 0, ANYTHING)
        yield from (("nullable", category) for category in skeleton.bits if category in skeleton.nullable)
        yield from (("left_corners", c, bit, skeleton.left_corners[c]) for c, bit in skeleton.bits.items())

    def rule_facts(self, number: int) -> Iterator[Term]:
        skeleton, starts = self._skeleton, self._starts
        head, names = skeleton.productions[number]
        yield rule_fact(self._grammar, number, self._grammar.rules[number], self._terminal)
        tails = [0] * (len(names) + 1)
        for dot in reversed(range(len(names))):
            name, rest = run = names[dot], tails[dot + 1]
            if run not in self._tails:
                self._tails[run] = len(starts)
                starts.append(skeleton.mask(name) | (starts[rest] if name in skeleton.nullable else 0))
                yield ("tail", self._tails[run], name, rest, starts[-1])
            tails[dot] = self._tails[run]
        yield ("rule_tail", number, tails[0])
        for dot, name in enumerate(names):
            yield ("corner", name, skeleton.bits[head], starts[tails[dot + 1]], number, dot)
            if name not in skeleton.nullable:
                return
        yield ("empty_rule", head, number, len(names))

    def _terminal(self, symbol: Any) -> Term:
        return ("c", self._terminals[symbol], "f")
