"""An automaton for a grammar whose own is too large: the same rules, without a stack.

A phrase that ends may go on in any place where its category stands, whichever it was begun in (the RTN
method of Nederhof 2000). So the language can only grow. A *place* is one word of one production, and a set of
places is an integer with a bit for each.
"""

from ...grammars.cfg import Cfg, Nonterminal
from ...support import activity, graphs
from ...support.errors import LimitError
from .automaton import Automaton, by_word_classes, minimal_automaton, within_limit

_MOST_EFFORT = 10_000_000  # stacks
_END = 1  # the place after the sentence

WIDENED = (
    "the grammar's own automaton is too large, so a phrase may go on as it could anywhere in the grammar; "
    "no sentence is lost, but some that are accepted have no parse"
)


def affordable_automaton(grammar: Cfg, effort: float = _MOST_EFFORT) -> tuple[Automaton, tuple[str, ...]]:
    """The minimal automaton if `effort` is enough for it, and otherwise a wider one with a notice."""
    try:
        return minimal_automaton(grammar, effort), ()
    except LimitError:
        activity.check()
    return by_word_classes(grammar, _without_stack), (WIDENED,)


def _without_stack(grammar: Cfg) -> Automaton:
    """A state is the set of places that can come next."""
    first, places = _places(grammar)
    numbers = {first: 0}
    states = [first]
    arcs: list[dict[str, int]] = []
    count = 0
    for state in states:
        activity.check()
        after: dict[str, int] = {}
        bits, place = bin(state)[:1:-1], 0
        while (place := bits.find("1", place + 1)) > 0:
            word, following = places[place]
            after[word] = after.get(word, 0) | following
        arcs.append({})
        for word in sorted(after):
            arcs[-1][word] = numbers.setdefault(after[word], len(states))
            if len(numbers) > len(states):
                states.append(after[word])
        within_limit(count := count + len(after))
    return Automaton(tuple(arcs), tuple(number for number, state in enumerate(states) if state & _END))


def _places(grammar: Cfg) -> tuple[int, list[tuple[str, int]]]:
    """The places that can come first, and for each place its word and those that can follow it."""
    moves: dict[object, list[object]] = {("after", grammar.start): [0]}
    words: list[tuple[str, object]] = [("", 0)]
    for number, (lhs, rhs, _) in enumerate(grammar.productions):
        here: object = ("before", lhs)
        for position, symbol in enumerate(rhs):
            if type(symbol) is Nonterminal:
                moves.setdefault(here, []).append(("before", symbol.name))
                here = ("after", symbol.name)
            else:
                moves.setdefault(here, []).append(len(words))
                words.append((str(symbol), here := (number, position)))
        moves.setdefault(here, []).append(("after", lhs))
    reached: dict[object, int] = {}
    for group in graphs.components(moves):
        bits = 0
        for node in group:
            bits |= 1 << node if type(node) is int else 0
            for target in moves.get(node, ()):
                bits |= reached.get(target, 0)
        reached.update(dict.fromkeys(group, bits))
    return reached["before", grammar.start], [(word, reached[node]) for word, node in words]
