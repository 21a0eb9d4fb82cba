"""The search through free variation: one attempt after another, each with its own choices.

Choices are numbered as an attempt meets them, and a set of them is a bit mask. An attempt that fails names
the choices that are to blame, and the search jumps back to the last of those (conflict-directed backjumping).
So a form that never exists is not tried under every combination of unrelated variants.
"""

from collections.abc import Hashable
from dataclasses import dataclass


class NoValue(Exception):
    """The tree has no linearisation for as long as the choices in `blamed` stay as they are."""

    def __init__(self, blamed: int) -> None:
        self.blamed = blamed


@dataclass(slots=True)
class _Point:
    key: Hashable
    alternatives: int
    taken: int = 0
    blamed: int = 0


class Choices:
    def __init__(self) -> None:
        self._points: list[_Point] = []
        self._numbers: dict[Hashable, int] = {}

    def choose(self, key: Hashable, alternatives: int) -> tuple[int, int]:
        """The position that is taken for `key`, and the mask of this choice."""
        if key not in self._numbers:
            self._numbers[key] = len(self._points)
            self._points.append(_Point(key, alternatives))
        number = self._numbers[key]
        return self._points[number].taken, 1 << number

    def advance(self, blamed: int) -> bool:
        """Move on to the next attempt that differs in one of the `blamed` choices, if there is one."""
        while blamed:
            number = blamed.bit_length() - 1
            while len(self._points) > number + 1:
                del self._numbers[self._points.pop().key]
            point = self._points[number]
            point.blamed |= blamed ^ (1 << number)
            point.taken += 1
            if point.taken < point.alternatives:
                return True
            blamed = point.blamed
        return False
