"""An acceptor in OpenFst's text form, for Vosk and Kaldi, and its table of symbols.

It is deterministic and minimal, and has no empty arcs. A weight is a cost: minus the natural logarithm of a
probability.
"""

from collections.abc import Iterable
from math import log

from ...grammars.cfg import Cfg
from ..automata.automaton import END, ArcWeights, Automaton, minimal_automaton
from .heading import Heading
from .names import refuse, require_token

_EMPTY = "<eps>"


def write(grammar: Cfg, heading: Heading) -> str:
    automaton = minimal_automaton(grammar)
    return acceptor(automaton, automaton.even_weights())


def acceptor(automaton: Automaton, weights: ArcWeights) -> str:
    """A line for each arc and each final state. The first line's state is the start."""
    for word in automaton.words():
        require_token(word, "OpenFst")
        if word == _EMPTY:
            raise refuse(word, "OpenFst", "it stands for no word")
    lines = []
    for state, (arcs, ways) in enumerate(zip(automaton.arcs, weights)):
        for word, probability in ways.items():
            arc = "" if word == END else f"{arcs[word]} {word} "
            lines.append(f"{state} {arc}{abs(log(probability)):.6g}\n")
    return "".join(lines)


def symbols(words: Iterable[str]) -> str:
    return "".join(f"{word} {number}\n" for number, word in enumerate([_EMPTY, *sorted(words)]))
