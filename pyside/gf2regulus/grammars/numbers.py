"""How `Int` and `Float` literals are written and said.

In an unspelled grammar the signs inside a number are tokens of their own kind, as they are spelled otherwise
than the same characters elsewhere: a dash that nobody says is dropped, but -18 without its sign is another
number. They begin with a space, which no token of GF has.
"""

from collections.abc import Container, Mapping, Sequence
from decimal import Decimal
from math import isfinite
from typing import TypeVar

from .core import Mark
from .regulus import SpokenForms

S = TypeVar("S")

MINUS, PLUS, POINT, SMALL_E, CAPITAL_E = " -", " +", " .", " e", " E"

WRITTEN_SIGNS: Mapping[str, tuple[str | Mark, ...]] = {
    MINUS: ("-", Mark.BIND),
    PLUS: ("+", Mark.BIND),
    POINT: (Mark.BIND, ".", Mark.BIND),
    SMALL_E: (Mark.BIND, "e", Mark.BIND),
    CAPITAL_E: (Mark.BIND, "E", Mark.BIND),
}

NO_SIGN = "negative numbers are left out, as spoken words have no minus sign: give - a word with --say"
NO_POINT = (
    "spoken words have no decimal point, so a Float may be read with it between any two digits: "
    "give . a word with --say"
)


def is_said(sign: str, say: SpokenForms) -> bool:
    return bool(say.get(sign.strip()))


def sign_notices(signs: Container[object], say: SpokenForms) -> list[str]:
    """What spoken words lack, in a grammar with these signs."""
    lacks = ((MINUS, NO_SIGN), (POINT, NO_POINT))
    return [notice for sign, notice in lacks if sign in signs and not is_said(sign, say)]


def with_signs(symbols: Sequence[S], spoken: bool, say: SpokenForms) -> tuple[S | str | Mark, ...] | None:
    """`symbols` with ordinary tokens for the signs of numbers, or `None` if that number cannot be said."""
    found: list[S | str | Mark] = []
    for symbol in symbols:
        if not isinstance(symbol, str) or symbol not in WRITTEN_SIGNS:
            found.append(symbol)
        elif not spoken or is_said(symbol, say):
            found += WRITTEN_SIGNS[symbol]
        elif symbol != POINT:
            return None
    return tuple(found)


def float_text(number: float) -> str:
    """As GF prints it: with a point, and an exponent if it is below 0.1 or from 10,000,000 up."""
    if not isfinite(number) or not number or 0.1 <= abs(number) < 1e7:
        return repr(number)
    mantissa, exponent = f"{Decimal(repr(number)).normalize():e}".split("e")
    return f"{mantissa}{'.0' * ('.' not in mantissa)}e{int(exponent)}"
