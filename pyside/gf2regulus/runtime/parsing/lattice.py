"""A sentence as a lattice of the grammar's terminals, after Angelov (2015, sections 2 and 3).

A position is an offset in characters, with what the special tokens have said there. A token that ends inside
a word leads to a position that only `BIND`, `SOFT_BIND` and `SOFT_SPACE` can leave. Offsets count decomposed
characters, so a token may be an accent that is bound to a letter. Where a special token or a word may be
passed over, the rules say so (see `leniency`), and the lattice has no arc for it.
"""

from __future__ import annotations

import unicodedata
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from enum import IntEnum
from itertools import accumulate
from typing import NamedTuple

from ...grammars.core import Mark
from ...grammars.orthography import capitalised, written_words
from ...grammars.regulus import AnyWord
from ...support.errors import LimitError

MAX_WORDS = 200
MAX_CHARACTERS = 4000

Terminal = str | Mark | AnyWord
GLUES = (Mark.BIND, Mark.SOFT_BIND, Mark.SOFT_SPACE)
_SHELL_MARKS = {"&+": Mark.BIND, "&|": Mark.CAPIT}


class Arc(NamedTuple):
    """`terminal` is written as `text`, with the wrong capitals if it is a `mismatch`."""

    start: int
    terminal: Terminal
    end: int
    text: str = ""
    mismatch: bool = False


class Spot(NamedTuple):
    """Where a position lies: in which word, and after what part of it. `ready` says if a token can begin."""

    word: int
    after: str = ""
    ready: bool = True


@dataclass(frozen=True, slots=True)
class Lattice:
    """Positions are numbered from the start, which is 0, so that no arc runs backwards."""

    spots: tuple[Spot, ...]
    arcs: tuple[Arc, ...]
    ends: tuple[int, ...]


class _Capitals(IntEnum):
    NONE = 0
    ALL_IF_BOUND = 1  # the last token was under ALL_CAPIT
    FIRST = 2
    ALL = 3


class _Position(NamedTuple):
    offset: int
    ready: bool
    capitals: _Capitals


def words_of(sentence: str) -> list[str]:
    """The words of a sentence. GF's own notation, `&+` for BIND and `&|` for CAPIT, is carried out."""
    words = written_words(_SHELL_MARKS.get(token, token) for token in sentence.split())
    if len(words) > MAX_WORDS or sum(len(_decomposed(word)) for word in words) > MAX_CHARACTERS:
        raise LimitError(
            f"a sentence is longer than the limit of {MAX_WORDS} words or {MAX_CHARACTERS} characters"
        )
    return words


def _decomposed(text: str) -> str:
    return unicodedata.normalize("NFD", text)


def _lower(text: str) -> str:
    return text.lower().replace("ς", "σ")


def _caseless(text: str) -> str:
    """One key for a token and each way to capitalise it."""
    return _decomposed(_decomposed(text).upper().casefold())


class Vocabulary:
    """The terminals of a grammar, ready to be looked for in sentences."""

    def __init__(self, terminals: Iterable[Terminal], case_sensitive: bool) -> None:
        self._case_sensitive = case_sensitive
        self._others: set[Mark | AnyWord] = set()
        self._tokens: dict[str, list[str]] = {}
        for terminal in terminals:
            if isinstance(terminal, str):
                self._tokens.setdefault(_caseless(terminal), []).append(terminal)
            else:
                self._others.add(terminal)
        self._longest = max(map(len, self._tokens), default=0)
        self._glues = [mark for mark in GLUES if mark in self._others]

    def spelled_like(self, text: str) -> list[str]:
        """The tokens that differ from `text` at most in case and in how accents are composed."""
        return self._tokens.get(_caseless(text), [])

    def lattice(self, words: list[str]) -> Lattice:
        parts = [_decomposed(word) for word in words]
        starts = [0, *accumulate(map(len, parts))]
        owners = [number for number, part in enumerate(parts) for _ in part] + [len(parts)]
        text = "".join(parts)
        agenda = [_Position(0, True, _Capitals.NONE)]
        known = set(agenda)
        steps = []
        for here in agenda:
            word_end = starts[min(owners[here.offset] + 1, len(parts))]
            for step in (*self._marks(here, text), *self._words(here, text, word_end)):
                steps.append((here, *step))
                if step[1] not in known:
                    known.add(step[1])
                    agenda.append(step[1])
        numbers = {position: number for number, position in enumerate(sorted(known))}
        return Lattice(
            tuple(
                Spot(owners[offset], _composed(text[starts[owners[offset]] : offset]), ready)
                for offset, ready, _ in numbers
            ),
            tuple(
                Arc(
                    numbers[here],
                    terminal,
                    numbers[there],
                    _composed(text[here.offset : there.offset]),
                    wrong,
                )
                for here, terminal, there, wrong in steps
                if terminal is not Mark.BIND or here.offset in (0, len(text)) or here.offset not in starts
            ),
            tuple(number for position, number in numbers.items() if position.offset == len(text)),
        )

    def _marks(self, here: _Position, text: str) -> Iterator[tuple[Terminal, _Position, bool]]:
        for mark in self._glues:
            capitals = here.capitals
            if capitals == _Capitals.ALL_IF_BOUND and mark is not Mark.SOFT_SPACE:
                capitals = _Capitals.ALL
            there = _Position(here.offset, True, capitals)
            if there != here or mark is Mark.BIND:
                yield mark, there, False
        letter = text[here.offset : here.offset + 1]
        if not letter.islower():
            for mark, capitals in ((Mark.CAPIT, _Capitals.FIRST), (Mark.ALL_CAPIT, _Capitals.ALL)):
                if mark in self._others and here.capitals < capitals:
                    yield mark, here._replace(capitals=capitals), False

    def _words(self, here: _Position, text: str, word_end: int) -> Iterator[tuple[Terminal, _Position, bool]]:
        if not here.ready or here.offset == word_end:
            return
        any_word = AnyWord() in self._others
        after = _Capitals.ALL_IF_BOUND if here.capitals == _Capitals.ALL else _Capitals.NONE
        reach = word_end if any_word else min(word_end, here.offset + self._longest + 1)
        for end in (*range(here.offset + 1, reach if self._glues else 0), word_end):
            there = _Position(end, end == word_end, after)
            piece = text[here.offset : end]
            for token in self.spelled_like(piece):
                if piece == _spelled(token, here.capitals):
                    yield token, there, False
                elif not self._case_sensitive and _lower(piece) == _lower(_decomposed(token)):
                    yield token, there, True
            if any_word:
                yield AnyWord(), there, False


def _composed(text: str) -> str:
    return unicodedata.normalize("NFC", text)


def _spelled(token: str, capitals: _Capitals) -> str:
    spell = {_Capitals.FIRST: capitalised, _Capitals.ALL: str.upper}.get(capitals, str)
    return _decomposed(spell(token))
