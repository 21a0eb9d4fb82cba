"""A grammar with the same sentences, whose bodies hold only phrases.

Each token and each spacer becomes a category. Tokens that can stand for one another in every rule share one,
so a lexicon costs no more than its inflection classes.
"""

from __future__ import annotations

import unicodedata
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ....grammars.core import Mark
from ....grammars.numbers import with_signs
from ....grammars.orthography import form_before
from ....grammars.regulus import AnyWord, Grammar, Phrase, Pre, Rule, Symbol
from ....grammars.words import given_words, is_silent
from ....support import activity
from ....support.graphs import grouped
from .spacers import Spacer, Spacing

START = "the sentence"
BEGINNING = "the beginning"
"""A token without text, which stands before every sentence."""


class Token(NamedTuple):
    """A `String` literal has no `text`. A `given` word is from `say`, and is not respelled."""

    text: str
    kind: int
    given: bool = False


Part = Phrase | Token | Spacer
_Plain = tuple[Phrase, tuple[Part, ...]]


class Kinds:
    """Numbers for tokens, equal if each `pre` has one form before them. The end of a sentence has 0."""

    def __init__(self, pres: Iterable[Pre]) -> None:
        self._pres = list(dict.fromkeys(pres))
        self._numbers: dict[object, int] = {}
        self._examples: list[str | None] = []
        self.of(None)
        prefixes = (prefix for pre in self._pres for prefixes, _ in pre.forms for prefix in prefixes)
        self.of_tokens = sorted({self.of(text) for text in ("", *prefixes)})

    def __len__(self) -> int:
        return len(self._examples)

    def of(self, text: str | None) -> int:
        forms = tuple(form_before(pre, text) for pre in self._pres)
        if forms not in self._numbers:
            self._numbers[forms] = len(self._examples)
            self._examples.append(text)
        return self._numbers[forms]

    def taking(self, pre: Pre, form: object) -> frozenset[int]:
        return frozenset(n for n, text in enumerate(self._examples) if form_before(pre, text) == form)


class Tokenised:
    """`rules` derive `START`. The categories of `tokens` and `spacers` have no rules."""

    def __init__(self, grammar: Grammar, spoken: bool) -> None:
        self._spoken = spoken
        self._say = grammar.say
        self.kinds = Kinds(s for rule in grammar.rules for s in rule.body if type(s) is Pre)
        self._parts: dict[Symbol, tuple[Part, ...]] = {}
        self._plain: dict[_Plain, None] = {}
        for top in grammar.tops:
            self._plain[Phrase(START), (Phrase(BEGINNING), Phrase(top))] = None
        for rule in grammar.rules:
            if (body := with_signs(rule.body, spoken, grammar.say)) is not None:
                self._plain[rule.head, self._body(body)] = None
        activity.check()
        self.tokens = {f"token {n}": tokens for n, tokens in enumerate(_classes(self._plain))}
        spacers = dict.fromkeys(part for _, body in self._plain for part in body if type(part) is Spacer)
        self.spacers = {f"spacer {n}": spacer for n, spacer in enumerate(spacers)}
        names = {token: Phrase(name) for name, tokens in self.tokens.items() for token in tokens}
        spacer_names = {spacer: Phrase(name) for name, spacer in self.spacers.items()}

        def phrase(part: Part) -> Phrase:
            return (
                part
                if isinstance(part, Phrase)
                else names[part]
                if isinstance(part, Token)
                else spacer_names[part]
            )

        self.rules = list(dict.fromkeys(Rule(head, tuple(map(phrase, body))) for head, body in self._plain))

    def _body(self, symbols: Iterable[Symbol]) -> tuple[Part, ...]:
        parts: list[Part] = []
        for symbol in symbols:
            if isinstance(symbol, Phrase):
                parts.append(Phrase(symbol.category, symbol.constraints))
                continue
            if symbol not in self._parts:
                bodies = list(self._bodies(symbol))
                if len(bodies) != 1:
                    head = Phrase(f"choice {len(self._parts)}")
                    self._plain.update(((head, body), None) for body in bodies)
                    bodies = [(head,)]
                self._parts[symbol] = bodies[0]
            parts += self._parts[symbol]
        return tuple(parts)

    def _bodies(self, symbol: Symbol) -> Iterator[tuple[Part, ...]]:
        match symbol:
            case Pre():
                for form in symbol.all_forms:
                    if Mark.NON_EXIST not in form:
                        yield (*self._body(form), Spacer(kinds=self.kinds.taking(symbol, form)))
            case AnyWord():
                yield from ((Token("", kind),) for kind in self.kinds.of_tokens)
            case Mark():
                yield (Spacer.of(symbol),) if symbol is Mark.BIND or not self._spoken else ()
            case str():
                yield from self._token_bodies(symbol)

    def _token_bodies(self, text: str) -> Iterator[tuple[Part, ...]]:
        kind = self.kinds.of(text)
        if self._spoken and (given := given_words(text, self._say)) is not None:
            apart = Spacer(Spacing.APART, kind=kind)
            yield (apart, *(part for word in given for part in (Token(word, kind, given=True), apart)))
            return
        yield tuple(Token(word, kind) for word in unicodedata.normalize("NFC", text).split())
        if self._spoken and is_silent(text, self._say):
            yield (Spacer(Spacing.DROPPED, kind=kind),)


def _classes(rules: Iterable[_Plain]) -> list[list[Token]]:
    """The tokens, grouped by the places where they stand. A `String` literal stays alone."""
    numbers: dict[object, int] = {}
    places = grouped(
        (part, numbers.setdefault((head, body[:place], body[place + 1 :]), len(numbers)))
        for head, body in rules
        for place, part in enumerate(body)
        if type(part) is Token
    )
    keyed = (((token.kind, not token.text, frozenset(own)), token) for token, own in places.items())
    return list(grouped(keyed).values())
