"""Where a sentence without a parse goes wrong, and what could have stood there."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

from ...grammars.regulus import AnyWord
from .lattice import Lattice
from .recogniser import Recogniser

MAX_EXPECTED = 20
ANY_WORD = "(any word)"
_BATCH = 100


@dataclass(frozen=True, slots=True)
class Failure:
    """No sentence begins with the words up to and including `word`, which has the index `position`.

    `word` is `None` if all the words can begin one. `expected` are words that could have stood there, with
    `more` if there are others, and `could_end` says that the sentence could have ended there. `clash` says
    that the rules derive all the words, but that the parts of some phrase do not belong to one tree.
    """

    position: int
    word: str | None
    expected: tuple[str, ...] = ()
    more: bool = False
    could_end: bool = False
    clash: bool = False

    def __str__(self) -> str:
        if self.clash:
            return (
                "the words fit the rules, but the parts of a split or repeated phrase belong to no one tree"
            )
        place = "at the end" if self.word is None else f'at word {self.position + 1}, "{self.word}"'
        options = [word if word == ANY_WORD else f'"{word}"' for word in self.expected]
        options += ["other words"] * self.more + ["the end of the sentence"] * self.could_end
        if not options:
            return f"parsing stopped {place}"
        listed = " or ".join(filter(None, [", ".join(options[:-1]), options[-1]]))
        return f"parsing stopped {place}; expected {listed}"


def explain(recogniser: Recogniser, words: list[str], lattice: Lattice) -> Failure:
    """Why the lattice of these words has no derivation."""
    reached = recogniser.viable_ends(lattice)
    position = max(lattice.spots[place].word for place in reached)
    places = [place for place in sorted(reached) if lattice.spots[place].word == position]
    expected: set[str] = set()
    for place in places:
        if lattice.spots[place].ready:
            found = islice(_viable_words(recogniser, place), MAX_EXPECTED + 1)
            expected.update(lattice.spots[place].after + word for word in found)
    listed = sorted(expected, key=_letters_first)
    return Failure(
        position,
        words[position] if position < len(words) else None,
        tuple(listed[:MAX_EXPECTED]),
        more=len(listed) > MAX_EXPECTED,
        could_end=any(recogniser.ask("sentence_ends", p) for p in places if not lattice.spots[p].after),
    )


def _letters_first(word: str) -> tuple[bool, str, str]:
    return not (word[0].isalpha() or word == ANY_WORD), word.lower(), word


def _viable_words(recogniser: Recogniser, place: int) -> Iterator[str]:
    """The words that can follow, in alphabetical order. Those of a lexicon are tried only where it fits."""
    rules = recogniser.grammar.rules
    if AnyWord() in recogniser.terminals and recogniser.ask(
        "viable_symbols", place, [recogniser.terminals[AnyWord()]]
    ):
        yield ANY_WORD
    heads = dict.fromkeys(rule.head.category for rule in rules if rule.body and isinstance(rule.body[0], str))
    fitting = set(recogniser.ask("viable_symbols", place, list(heads)))
    words = sorted(
        {
            word
            for rule in rules
            for word in (rule.body if rule.head.category in fitting else rule.body[1:])
            if isinstance(word, str)
        },
        key=_letters_first,
    )
    for start in range(0, len(words), _BATCH):
        batch = {recogniser.terminals[word]: word for word in words[start : start + _BATCH]}
        yield from map(
            batch.__getitem__, recogniser.ask("viable_symbols", place, list(batch), terminals=batch)
        )
