"""What the conversion gives. A command that finds this in the cache imports no pass."""

from __future__ import annotations

from collections.abc import Mapping, Sequence, Set
from typing import TYPE_CHECKING, NamedTuple

from ..support.slotted import slotted

if TYPE_CHECKING:
    from ..grammars.paradigms import Tokens
    from ..grammars.regulus import Grammar
    from .exactness import Approximation

Word = tuple[str, "Tokens"]


class Group(NamedTuple):
    """A model's tokens, the places of those that a tie may say, and its followers with their tokens."""

    tokens: Tokens
    shared: Sequence[int]
    words: Sequence[Word]


Followers = Mapping[str, Group]
"""By the name of their model."""


@slotted
class Conversion:
    """An unspelled `grammar`, which has no rules yet for the `followers`.

    `approximations` make its language larger than GF's. `ways_down` gives a function the (function, argument)
    pairs that ties may leave out above it, under a `gf_below`. Those of "" may be left out above any.
    """

    grammar: Grammar
    followers: Followers
    approximations: tuple[Approximation, ...]
    ways_down: Mapping[str, Set[tuple[str, int]]]

    def whole(self) -> Grammar:
        """The grammar with rules for all its words."""
        if not self.followers:
            return self.grammar
        from .followers import with_followers

        return with_followers(self.grammar, self.followers)

    def for_spelling(self, spoken: bool) -> Conversion:
        """With only such followers as need no spelling of their own."""
        if not self.followers:
            return self
        from .followers import for_spelling

        return Conversion(
            *for_spelling(self.grammar, self.followers, spoken), self.approximations, self.ways_down
        )
