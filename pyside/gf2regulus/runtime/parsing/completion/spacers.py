"""What stands between two tokens, and how it changes the context to the right.

From any place in a sentence one sees three things ahead: the *kind* of the next token, which tells the form
of each `pre`; the *spacing* with that token; and the *capitals* that it is to get.
"""

from __future__ import annotations

from enum import Enum, auto
from typing import NamedTuple

from ....grammars.core import Mark


class Spacing(Enum):
    SPACE = auto()
    SOFT_SPACE = auto()
    SOFT_BIND = auto()
    BIND = auto()
    APART = auto()  # a space that no mark can close: the end of the sentence, or of a spoken word
    DROPPED = auto()  # a space where punctuation is not said, which is bound to the next token
    HOLED = auto()  # the same, bound on both sides: it would have been written, so this is no word


class Capitals(Enum):
    NONE = 0
    FIRST = 1
    ALL = 2


_JOINTS = {Mark.SOFT_SPACE: Spacing.SOFT_SPACE, Mark.SOFT_BIND: Spacing.SOFT_BIND, Mark.BIND: Spacing.BIND}
_CAPITALS = {Mark.CAPIT: Capitals.FIRST, Mark.ALL_CAPIT: Capitals.ALL}


class Spacer(NamedTuple):
    """A symbol without text. The next token must be of one of `kinds`. It may itself be of a `kind`."""

    spacing: Spacing = Spacing.SPACE
    capitals: Capitals = Capitals.NONE
    kinds: frozenset[int] | None = None
    kind: int | None = None

    @staticmethod
    def of(mark: Mark) -> Spacer:
        return Spacer(_JOINTS.get(mark, Spacing.SPACE), _CAPITALS.get(mark, Capitals.NONE))

    def kind_before(self, after: int) -> int | None:
        if self.kinds is not None and after not in self.kinds:
            return None
        return after if self.kind is None else self.kind

    def spacing_before(self, after: Spacing) -> Spacing:
        """Of several marks, the tightest counts."""
        if self.spacing is Spacing.DROPPED:
            return Spacing.DROPPED if after in (Spacing.BIND, Spacing.HOLED) else Spacing.APART
        if self.spacing is Spacing.APART:
            return Spacing.APART
        if self.spacing is Spacing.BIND and after is Spacing.DROPPED:
            return Spacing.HOLED
        return after if after.value > self.spacing.value else self.spacing

    def capitals_before(self, after: Capitals) -> Capitals:
        return after if after.value > self.capitals.value else self.capitals
