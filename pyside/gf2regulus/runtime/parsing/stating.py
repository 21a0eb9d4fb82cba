"""Rules as the facts that `prolog/parsing/states.pl` describes."""

from collections.abc import Iterator, Mapping, Set
from typing import Any

from ...engine import Term
from ...engine.rules import rule_fact
from ...grammars.regulus import Grammar, Phrase, Symbol

Name = str | int
"""A symbol as Prolog knows it: a category, or the number of a terminal."""


class Statement:
    """The facts for one session, in which runs of symbols are numbered as they are met."""

    def __init__(self, grammar: Grammar, nullable: Set[str], terminals: Mapping[Any, int]) -> None:
        self._grammar = grammar
        self._nullable = nullable
        self._terminals = terminals
        self._tails: dict[tuple[Name, int], int] = {}

    def rule_facts(self, number: int) -> Iterator[Term]:
        rule = self._grammar.rules[number]
        yield rule_fact(self._grammar, number, rule, lambda symbol: ("c", self._name(symbol), "f"))
        names = [self._name(symbol) for symbol in rule.body]
        tails = [0] * (len(names) + 1)
        for dot in reversed(range(len(names))):
            run = (names[dot], tails[dot + 1])
            if run not in self._tails:
                self._tails[run] = len(self._tails) + 1
                yield ("tail", self._tails[run], *run)
            tails[dot] = self._tails[run]
        yield ("rule_tail", number, tails[0])
        for dot, name in enumerate(names):
            yield ("corner", name, number, dot, tails[dot + 1])
            if name not in self._nullable:
                return
        yield ("empty_rule", rule.head.category, number, len(names))

    def _name(self, symbol: Symbol) -> Name:
        return symbol.category if isinstance(symbol, Phrase) else self._terminals[symbol]
