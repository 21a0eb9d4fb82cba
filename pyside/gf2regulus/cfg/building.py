"""What the passes share when they make new productions: fresh names, helpers, and the limit on size."""

from collections.abc import Callable, Iterable

from .. import activity
from ..errors import LimitError
from .grammar import Cfg, Production, Symbol
from .meanings import passing, split

MAX_RULES = 1_000_000
_BETWEEN_CHECKS = 4096
_LISTED = 5


class TooManyRules(LimitError):
    """A pass went past its limit on productions."""


class Names:
    """Category names that the grammar does not use yet."""

    def __init__(self, grammar: Cfg) -> None:
        self._taken = dict.fromkeys((production.lhs for production in grammar.productions), 1)

    def fresh(self, wish: str) -> str:
        name = wish
        while name in self._taken:
            self._taken[wish] += 1
            name = f"{wish}#{self._taken[wish]}"
        self._taken[name] = 1
        return name


class Budget:
    """Counts the productions that a pass makes. `work` names the pass, and `advice` the way out."""

    def __init__(self, limit: int, work: str, advice: str = "ignore some features") -> None:
        self._left = limit
        self._calls = 0
        self._cause = f"{work} needs more than {limit} rules; {advice}, or raise --max-rules"

    def spend(self, count: int = 1) -> None:
        self._left -= count
        if self._left < 0:
            raise TooManyRules(self._cause)
        self._calls += 1
        if self._calls % _BETWEEN_CHECKS == 0:
            activity.check()


def shortened(
    productions: Iterable[Production], counts: Callable[[Symbol], bool], most: int, names: Names
) -> list[Production]:
    """The productions, cut into chains of helpers so that no link has more than `most` symbols that count."""
    found = []
    for production in productions:
        if len(production.rhs) > most:
            wish = production.lhs + "_rest"
            for position in reversed([i for i, s in enumerate(production.rhs) if counts(s)][most::most]):
                production, rest = split(production, position, names.fresh(wish))
                found.append(rest)
        found.append(production)
    return found


def with_own_start(grammar: Cfg) -> Cfg:
    """The same language, from a start category that no right-hand side holds."""
    if all(grammar.start not in production.daughters for production in grammar.productions):
        return grammar
    start = Names(grammar).fresh("start")
    first = passing(start, grammar.start, grammar.has_meanings)
    return Cfg(start, (first, *grammar.productions), grammar.notices)


def listing(categories: Iterable[str]) -> str:
    """The first few categories, for a message. A copy is named as its original."""
    items = list(dict.fromkeys(category.split("#")[0] for category in categories))
    more = f" and {len(items) - _LISTED} more" if len(items) > _LISTED else ""
    return ", ".join(items[:_LISTED]) + more
