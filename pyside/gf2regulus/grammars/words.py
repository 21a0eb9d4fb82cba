"""GF's tokens as the words of one right-hand side.

A symbol that is no token, mark or `Pre` is a daughter, whose words are not known here.
"""

import unicodedata
from collections.abc import Sequence
from typing import TypeVar

from .core import Mark
from .orthography import Form, capitalised, form_before
from .regulus import Pre

S = TypeVar("S")

_CAPITALS = (Mark.CAPIT, Mark.ALL_CAPIT)

BOUND_APART = "parts that BIND joins stay separate words"
ANY_FORM = "a pre has all its forms, whatever the next word"
NO_CAPITAL = "a capital is left out"


def is_punctuation(token: str) -> bool:
    return all(unicodedata.category(character)[0] == "P" for character in token)


def spell(symbols: Sequence[S], spoken: bool, doubts: set[str] | None = None) -> list[tuple[S, ...]]:
    """Each way to write `symbols` as words and daughters.

    `doubts` gains the reasons for which these are not exactly GF's words.
    """
    noted = set() if doubts is None else doubts
    if not any(isinstance(symbol, Mark | Pre) for symbol in symbols):
        if not spoken:
            return [tuple(symbols)]
        forms: list[list[object]] = [list(symbols)]
    else:
        forms = [form for form in _forms(symbols, noted) if Mark.NON_EXIST not in form]
    return list(dict.fromkeys(tuple(_words(form, spoken, noted)) for form in forms))  # type: ignore[arg-type]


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


def _words(symbols: list[object], spoken: bool, doubts: set[str]) -> list[object]:
    """Join bound tokens, then apply capitals or drop what is not spoken."""
    words: list[object] = []
    parts: list[str] = []
    marks: list[Mark] = []
    shouting = False

    def is_unspoken(part: str) -> bool:
        return spoken and is_punctuation(part)

    def end_word() -> None:
        audible = [place for place, part in enumerate(parts) if not is_unspoken(part)]
        if audible:
            word = "".join(parts[audible[0] : audible[-1] + 1])
            words.append(word.lower() if spoken else word)
        parts.clear()

    for symbol in [*symbols, None]:
        if isinstance(symbol, Mark):
            marks.append(symbol)
            continue
        is_token = isinstance(symbol, str)
        bound = Mark.BIND in marks
        if bound and not (is_token and parts):
            touching = symbol if isinstance(symbol, str) else parts[-1] if parts else None
            if touching is None or not is_unspoken(touching):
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
