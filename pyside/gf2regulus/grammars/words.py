"""GF's tokens as the words of one right-hand side.

A symbol that is no token, mark or `Pre` is a daughter, whose words are not known here.
"""

import unicodedata
from collections.abc import Sequence
from itertools import groupby
from types import MappingProxyType
from typing import TypeVar

from .core import Mark
from .numbers import WRITTEN_SIGNS, with_signs
from .orthography import Form, capitalised, form_before
from .punctuation import is_hyphen, shortenings, trimmed
from .punctuation import is_punctuation as is_punctuation
from .regulus import Pre, SpokenForms

S = TypeVar("S")

_CAPITALS = (Mark.CAPIT, Mark.ALL_CAPIT)

NO_FORMS: SpokenForms = MappingProxyType({})

BOUND_APART = "parts that BIND joins stay separate words"
ANY_FORM = "a pre has all its forms, whatever the next word"
NO_CAPITAL = "a capital is left out"


def given_words(token: str, say: SpokenForms) -> tuple[str, ...] | None:
    """The words that `say` has for a token.

    An entry also holds for the token with more punctuation around it, and one in lower case for any capitals.
    """
    if not say:
        return None
    if token in say:
        return say[token]
    token = unicodedata.normalize("NFC", token)
    for form in [token] if token.isalnum() or is_punctuation(token) else shortenings(token):
        for key in (form, form.lower()):
            if key in say:
                return say[key]
    return None


def is_silent(token: str, say: SpokenForms) -> bool:
    """Whether the token gives no spoken word."""
    given = given_words(token, say)
    return is_punctuation(token) if given is None else not given


def spoken_words(parts: Sequence[str], say: SpokenForms) -> list[str]:
    """What is said for tokens that `BIND` joins. The words that `say` gives one of them stand apart."""
    if not say and len(parts) == 1:
        return [word.lower()] if (word := trimmed(parts[0])) else []
    words: list[str] = []
    for is_plain, run in groupby(parts, lambda part: given_words(part, say) is None):
        if not is_plain:
            words += (word for part in run for word in given_words(part, say) or ())
            continue
        plain = list(run)
        while plain and is_hyphen(plain[-1]):
            plain.pop()
        while plain and is_hyphen(plain[0]):
            plain.pop(0)
        if word := trimmed(*plain):
            words.append(word.lower())
    return words


def stays(symbols: Sequence[object], spoken: bool, say: SpokenForms) -> bool:
    """A quick test that `spell` has nothing to change, as in most rules of a dictionary."""
    for symbol in symbols:
        if type(symbol) is str:
            if symbol in WRITTEN_SIGNS or (spoken and not _is_said_as_written(symbol, say)):
                return False
        elif type(symbol) is Mark or type(symbol) is Pre:
            return False
    return True


def _is_said_as_written(token: str, say: SpokenForms) -> bool:
    if token != token.lower() or (say and given_words(token, say) is not None):
        return False
    return token.isalnum() or (trimmed(token) == token != "")


def spell(
    symbols: Sequence[S], spoken: bool, doubts: set[str] | None = None, say: SpokenForms = NO_FORMS
) -> list[tuple[S, ...]]:
    """Each way to write `symbols` as words and daughters.

    `doubts` gains the reasons for which these are not exactly GF's words. A `pre` looks at the grammar's
    token, and not at the words that `say` has for it.
    """
    if stays(symbols, spoken, say):
        return [tuple(symbols)]
    if (signed := with_signs(symbols, spoken, say)) is None:
        return []
    noted = set() if doubts is None else doubts
    forms = [form for form in _forms(signed, noted) if Mark.NON_EXIST not in form]
    return list(dict.fromkeys(tuple(_words(form, spoken, say, noted)) for form in forms))  # type: ignore[arg-type]


def _forms(symbols: Sequence[object], doubts: set[str]) -> list[list[object]]:
    """Resolve each `Pre`, from the right, as it looks at what follows."""
    tails: list[list[object]] = [[]]
    for symbol in reversed(symbols):
        if isinstance(symbol, Pre):
            tails = [[*form, *tail] for tail in tails for form in _choices(symbol, tail, doubts)]
        else:
            for tail in tails:
                tail.insert(0, symbol)
    return tails


def _choices(pre: Pre, tail: list[object], doubts: set[str]) -> Sequence[Form]:
    following = next((symbol for symbol in tail if not isinstance(symbol, Mark)), None)
    if isinstance(following, str):
        return [form_before(pre, following)]
    if len(pre.all_forms) > 1:
        doubts.add(ANY_FORM)
    return pre.all_forms


def _words(symbols: list[object], spoken: bool, say: SpokenForms, doubts: set[str]) -> list[object]:
    """Join bound tokens, then apply capitals or drop what is not spoken."""
    words: list[object] = []
    parts: list[str] = []
    marks: list[Mark] = []
    shouting = False

    def stands_apart(part: str) -> bool:
        return spoken and (is_punctuation(part) or given_words(part, say) is not None)

    def end_word() -> None:
        if parts:
            words.extend(spoken_words(parts, say) if spoken else ["".join(parts)])
        parts.clear()

    for symbol in [*symbols, None]:
        if isinstance(symbol, Mark):
            marks.append(symbol)
            continue
        is_token = isinstance(symbol, str)
        bound = Mark.BIND in marks
        if bound and not (is_token and parts):
            touching = symbol if isinstance(symbol, str) else parts[-1] if parts else None
            if touching is None or not stands_apart(touching):
                doubts.add(BOUND_APART)
        if not (bound and is_token):
            end_word()
        if isinstance(symbol, str):
            shouting = Mark.ALL_CAPIT in marks or (shouting and (bound or Mark.SOFT_BIND in marks))
            if not spoken and shouting:
                symbol = symbol.upper()
            elif not spoken and Mark.CAPIT in marks:
                symbol = capitalised(symbol)
            parts.append(symbol)
        else:
            if not spoken and (any(mark in _CAPITALS for mark in marks) or (shouting and bound)):
                doubts.add(NO_CAPITAL)
            shouting = False
            if symbol is not None:
                words.append(symbol)
        marks.clear()
    return words
