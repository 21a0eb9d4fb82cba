"""How small and how shallow the derivations of a context-free skeleton can be. Generators steer by this."""

import heapq
from collections.abc import Callable, Iterable, Sequence

from .graphs import grouped

# A category and the categories of its daughters.
Production = tuple[str, tuple[str, ...]]


class Measures:
    """`height` and `size` are the least for each category that derives anything. A word measures 1."""

    def __init__(self, productions: Iterable[Production]) -> None:
        distinct = list(dict.fromkeys(productions))
        self.height = _least(distinct, max)
        self.size = _least(distinct, sum)
        self.usable: dict[str, list[Production]] = {category: [] for category in self.height}
        for production in distinct:
            if all(daughter in self.height for daughter in production[1]):
                self.usable[production[0]].append(production)

    def height_of(self, production: Production) -> int:
        return 1 + max((self.height[daughter] for daughter in production[1]), default=0)

    def excess(self, production: Production) -> int:
        """How many nodes this production adds, at the least, to its category's smallest derivation."""
        return 1 + sum(self.size[daughter] for daughter in production[1]) - self.size[production[0]]

    def routes(self, top: str) -> dict[str, tuple[tuple[Production, int], ...]]:
        """For each category below `top`, the fewest productions that lead to it, and by which daughter."""
        routes: dict[str, tuple[tuple[Production, int], ...]] = {top: ()} if top in self.height else {}
        reached = list(routes)
        for category in reached:
            for production in sorted(self.usable[category], key=self.excess):
                for position, daughter in enumerate(production[1]):
                    if daughter not in routes:
                        routes[daughter] = (*routes[category], (production, position))
                        reached.append(daughter)
        return routes

    def ample_height(self, top: str) -> int:
        """A height within which every production below `top` can be used."""
        routes = self.routes(top)
        return max((len(routes[c]) + self.height_of(p) for c in routes for p in self.usable[c]), default=1)


def _least(productions: Sequence[Production], combine: Callable[[list[int]], int]) -> dict[str, int]:
    """Knuth's generalisation of Dijkstra's algorithm: a production is measured once its daughters are."""
    users = grouped((d, number) for number, (_, daughters) in enumerate(productions) for d in daughters)
    lacking = [len(daughters) for _, daughters in productions]
    waiting = sorted((1, category) for category, daughters in productions if not daughters)
    least: dict[str, int] = {}
    while waiting:
        measure, category = heapq.heappop(waiting)
        if category not in least:
            least[category] = measure
            for number in users.get(category, ()):
                lacking[number] -= 1
                if not lacking[number]:
                    head, daughters = productions[number]
                    heapq.heappush(waiting, (1 + combine([least[d] for d in daughters]), head))
    return least
