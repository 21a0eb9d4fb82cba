"""What generation gives, for any kind of grammar."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from ...grammars.trees import Tree

# Random generation ends after this many draws in a row that gave nothing new.
MAX_IDLE_DRAWS = 1000


@dataclass(frozen=True, slots=True)
class Generated:
    """A sentence with its GF `tree`, or from a Regulus grammar with its `sem` in Prolog's syntax."""

    sentence: str
    tree: Tree | None = None
    sem: str | None = None


Draws = Iterator[list[Generated]]
Spell = Callable[[Tree], list[str]]


def unseen(draws: Draws) -> Iterator[Generated]:
    """The sentences that have not been given before, until too many draws in a row have none."""
    seen: set[Generated] = set()
    idle = 0
    for draw in draws:
        new = [sentence for sentence in draw if sentence not in seen]
        seen.update(new)
        yield from new
        idle = 0 if new else idle + 1
        if idle == MAX_IDLE_DRAWS:
            return
