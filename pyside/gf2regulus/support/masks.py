"""Sets as bit masks, passed along the edges of a graph."""

from collections.abc import Hashable, Iterable, Mapping
from typing import TypeVar

Node = TypeVar("Node", bound=Hashable)


def spread(own: Mapping[Node, int], heirs: Mapping[Node, Iterable[Node]]) -> dict[Node, int]:
    """Each node's own mask, with those of all the nodes that lead to it."""
    masks = dict(own)
    agenda = list(masks)
    for node in agenda:
        mask = masks[node]
        for heir in heirs.get(node, ()):
            if (joined := (earlier := masks.get(heir, 0)) | mask) != earlier:
                masks[heir] = joined
                agenda.append(heir)
    return masks
