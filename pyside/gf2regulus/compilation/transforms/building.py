"""What the passes share when they make new productions: fresh names, helpers, and the limit on size."""

from collections.abc import Callable, Iterable

from ...grammars.cfg import Cfg, Production, Symbol
from ...grammars.names import FreshNames
from ...support import activity
from ...support.errors import LimitError
from ...support.graphs import grouped
from ...support.listing import listed
from .meanings import passing, split

MAX_RULES = 1_000_000
_BETWEEN_CHECKS = 4096
_LARGE = 2_000
_WORTH_POOLING = 16  # productions saved


class TooManyRules(LimitError):
    """A pass went past its limit on productions."""


class Names(FreshNames):
    """Category names that the grammar does not use yet. A `#` parts a copy's number from its original."""

    def __init__(self, grammar: Cfg) -> None:
        super().__init__((production.lhs for production in grammar.productions), "#")


class Budget:
    """Counts the productions that a pass makes. `work` names the pass, and `advice` a way out of its own."""

    def __init__(self, limit: int, work: str, advice: str = "") -> None:
        self._left = limit
        self._calls = 0
        self._cause = (
            f"{work} needs more than {limit:,} rules; {advice and advice + ', or '}raise --max-rules"
        )

    def spend(self, count: int = 1) -> None:
        self._left -= count
        if self._left < 0:
            raise TooManyRules(self._cause)
        self._calls += 1
        if self._calls % _BETWEEN_CHECKS == 0:
            activity.check()


def is_large(grammar: Cfg) -> bool:
    """Nobody reads a grammar of this size, so it is made small instead of plain."""
    return len(grammar.productions) > _LARGE


def shortened(
    productions: Iterable[Production], counts: Callable[[Symbol], bool], most: int, names: Names
) -> list[Production]:
    """The productions, cut into chains of helpers so that no link has more than `most` symbols that count.

    Productions that end alike share their helpers.
    """
    found = []
    helpers: dict[Production, str] = {}
    for production in productions:
        if len(production.rhs) > most:
            wish = production.lhs + "_rest"
            for position in reversed([i for i, s in enumerate(production.rhs) if counts(s)][most::most]):
                _, rest = split(production, position, "")
                if rest not in helpers:
                    helpers[rest] = names.fresh(wish)
                    found.append(rest._replace(lhs=helpers[rest]))
                production, _ = split(production, position, helpers[rest])
        found.append(production)
    return found


def pooled(grammar: Cfg, names: Names) -> list[Production]:
    """The productions, with a helper for each large set of alternatives that several categories have."""
    owners = grouped((production._replace(lhs=""), production.lhs) for production in grammar.productions)
    pools = grouped((tuple(categories), alternative) for alternative, categories in owners.items())
    found, moved, meant = [], set(), grammar.has_meanings
    for mothers, alternatives in pools.items():
        if (len(mothers) - 1) * (len(alternatives) - 1) > _WORTH_POOLING:
            helper = names.fresh(mothers[0].partition("#")[0])
            found += [passing(mother, helper, meant) for mother in mothers]
            found += [alternative._replace(lhs=helper) for alternative in alternatives]
            moved.update(alternatives)
    return [p for p in grammar.productions if p._replace(lhs="") not in moved] + found


def mirrored(grammar: Cfg) -> Cfg:
    return grammar.having(Production(lhs, rhs[::-1], sem) for lhs, rhs, sem in grammar.productions)


def with_own_start(grammar: Cfg) -> Cfg:
    """The same language, from a start category that no right-hand side holds."""
    if all(grammar.start not in production.daughters for production in grammar.productions):
        return grammar
    start = Names(grammar).fresh("start")
    first = passing(start, grammar.start, grammar.has_meanings)
    return Cfg(
        start, (first, *grammar.productions), grammar.notices, grammar.weights and (1.0, *grammar.weights)
    )


def listing(categories: Iterable[str]) -> str:
    """The first few categories, for a message. A copy is named as its original."""
    return listed(list(dict.fromkeys(category.partition("#")[0] for category in categories)))
