"""From the text of a prefix to the words that can come next.

A word is a token, or tokens that `BIND` joins. At a soft mark a new word begins, though a prefix may lack
the space. A prefix is first read as GF would write it. Only if nothing can follow then, it is read as freely
as `parse` reads a sentence.
"""

from __future__ import annotations

import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from ....grammars.orthography import capitalised
from ....grammars.punctuation import shortenings
from ....grammars.regulus import Grammar
from ....grammars.words import NO_FORMS, spoken_words
from ....support import activity
from ....support.graphs import grouped
from ..lattice import words_of
from .chart import Arc, Chart, Exhausted
from .lookahead import Lookahead
from .spacers import Capitals, Spacing
from .tokens import BEGINNING, Token, Tokenised

MAX_ENDINGS = 500
"""With more ways than this to go on inside a word, its beginning is offered in their place."""

_MOST_REPEATS = 4  # of one class of tokens in a word
_MOST_SEARCHED, _MOST_SEARCHED_IN_ALL = 100, 1000  # positions, for the endings of one beginning and of all

_UNPROVED = "a word may lead to no sentence: proving that one can be finished took too long"

_SOFT = (Spacing.SOFT_SPACE, Spacing.SOFT_BIND)
_SPACED = (Spacing.SPACE, Spacing.APART, Spacing.DROPPED, *_SOFT)
_BOUND = (Spacing.BIND,)


@dataclass(frozen=True, slots=True)
class Completion:
    """What can follow a prefix. It is true if some sentence begins so.

    `words` are whole words, sorted. `beginnings` are the first parts of words that are too many to list, such
    as numbers. `any_word` says that a `String` literal can come next, and `could_end` that the prefix is a
    sentence. `warnings` say why a word may lead to no sentence.
    """

    prefix: str
    words: tuple[str, ...] = ()
    beginnings: tuple[str, ...] = ()
    any_word: bool = False
    could_end: bool = False
    warnings: tuple[str, ...] = ()

    def __bool__(self) -> bool:
        return bool(self.words or self.beginnings or self.any_word or self.could_end)


class _Place(NamedTuple):
    """A position of the chart, with the capitals that the next token gets there."""

    position: int
    capitals: Capitals


class _Spelling(NamedTuple):
    """A token of `category` is typed as `key`, and offered as `text`."""

    key: str
    text: str
    category: str
    token: Token


@dataclass
class _Found:
    words: set[str] = field(default_factory=set)
    beginnings: set[str] = field(default_factory=set)
    any_word: bool = False
    searched: int = 0


class _TooMany(Exception):
    pass


class Completer:
    """Threads may share it. With `any_case`, a prefix may have other capitals than the grammar."""

    def __init__(self, grammar: Grammar, spoken: bool, any_case: bool) -> None:
        activity.step("preparing the completion")
        tokenised = Tokenised(grammar, spoken)
        lookahead = Lookahead(grammar, tokenised)
        self._chart = Chart(lookahead, tokenised.tokens)
        self._readers = [_Reader(self._chart, tokenised, lookahead, spoken, spoken, lenient=False)]
        if any_case or (spoken and tokenised.spacers) or len(lookahead.capitals.values) > 1:
            self._readers.append(_Reader(self._chart, tokenised, lookahead, spoken, spoken or any_case, True))

    def complete(self, prefix: str) -> Completion:
        """The next words, or those that finish the last word if no space ends the prefix."""
        words = [unicodedata.normalize("NFC", word) for word in words_of(prefix)]
        is_begun = bool(words) and (not prefix[-1].isspace() or prefix.split()[-1] == "&+")
        begun = words.pop() if is_begun else ""
        try:
            with self._chart.turn():
                for reader in self._readers:
                    if found := reader.complete(prefix, words, begun):
                        break
                return found if self._chart.proves else replace(found, warnings=(_UNPROVED,))
        except Exhausted:
            return self.complete(prefix)


class _Reader:
    """One way to read prefixes. If `lenient`, capitals may be missing, and spoken parts stand apart."""

    def __init__(
        self,
        chart: Chart,
        tokenised: Tokenised,
        lookahead: Lookahead,
        spoken: bool,
        any_case: bool,
        lenient: bool,
    ) -> None:
        self._chart, self._tokenised, self._lookahead = chart, tokenised, lookahead
        self._spoken, self._any_case, self._lenient = spoken, any_case, lenient
        self._spaced = (*_SPACED, Spacing.BIND, Spacing.HOLED) if spoken and lenient else _SPACED
        self._bindable = lookahead.bindable()
        self._strings = {
            tokens[0].kind: name for name, tokens in tokenised.tokens.items() if not tokens[0].text
        }
        self._tables: dict[tuple[Capitals, bool], dict[str, list[_Spelling]]] = {}

    def complete(self, prefix: str, words: Sequence[str], begun: str) -> Completion:
        places = self._places(self._arcs(_Place(0, Capitals.NONE), BEGINNING, tuple(Spacing)))
        for word in words:
            places = self._read(places, word)[1]
        inside, after = self._read(places, begun) if begun else ([(0, place) for place in places], places)
        found = _Found()
        for offset, place in inside:
            self._offer(place, begun[:offset], begun[offset:], found)
        offered, beginnings = (
            tuple(sorted(text for text in texts if self._key(text).startswith(self._key(begun))))
            for texts in (found.words, found.beginnings)
        )
        could_end = any(self._chart.ends_sentence(place.position) for place in after)
        return Completion(prefix, offered, beginnings, found.any_word, could_end)

    def _read(self, places: list[_Place], word: str) -> tuple[list[tuple[int, _Place]], list[_Place]]:
        """Where in the word a token can begin, with the offsets, and the places after its space."""
        inside: list[tuple[int, _Place]] = []
        bound: dict[int, list[tuple[Capitals, Arc]]] = {}
        spaced: list[tuple[Capitals, Arc]] = []
        for offset in range(len(word) + 1):
            activity.check()
            for place in self._places(bound.get(offset, ())) if offset else places:
                inside.append((offset, place))
                for end in range(offset + 1, len(word) + 1):
                    for category in self._categories(place, word[offset:end], offset > 0):
                        spacings = _BOUND if end == len(word) else (*_BOUND, *_SOFT)
                        bound.setdefault(end, []).extend(self._arcs(place, category, spacings))
                        if end == len(word):
                            spaced += self._arcs(place, category, self._spaced)
        return inside, self._places(spaced)

    def _categories(self, place: _Place, text: str, is_bound: bool) -> set[str]:
        found = {s.category for s in self._table(place.capitals, is_bound).get(self._key(text), ())}
        string = self._strings and self._strings[self._tokenised.kinds.of(text)]
        return found | {string} if string and (string in self._bindable or not is_bound) else found

    def _arcs(
        self, place: _Place, category: str, spacings: Sequence[Spacing]
    ) -> Iterator[tuple[Capitals, Arc]]:
        """The arcs of a token before one of the spacings, each with the capitals of the token after it."""
        for context, capitals in self._contexts(place, spacings).items():
            if self._chart.may_see(category, context):
                yield capitals, Arc(place.position, category, context)

    def _contexts(self, place: _Place, spacings: Sequence[Spacing]) -> dict[int, Capitals]:
        """`ALL_CAPIT` lasts for as long as tokens are bound."""
        lasting = (
            {Spacing.BIND, Spacing.SOFT_BIND} & set(spacings) if place.capitals is Capitals.ALL else set()
        )
        contexts = {self._lookahead.context(set(spacings) - lasting, [c]): c for c in Capitals}
        return contexts | {self._lookahead.context(lasting, Capitals): Capitals.ALL}

    def _places(self, arcs: Iterable[tuple[Capitals, Arc]]) -> list[_Place]:
        return [_Place(self._chart.position(own), capitals) for capitals, own in grouped(arcs).items()]

    def _offer(self, place: _Place, stem: str, rest: str, found: _Found) -> None:
        """Add the words that are `stem`, then a token that begins with `rest`, then perhaps more."""
        key, table = self._key(rest), self._table(place.capitals, bool(stem))
        fitting = (s for typed, own in table.items() if typed.startswith(key) for s in own)
        spellings = grouped((s.category, s) for s in fitting if rest or self._is_proper(s, place))
        strings = [name for name in self._strings.values() if name in self._bindable or not stem]
        if rest:
            strings = [name for name in strings if name in self._categories(place, rest, bool(stem))]
            spellings |= {name: [_Spelling(key, rest, name, Token(rest, 0))] for name in strings}
        for arc, capitals in self._steps(place, dict.fromkeys([*spellings, *strings])):
            found.any_word |= arc.token in strings
            own = spellings.get(arc.token, [])
            if capitals is None:
                found.words.update(word for s in own for word in self._words(s.token, [stem, s.text]))
            elif longer := [s for s in own if s.key != key]:  # the others have a place of their own
                try:
                    allowed = min(found.searched + _MOST_SEARCHED, _MOST_SEARCHED_IN_ALL)
                    endings = self._endings(arc, capitals, found, allowed, ())
                except _TooMany:
                    found.beginnings.update(
                        self._key(stem + s.text) if self._spoken else stem + s.text for s in longer
                    )
                else:
                    joined = (
                        self._words(s.token, [stem, s.text, *ending]) for s in longer for ending in endings
                    )
                    found.words.update(word for words in joined for word in words)

    def _steps(self, place: _Place, categories: Iterable[str]) -> Iterator[tuple[Arc, Capitals | None]]:
        """The viable arcs. Those after which the word goes on have the next token's capitals."""
        onward = self._contexts(place, _BOUND)
        last = self._lookahead.context(_SPACED, Capitals)
        for arc in self._chart.viable(place.position, categories, [last, *onward]):
            yield arc, onward.get(arc.context)

    def _endings(
        self, arc: Arc, capitals: Capitals, found: _Found, allowed: int, earlier: tuple[str, ...]
    ) -> list[tuple[str, ...]]:
        """Each run of tokens that finishes a word after the arc, which follows the `earlier` tokens."""
        if found.searched >= allowed or earlier.count(arc.token) == _MOST_REPEATS:
            raise _TooMany
        found.searched += 1
        place = _Place(self._chart.position([arc]), capitals)
        spellings = (s for own in self._table(capitals, True).values() for s in own)
        texts = grouped((s.category, s.text) for s in spellings if self._is_proper(s, place))
        strings = [name for name in self._strings.values() if name in self._bindable]
        runs: list[tuple[str, ...]] = []
        for step, onward in self._steps(place, [*texts, *strings]):
            if step.token in strings:
                raise _TooMany
            endings = (
                [()] if onward is None else self._endings(step, onward, found, allowed, (*earlier, arc.token))
            )
            runs += [(text, *ending) for text in dict.fromkeys(texts[step.token]) for ending in endings]
            if len(runs) > MAX_ENDINGS:
                raise _TooMany
        return runs

    def _words(self, first: Token, parts: list[str]) -> list[str]:
        if self._spoken and not first.given:
            return spoken_words(list(filter(None, parts)), NO_FORMS)
        return [unicodedata.normalize("NFC", "".join(parts))]

    def _is_proper(self, spelling: _Spelling, place: _Place) -> bool:
        return spelling.text == _spelled(spelling.token.text, place.capitals)

    def _key(self, text: str) -> str:
        return text.lower() if self._any_case else text

    def _table(self, capitals: Capitals, is_bound: bool) -> dict[str, list[_Spelling]]:
        """The tokens that can stand at the start of a word, or else inside one, by their keys."""
        if (capitals, is_bound) not in self._tables:
            spellings = (
                spelling
                for category, tokens in self._tokenised.tokens.items()
                if category in self._bindable or not is_bound
                for token in tokens
                for spelling in self._spellings(category, token, capitals)
            )
            self._tables[capitals, is_bound] = grouped((s.key, s) for s in spellings if s.key)
        return self._tables[capitals, is_bound]

    def _spellings(self, category: str, token: Token, capitals: Capitals) -> Iterator[_Spelling]:
        for text in dict.fromkeys([_spelled(token.text, capitals), *[token.text] * self._lenient]):
            for typed in shortenings(text) if self._spoken and not text.isalnum() else [text]:
                yield _Spelling(self._key(typed), text, category, token)


def _spelled(text: str, capitals: Capitals) -> str:
    return (
        text.upper()
        if capitals is Capitals.ALL
        else capitalised(text)
        if capitals is Capitals.FIRST
        else text
    )
