"""Matching known strings. Of several ways to split one, that with the shortest left part is taken."""

import sys
from collections.abc import Callable
from typing import NamedTuple

from ..code import ANY, AS, CHARACTER, CONSTANT, EITHER, GLUE, NOT, Pattern
from ..limits import Budget
from .values import Value

_ENDLESS = sys.maxsize // 4


class Matcher(NamedTuple):
    """`match(string, slots)` fills the slots that the pattern binds. `strings` may list all that match."""

    match: Callable[[str, list[Value]], bool]
    shortest: int = 0
    longest: int = _ENDLESS
    strings: frozenset[str] | None = None


def matcher(pattern: Pattern, budget: Budget) -> Matcher:
    if pattern is ANY:
        return Matcher(lambda string, slots: True)
    kind = pattern[0]
    if kind == CONSTANT:
        return _one_of(frozenset([pattern[1]]))
    if kind == CHARACTER:
        anything = Matcher(lambda string, slots: len(string) == 1, 1, 1)
        return anything if pattern[1] is None else _one_of(frozenset(pattern[1]))
    if kind == AS:
        return _bound(pattern[1], matcher(pattern[2], budget))
    if kind == EITHER:
        return _either([matcher(option, budget) for option in pattern[1]])
    if kind == GLUE:
        return _glued(matcher(pattern[1], budget), matcher(pattern[2], budget), budget)
    inner = matcher(pattern[1], budget)
    return (
        Matcher(lambda string, slots: not inner.match(string, slots))
        if kind == NOT
        else _repeated(inner, budget)
    )


def matches_unseen(pattern: Pattern, value: Value, slots: list[Value]) -> bool:
    """Match a string whose characters cannot be looked at, and so match no pattern on characters."""
    if pattern is ANY:
        return True
    if pattern[0] == AS:
        slots[pattern[1]] = value
        return matches_unseen(pattern[2], value, slots)
    if pattern[0] == EITHER:
        return any(matches_unseen(option, value, slots) for option in pattern[1])
    return pattern[0] == NOT and not matches_unseen(pattern[1], value, slots)


def _one_of(strings: frozenset[str]) -> Matcher:
    lengths = [len(string) for string in strings] or [0]
    return Matcher(lambda string, slots: string in strings, min(lengths), max(lengths), strings)


def _bound(slot: int, inner: Matcher) -> Matcher:
    inside = inner.match

    def match(string: str, slots: list[Value]) -> bool:
        slots[slot] = string.strip(" ")
        return inside(string, slots)

    return Matcher(match, inner.shortest, inner.longest)


def _either(options: list[Matcher]) -> Matcher:
    if all(option.strings is not None for option in options):
        return _one_of(frozenset(string for option in options for string in option.strings or ()))
    matches = [option.match for option in options]

    def match(string: str, slots: list[Value]) -> bool:
        for option in matches:  # noqa: SIM110 (a generator is twice as slow)
            if option(string, slots):
                return True
        return False

    return Matcher(match, min(o.shortest for o in options), max(o.longest for o in options))


def _glued(left: Matcher, right: Matcher, budget: Budget) -> Matcher:
    (first, least, most, _), (second, shortest, longest, _) = left, right
    # The side with fewer lengths is the quicker to fail.
    right_first = longest - shortest < most - least

    def match_ending(string: str, slots: list[Value]) -> bool:
        cut = len(string) - shortest
        return least <= cut <= most and second(string[cut:], slots) and first(string[:cut], slots)

    def match(string: str, slots: list[Value]) -> bool:
        size = len(string)
        cuts = range(max(least, size - longest), min(most, size - shortest) + 1)
        if len(cuts) > 4:
            budget.spend(len(cuts) >> 2)
        for cut in cuts:
            if right_first:
                if second(string[cut:], slots) and first(string[:cut], slots):
                    return True
            elif first(string[:cut], slots) and second(string[cut:], slots):
                return True
        return False

    return Matcher(
        match_ending if shortest == longest else match, least + shortest, min(most + longest, _ENDLESS)
    )


def _repeated(inner: Matcher, budget: Budget) -> Matcher:
    def match(string: str, slots: list[Value]) -> bool:
        reached = {0}
        for start in range(len(string)):
            if start in reached:
                ends = range(start + 1, min(len(string), start + inner.longest) + 1)
                budget.spend(len(ends))
                reached.update([end for end in ends if inner.match(string[start:end], slots)])
        return len(string) in reached

    return Matcher(match)
