"""The smallest deterministic automaton of a grammar that has right recursion only.

PocketSphinx's own unfolding keeps a path for each parse, and searches them all. Here a sentence has one path.
A *stack* is what is left to read: a number for a symbol and the stack below it, or 0 for nothing.
"""

from collections.abc import Callable
from dataclasses import dataclass
from math import inf

from ...grammars.cfg import Cfg, Nonterminal, Symbol
from ...support import activity
from ...support.errors import LimitError
from ...support.graphs import grouped

MAX_ARCS = 5_000_000

Stacks = frozenset[int]

END = ""
"""The way on from a final state that ends the sentence."""

ArcWeights = tuple[dict[str, float], ...]
"""For each state, the probability of each of its words, and of `END` if it is final."""


@dataclass(frozen=True, slots=True)
class Automaton:
    """For each state, the state after each word. State 0 is the first."""

    arcs: tuple[dict[str, int], ...]
    finals: tuple[int, ...]

    def words(self) -> list[str]:
        return sorted(set[str]().union(*self.arcs))

    def ways(self) -> list[list[str]]:
        """The ways on from each state."""
        finals = set(self.finals)
        return [sorted(arcs) + [END] * (state in finals) for state, arcs in enumerate(self.arcs)]

    def even_weights(self) -> ArcWeights:
        return tuple(dict.fromkeys(ways, 1 / len(ways)) for ways in self.ways())


def minimal_automaton(grammar: Cfg, effort: float = inf) -> Automaton:
    """The grammar has neither left recursion nor self-embedding, so its stacks are finitely many.

    States are numbered by the least words that lead to them, so one language always gives one automaton.
    `effort` limits how many stacks are looked at.
    """
    return by_word_classes(grammar, lambda smaller: _deterministic(smaller, effort))


def by_word_classes(grammar: Cfg, deterministic: Callable[[Cfg], Automaton]) -> Automaton:
    """The minimal form of a `deterministic` automaton, which is made with one word of each class."""
    classes, grammar = _with_word_classes(grammar)
    small = _minimised(deterministic(grammar))
    arcs = ({w: state for first, state in arcs.items() for w in classes[first]} for arcs in small.arcs)
    return Automaton(tuple(arcs), small.finals)


def _with_word_classes(grammar: Cfg) -> tuple[dict[str, list[str]], Cfg]:
    """Words that stand in just the same places, by the least of them; and the grammar with only those."""
    places: dict[str, set[object]] = {word: set() for word in sorted(grammar.words())}
    for lhs, rhs, _ in grammar.productions:
        for position, symbol in enumerate(rhs):
            if type(symbol) is str:
                places[symbol].add((lhs, rhs[:position], rhs[position + 1 :]))
    alike = grouped((frozenset(found), word) for word, found in places.items())
    classes = {words[0]: words for words in alike.values()}
    kept = (p for p in grammar.productions if all(type(s) is not str or s in classes for s in p.rhs))
    return classes, grammar.having(kept)


class _Machine:
    """The grammar as a pushdown automaton."""

    def __init__(self, grammar: Cfg, effort: float) -> None:
        self._effort = effort
        self._productions = grammar.by_category()
        self._cells: list[tuple[Symbol, int]] = [("", 0)]
        self._numbers: dict[tuple[Symbol, int], int] = {}
        self._expansions: dict[int, list[int]] = {}

    def pushed(self, symbols: tuple[Symbol, ...], stack: int) -> int:
        for symbol in reversed(symbols):
            cell = (symbol, stack)
            stack = self._numbers.setdefault(cell, len(self._cells))
            if stack == len(self._cells):
                self._cells.append(cell)
        return stack

    def moves(self, stacks: Stacks) -> tuple[dict[str, set[int]], bool]:
        """The stacks after each word, and whether the sentence may end here."""
        after: dict[str, set[int]] = {}
        reached, waiting = set(stacks), list(stacks)
        for stack in waiting:
            top, below = self._cells[stack]
            if type(top) is Nonterminal:
                if stack not in self._expansions:
                    self._expansions[stack] = [self.pushed(p.rhs, below) for p in self._productions[top.name]]
                new = set(self._expansions[stack]) - reached
                reached |= new
                waiting += new
                # A stack costs much more to make than to look at.
                if len(reached) + 10 * len(self._cells) > self._effort:
                    raise LimitError("the automaton needs more effort than it was given")
            elif stack:
                after.setdefault(str(top), set()).add(below)
        self._effort -= len(reached)
        return after, 0 in reached


def _deterministic(grammar: Cfg, effort: float) -> Automaton:
    machine = _Machine(grammar, effort)
    states = [frozenset([machine.pushed((Nonterminal(grammar.start),), 0)])]
    numbers = {states[0]: 0}
    arcs: list[dict[str, int]] = []
    finals = []
    count = 0
    for number, stacks in enumerate(states):
        activity.check()
        after, may_end = machine.moves(stacks)
        finals += [number] * may_end
        arcs.append({})
        for word in sorted(after):
            target = frozenset(after[word])
            arcs[-1][word] = numbers.setdefault(target, len(states))
            if len(numbers) > len(states):
                states.append(target)
        within_limit(count := count + len(after))
    return Automaton(tuple(arcs), tuple(finals))


def within_limit(arcs: int) -> None:
    if arcs > MAX_ARCS:
        raise LimitError(
            f"the recogniser's automaton needs more than {MAX_ARCS} arcs; choose a smaller start category"
        )


def _minimised(automaton: Automaton) -> Automaton:
    """Moore's refinement: states stay together until a word leads them into different blocks."""

    def numbered(keys: list[object]) -> list[int]:
        numbers: dict[object, int] = {}
        return [numbers.setdefault(key, len(numbers)) for key in keys]

    finals = set(automaton.finals)
    blocks = numbered([(state in finals, *arcs) for state, arcs in enumerate(automaton.arcs)])
    while True:
        activity.check()
        block_of = blocks.__getitem__
        finer = numbered([(b, *map(block_of, arcs.values())) for b, arcs in zip(blocks, automaton.arcs)])
        if finer == blocks:
            break
        blocks = finer
    merged = dict(zip(blocks, automaton.arcs))
    return Automaton(
        tuple({word: blocks[state] for word, state in arcs.items()} for arcs in merged.values()),
        tuple(sorted({blocks[state] for state in finals})),
    )
