"""A sentence of a corpus as a lattice of a compiled grammar's words.

Those are already spelled, and the corpus may be written otherwise. So case is ignored, punctuation may be
passed over, and a word may be several of the grammar's, as where bound parts stay apart.
"""

import unicodedata
from collections.abc import Iterable, Iterator
from contextlib import suppress

from ...grammars.regulus import SpokenForms
from ...runtime.parsing.lattice import Arc, Lattice, Spot, words_of
from ...support.errors import LimitError
from ...support.graphs import grouped


def _folded(text: str) -> str:
    return unicodedata.normalize("NFD", text.casefold())


class Matcher:
    def __init__(self, words: Iterable[str], say: SpokenForms) -> None:
        self._words = grouped((_folded(word), word) for word in words)
        self._longest = max(map(len, self._words), default=0)
        self._say = say

    def lattice(self, sentence: str) -> Lattice:
        """A position is an offset in characters. Only arcs on a path to an end are kept."""
        text = _folded(" ".join(w for token in words_of(sentence) for w in self._said(token)))
        arcs: list[Arc] = []
        ends, reached = [], {0}
        for here in range(len(text) + 1):
            for start in _starts(text, here) if here in reached else ():
                ends += [here] * (start == len(text))
                for end in range(start + 1, min(start + self._longest, len(text)) + 1):
                    for word in self._words.get(text[start:end], ()):
                        arcs.append(Arc(here, word, end))
                        reached.add(end)
        alive = set(ends)
        for arc in reversed(arcs):
            if arc.end in alive:
                alive.add(arc.start)
        numbers = {offset: number for number, offset in enumerate(sorted({0, *alive}))}
        kept = (Arc(numbers[a.start], a.terminal, numbers[a.end]) for a in arcs if a.end in alive)
        return Lattice(
            (Spot(0),) * len(numbers), tuple(dict.fromkeys(kept)), tuple(numbers[end] for end in ends)
        )

    def words_in(self, sentences: Iterable[str]) -> set[object]:
        """The words of their lattices. A sentence that is too long has none."""
        found: set[object] = set()
        for sentence in dict.fromkeys(sentences):
            with suppress(LimitError):
                found.update(arc.terminal for arc in self.lattice(sentence).arcs)
        return found

    def _said(self, token: str) -> tuple[str, ...]:
        return (token,) if _folded(token) in self._words else self._say.get(token, (token,))


def _starts(text: str, offset: int) -> Iterator[int]:
    """Where the next word can begin."""
    yield offset
    while offset < len(text) and unicodedata.category(text[offset])[0] in "PZ":
        offset += 1
        yield offset
