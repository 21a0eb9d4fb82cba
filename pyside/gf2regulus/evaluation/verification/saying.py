"""The ways in which a converted grammar may say one of GF's sentences."""

import unicodedata
from collections.abc import Iterator, Sequence

from ...grammars.core import Mark
from ...grammars.regulus import SpokenForms
from ...grammars.words import spoken_words
from ...runtime.parsing.lattice import Arc, Lattice, Spot, Vocabulary
from ...support.graphs import grouped, reachable

_Place = tuple[int, ...]
"""The number of tokens that have been said. Inside a stretch, its end and the words said of it follow."""


def spoken_lattice(tokens: Sequence[str | Mark], vocabulary: Vocabulary, say: SpokenForms) -> Lattice:
    """Parts that `BIND` joins are said together or apart. A token may give several words, or none."""
    steps: list[tuple[_Place, str, _Place]] = []
    silent: list[tuple[_Place, _Place]] = []
    last = 0
    for start, end, parts in bound_runs(tokens):
        words = spoken_words(parts, say)
        last = max(last, end)
        places = [(start,), *((start, end, said) for said in range(1, len(words))), (end,)]
        steps += zip(places, words, places[1:])
        silent += [((end,), (start,))] * (not words)
    earlier = grouped(silent)
    known = {(place,) for place in range(last + 1)} | {here for here, _, _ in steps}
    numbers = {place: number for number, place in enumerate(sorted(known))}
    arcs = {
        Arc(numbers[before], word, numbers[there])
        for here, text, there in steps
        for word in vocabulary.spelled_like(text)
        if unicodedata.normalize("NFC", word) == unicodedata.normalize("NFC", text)
        for before in reachable(earlier, [here])
    }
    ends = sorted(numbers[place] for place in reachable(earlier, [(last,)]))
    return Lattice(tuple(map(Spot, range(len(numbers)))), tuple(sorted(arcs)), tuple(ends))


def bound_runs(tokens: Sequence[str | Mark]) -> Iterator[tuple[int, int, list[str]]]:
    """Each run of bound tokens, by where it starts and ends among those that are no marks, with its parts."""
    parts: list[str] = []
    bound = set()
    for token in tokens:
        if isinstance(token, str):
            parts += token.split()
        elif token is Mark.BIND:
            bound.add(len(parts))
    for start in range(len(parts)):
        for end in range(start + 1, len(parts) + 1):
            yield start, end, parts[start:end]
            if end not in bound:
                break
