"""Matching known strings. Of several ways to split one, that with the shortest left part is taken."""

import sys
from collections.abc import Callable

from ....support.slotted import slotted
from .. import code
from ..code import Pattern
from ..limits import Budget
from .values import Value

Match = Callable[[str, list[Value]], bool]

_ENDLESS = sys.maxsize // 4
_ANY_ENDING = frozenset([""])
_MOST_LISTED = 64


@slotted
class Matcher:
    """`match(string, slots)` fills the slots that the pattern binds.

    `strings` may list all that match, or `endings` how they all end, if the pattern asks no more.
    """

    match: Match
    shortest: int = 0
    longest: int = _ENDLESS
    strings: frozenset[str] | None = None
    endings: frozenset[str] | None = None


def matcher(pattern: Pattern, budget: Budget) -> Matcher:
    if pattern is None:
        return Matcher(lambda string, slots: True, endings=_ANY_ENDING)
    if isinstance(pattern, code.Constant):
        return _one_of(frozenset([str(pattern.value)]))
    if isinstance(pattern, code.Character):
        anything = Matcher(lambda string, slots: len(string) == 1, 1, 1)
        return anything if pattern.among is None else _one_of(frozenset(pattern.among))
    if isinstance(pattern, code.As):
        return _bound(pattern.slot, matcher(pattern.pattern, budget))
    if isinstance(pattern, code.Either):
        return _either([matcher(option, budget) for option in pattern.options])
    if isinstance(pattern, code.GluePattern):
        return _glued(matcher(pattern.left, budget), matcher(pattern.right, budget), budget)
    if isinstance(pattern, code.Repeat):
        return _repeated(matcher(pattern.pattern, budget), budget)
    assert isinstance(pattern, code.Not)
    inner = matcher(pattern.pattern, budget)
    return Matcher(lambda string, slots: not inner.match(string, slots))


def matches_unseen(pattern: Pattern, value: Value, slots: list[Value]) -> bool:
    """Match a string whose characters cannot be looked at, and so match no pattern on characters."""
    if isinstance(pattern, code.As):
        slots[pattern.slot] = value
        return matches_unseen(pattern.pattern, value, slots)
    if isinstance(pattern, code.Either):
        return any(matches_unseen(option, value, slots) for option in pattern.options)
    if isinstance(pattern, code.Not):
        return not matches_unseen(pattern.pattern, value, slots)
    return pattern is None


def _one_of(strings: frozenset[str]) -> Matcher:
    lengths = [len(string) for string in strings] or [0]
    return Matcher(lambda string, slots: string in strings, min(lengths), max(lengths), strings)


def _bound(slot: int, inner: Matcher) -> Matcher:
    inside = inner.match

    def take(string: str, slots: list[Value]) -> bool:
        slots[slot] = string.strip(" ")
        return True

    def match(string: str, slots: list[Value]) -> bool:
        slots[slot] = string.strip(" ")
        return inside(string, slots)

    return Matcher(take if inner.endings is _ANY_ENDING else match, inner.shortest, inner.longest)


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
    first, least, most = left.match, left.shortest, left.longest
    second, shortest, longest = right.match, right.shortest, right.longest
    before = left.strings or left.endings
    if before and right.strings and len(before) * len(right.strings) <= _MOST_LISTED:
        joined = frozenset([one + other for one in before for other in right.strings])
        if left.strings:
            return _one_of(joined)
        endings = tuple(joined)
        return Matcher(lambda string, slots: string.endswith(endings), least + shortest, endings=joined)
    if right.endings is _ANY_ENDING and before:
        parts = tuple(before)
        if left.strings:
            return Matcher(lambda string, slots: string.startswith(parts), least)
        return Matcher(lambda string, slots: any(map(string.__contains__, parts)), least)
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
