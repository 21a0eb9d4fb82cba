"""What is asked of generation, and what it gives, for any kind of grammar."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from ...grammars.trees import Tree

# Random generation ends after this many draws in a row that gave nothing new.
MAX_IDLE_DRAWS = 1000


@dataclass(frozen=True, slots=True)
class Generated:
    """A sentence with its GF `tree`, or from a Regulus grammar with its `sem` in Prolog's syntax."""

    sentence: str
    tree: Tree | None = None
    sem: str | None = None


class Draw(NamedTuple):
    """With a `limit`, everything to that depth is drawn in order."""

    seed: int
    depth: int | None
    limit: int | None
    all_variants: bool
    tokens: bool


def unseen(draws: Iterator[list[Generated]], patience: int = MAX_IDLE_DRAWS) -> Iterator[Generated]:
    """The sentences that have not been given before, until `patience` draws in a row have none."""
    seen: set[Generated] = set()
    idle = 0
    for draw in draws:
        new = [sentence for sentence in draw if sentence not in seen]
        seen.update(new)
        yield from new
        idle = 0 if new else idle + 1
        if idle == patience:
            return
