"""The digits of a concrete category's number.

GF numbers the combinations of a category's inherent parameters in mixed radix: with `g` of three values and
then `n` of two, the number is `g + 3 * n`. The file has only the count, 6. So its prime factors are taken
for the radices, in the order under which the lins depend on the fewest digits.
"""

from collections.abc import Hashable, Iterator, Mapping, Sequence
from functools import cache
from math import isqrt, prod
from typing import NamedTuple

from .limits import Budget


class Digit(NamedTuple):
    radix: int
    values: dict[int, int]


def digits_of(
    numbers: range, live: Sequence[int], uses: Sequence[Mapping[int, Hashable]], budget: Budget
) -> list[Digit]:
    """The digits that vary among `live`. Each of `uses` is something that depends on the number."""

    def digits(radices: tuple[int, ...]) -> list[Digit]:
        found, stride = [], 1
        for radix in radices:
            found.append(Digit(radix, {n: (n - numbers.start) // stride % radix for n in live}))
            stride *= radix
        return [digit for digit in found if len(set(digit.values.values())) > 1]

    @cache
    def cost(radices: tuple[int, ...]) -> int:
        columns = [digit.values for digit in digits(radices)]
        budget.spend(len(live) * len(radices) * (1 + len(uses)))
        return sum(prod(len(set(columns[n].values())) for n in deciding(columns, use)) for use in uses)

    budget.spend(isqrt(len(numbers)))
    best = tuple(_prime_factors(len(numbers)))
    while cost(moved := min(_moves(best), key=cost, default=best)) < cost(best):
        best = moved
    return digits(best)


def deciding(columns: Sequence[Mapping[int, Hashable]], wanted: Mapping[int, Hashable]) -> list[int]:
    """Positions of columns that together decide `wanted`, with none to spare. The first are dropped first."""
    rows = {tuple([column[number] for column in columns]): value for number, value in wanted.items()}
    kept: list[int] = []
    for position in range(len(columns)):
        at = len(kept)
        fewer: dict[tuple[Hashable, ...], Hashable] = {}
        if all(fewer.setdefault(key[:at] + key[at + 1 :], value) == value for key, value in rows.items()):
            rows = fewer
        else:
            kept.append(position)
    return kept


def _moves(radices: tuple[int, ...]) -> Iterator[tuple[int, ...]]:
    for old, radix in enumerate(radices):
        others = radices[:old] + radices[old + 1 :]
        yield from ((*others[:new], radix, *others[new:]) for new in range(len(radices)))


def _prime_factors(number: int) -> Iterator[int]:
    factor = 2
    while factor * factor <= number:
        if number % factor:
            factor += 1
        else:
            yield factor
            number //= factor
    if number > 1:
        yield number
