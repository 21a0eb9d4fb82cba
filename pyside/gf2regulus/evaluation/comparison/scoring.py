"""Error counts, and rates with their 95% confidence intervals."""

import math
from collections.abc import Sequence
from random import Random
from statistics import NormalDist

Interval = tuple[float, float]

RESAMPLES = 2000
_TAIL = 0.025
_Z = NormalDist().inv_cdf(1 - _TAIL)


def word_errors(said: Sequence[str], heard: Sequence[str]) -> int:
    """The fewest substitutions, deletions and insertions."""
    costs = list(range(len(heard) + 1))
    for place, word in enumerate(said, 1):
        above, costs = costs, [place]
        for other, diagonal, upper in zip(heard, above, above[1:]):
            costs.append(min(diagonal + (word != other), upper + 1, costs[-1] + 1))
    return costs[-1]


def share(outcomes: Sequence[bool]) -> tuple[float, Interval] | tuple[None, None]:
    """How many of the outcomes are true, with Wilson's interval."""
    if not outcomes:
        return None, None
    count, hits = len(outcomes), sum(outcomes)
    middle = (hits + _Z**2 / 2) / (count + _Z**2)
    spread = _Z * math.sqrt(hits * (count - hits) / count + _Z**2 / 4) / (count + _Z**2)
    return hits / count, (middle - spread if hits else 0.0, middle + spread if hits < count else 1.0)


def share_difference(pairs: Sequence[tuple[bool, bool]]) -> tuple[float, Interval]:
    """The share of true first outcomes less that of second ones, with Bonett and Price's interval."""
    only_first, only_second = pairs.count((True, False)), pairs.count((False, True))
    count = len(pairs) + 2
    middle = (only_first - only_second) / count
    spread = _Z * math.sqrt(((only_first + only_second + 2) / count - middle**2) / count)
    return (only_first - only_second) / len(pairs), (max(middle - spread, -1.0), min(middle + spread, 1.0))


def errors_per_word(errors: Sequence[int], lengths: Sequence[int], seed: int) -> tuple[float, Interval]:
    """The interval is a percentile bootstrap over utterances, as the errors within one go together."""
    random, utterances = Random(seed), list(zip(errors, lengths))
    rates = []
    for _ in range(RESAMPLES):
        drawn_errors, drawn_lengths = zip(*random.choices(utterances, k=len(utterances)))
        rates.append(sum(drawn_errors) / sum(drawn_lengths))
    rates.sort()
    cut = int(_TAIL * RESAMPLES)
    return sum(errors) / sum(lengths), (rates[cut], rates[-1 - cut])
