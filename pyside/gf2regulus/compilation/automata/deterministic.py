"""A regular grammar as the rules of its minimal automaton, for a matcher that follows every parse."""

from collections.abc import Mapping

from ...grammars.cfg import Cfg, Nonterminal, Production, Symbol
from ...support import activity
from ...support.errors import LimitError
from ...support.graphs import grouped
from ..transforms.recursion import left_recursive, self_embedding
from .automaton import minimal_automaton

_MOST_EFFORT = 3_000_000  # stacks looked at
_MOST_PRODUCTIONS = 60_000
_WIDEST = 12  # alternatives of a rule that need not share their first characters
_SHARED = 2  # characters: the space and a letter


def deterministic_grammar(grammar: Cfg) -> Cfg | None:
    """The same language with one parse for each sequence of words, if it is regular and that is small enough.

    A category is a state, or a choice of words that lead from one state to another.
    """
    if self_embedding(grammar) or left_recursive(grammar):
        return None
    try:
        automaton = minimal_automaton(grammar, _MOST_EFFORT)
    except LimitError:
        activity.check()
        return None
    rules = _Rules()
    finals = set(automaton.finals)
    for state, arcs in enumerate(automaton.arcs):
        onward = {w: (Nonterminal(f"s{to}"),) if automaton.arcs[to] else () for w, to in arcs.items()}
        rules.add(f"s{state}", onward, _SHARED)
        if state in finals and (arcs or not state):
            rules.productions.append(Production(f"s{state}", ()))
        if len(rules.productions) > _MOST_PRODUCTIONS:
            return None
    return Cfg("s0", tuple(rules.productions), grammar.notices)


class _Rules:
    def __init__(self) -> None:
        self.productions: list[Production] = []
        self._choices: dict[tuple[str, ...], Nonterminal] = {}
        self._branches: dict[object, Nonterminal] = {}

    def add(self, name: str, onward: Mapping[str, tuple[Symbol, ...]], shared: int) -> None:
        """A rule for these words, or ends of words, each with what follows it."""
        by_rest = grouped((rest, word) for word, rest in onward.items() if word)
        if "" in onward:
            self.productions.append(Production(name, onward[""]))
        if len(by_rest) <= _WIDEST or not shared:
            for rest, words in by_rest.items():
                self.productions.append(Production(name, (self._choice(tuple(words)), *rest)))
            return
        for first, ways in grouped((w[0], (w[1:], rest)) for w, rest in onward.items() if w).items():
            if len(ways) == 1:
                self.productions.append(Production(name, (first + ways[0][0], *ways[0][1])))
                continue
            if (key := (shared, *ways)) not in self._branches:
                self._branches[key] = Nonterminal(f"b{len(self._branches)}")
                self.add(self._branches[key].name, dict(ways), shared - 1)
            self.productions.append(Production(name, (first, self._branches[key])))

    def _choice(self, words: tuple[str, ...]) -> Symbol:
        if len(words) == 1:
            return words[0]
        if words not in self._choices:
            self._choices[words] = choice = Nonterminal(f"w{len(self._choices)}")
            self.productions += [Production(choice.name, (word,)) for word in words]
        return self._choices[words]
