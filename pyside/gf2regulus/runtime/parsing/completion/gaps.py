"""What stands between two tokens, and how it changes the view to the right.

From any place in a sentence one sees three things ahead: the *kind* of the next token, which tells the form
of each `pre`; the *joint* with that token; and the *capitals* that it is to get.
"""

from __future__ import annotations

from enum import Enum, auto
from typing import NamedTuple

from ....grammars.core import Mark


class Joint(Enum):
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


_JOINTS = {Mark.SOFT_SPACE: Joint.SOFT_SPACE, Mark.SOFT_BIND: Joint.SOFT_BIND, Mark.BIND: Joint.BIND}
_CAPITALS = {Mark.CAPIT: Capitals.FIRST, Mark.ALL_CAPIT: Capitals.ALL}


class Gap(NamedTuple):
    """A symbol without text. The next token must be of one of `kinds`. The gap itself may be of a `kind`."""

    joint: Joint = Joint.SPACE
    capitals: Capitals = Capitals.NONE
    kinds: frozenset[int] | None = None
    kind: int | None = None

    @staticmethod
    def of(mark: Mark) -> Gap:
        return Gap(_JOINTS.get(mark, Joint.SPACE), _CAPITALS.get(mark, Capitals.NONE))

    def kind_before(self, after: int) -> int | None:
        if self.kinds is not None and after not in self.kinds:
            return None
        return after if self.kind is None else self.kind

    def joint_before(self, after: Joint) -> Joint:
        """Of several marks, the tightest counts."""
        if self.joint is Joint.DROPPED:
            return Joint.DROPPED if after in (Joint.BIND, Joint.HOLED) else Joint.APART
        if self.joint is Joint.APART:
            return Joint.APART
        if self.joint is Joint.BIND and after is Joint.DROPPED:
            return Joint.HOLED
        return after if after.value > self.joint.value else self.joint

    def capitals_before(self, after: Capitals) -> Capitals:
        return after if after.value > self.capitals.value else self.capitals
