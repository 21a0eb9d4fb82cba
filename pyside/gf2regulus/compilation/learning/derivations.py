"""The rules that a sentence uses."""

from collections import Counter
from collections.abc import Iterator

from ...runtime.parsing.forest import Choice
from ...runtime.parsing.lattice import Lattice
from ...runtime.parsing.recogniser import Recogniser
from ...runtime.parsing.smallest import Search, Way


def rules_used(recogniser: Recogniser, lattice: Lattice) -> Counter[int] | None:
    """How often the smallest derivation uses each rule, by number. Among equals, earlier rules win."""
    with recogniser.turn():
        forest = recogniser.forest(lattice)
        if not forest.roots:
            return None

        def ways(goal: Choice) -> Iterator[Way[Choice]]:
            for rule, daughters in forest.derivations(goal):
                phrases = tuple(choice for choice in daughters if min(choice) not in forest.arcs)
                yield Way(1, f"{rule:09}", rule, phrases)

        def build(rule: int, parts: tuple[list[int], ...]) -> list[int]:
            return [rule, *(number for part in parts for number in part)]

        best = next(Search(ways, build, forest.budget).solutions(forest.roots), None)
        return best and Counter(best.value)
