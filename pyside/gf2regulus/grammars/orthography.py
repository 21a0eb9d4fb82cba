"""From a run of words and special tokens to text, as Angelov (2015) defines it.

A sentence is made of words, `Mark`s, and `Pre`s of either the core terms or the Regulus grammar. One that
holds `nonExist` once its `Pre`s are resolved has no text, which is `None` here.
"""

from collections.abc import Iterable, Sequence
from typing import Protocol

from .core import Mark, Token

Form = tuple[str | Token | Mark, ...]

# GF's shell shows no other mark.
RAW_MARKS = {Mark.BIND: "&+", Mark.CAPIT: "&|", Mark.ALL_CAPIT: "&|"}


class Pre(Protocol):
    @property
    def default(self) -> Form: ...

    @property
    def forms(self) -> tuple[tuple[tuple[str, ...], Form], ...]: ...


Symbol = str | Mark | Pre


def form_before(pre: Pre, next_word: str | None) -> Form:
    """The first form with a prefix of the next word. At the end of a sentence not even "" is one."""
    if next_word is not None:
        for prefixes, form in pre.forms:
            if next_word.startswith(prefixes):
                return form
    return pre.default


def resolved(symbols: Sequence[Symbol], *, raw: bool = False) -> list[str | Mark] | None:
    """The sentence with each `Pre` replaced by its form, from right to left.

    The next word is the next token as the grammar spells it, whatever marks stand between. With `raw`, the
    marks that GF's shell shows count as words, as they do there.
    """
    backwards: list[str | Mark] = []
    next_word = None
    for symbol in reversed(symbols):
        form = (symbol,) if isinstance(symbol, str | Mark) else form_before(symbol, next_word)
        for part in reversed(form):
            item = part.text if isinstance(part, Token) else part
            if item is Mark.NON_EXIST:
                return None
            backwards.append(item)
            if isinstance(item, str):
                next_word = item
            elif raw:
                next_word = RAW_MARKS.get(item, next_word)
    return backwards[::-1]


def raw_tokens(symbols: Sequence[Symbol]) -> list[str] | None:
    """The tokens that GF's shell prints: `&+` for `BIND`, and `&|` for `CAPIT` and `ALL_CAPIT`."""
    items = resolved(symbols, raw=True)
    if items is None:
        return None
    return [token for item in items if (token := item if isinstance(item, str) else RAW_MARKS.get(item))]


def written(symbols: Sequence[Symbol]) -> str | None:
    """The sentence with its spaces and capitals."""
    items = resolved(symbols)
    return None if items is None else " ".join(written_words(items))


def written_words(items: Iterable[str | Mark]) -> list[str]:
    """The orthographic words: bound parts joined, and `ALL_CAPIT` applied up to the next space."""
    words: list[list[str]] = []
    marks: set[Mark] = set()
    all_capitals = False
    for item in items:
        if isinstance(item, Mark):
            marks.add(item)
            continue
        if not words or marks.isdisjoint((Mark.BIND, Mark.SOFT_BIND)):
            words.append([])
            all_capitals = False
        all_capitals = all_capitals or Mark.ALL_CAPIT in marks
        words[-1].append(item.upper() if all_capitals else capitalised(item) if Mark.CAPIT in marks else item)
        marks.clear()
    return ["".join(parts) for parts in words]


def capitalised(word: str) -> str:
    """What `CAPIT` makes of a word. The other letters stay as they are."""
    return word[:1].upper() + word[1:]
