"""What can come first in a phrase, and what can come after one: FIRST and FOLLOW, for kinds of symbols.

A set of kinds is an integer with a bit for each. A symbol with the bit `CLEAR` lets the next one be seen too.
"""

from collections.abc import Callable, Iterable
from functools import cache, cached_property

from ...grammars.cfg import Cfg, Nonterminal, Production, Symbol
from ...support import graphs

CLEAR = 1


def first_of(kinds: Iterable[int]) -> int:
    """What a sequence can begin with, given that of each part. It is `CLEAR` if they all are."""
    found = CLEAR
    for kind in kinds:
        found = found ^ CLEAR | kind
        if not kind & CLEAR:
            break
    return found


class Lookahead:
    """`kinds` gives those of a symbol that is no category. `firsts` has what each category begins with."""

    def __init__(self, grammar: Cfg, kinds: Callable[[Symbol], int]) -> None:
        self._kinds, self._productions = cache(kinds), grammar.by_category()
        self._groups = graphs.components(grammar.graph())
        self.firsts: dict[str, int] = {}
        for group in self._groups:
            self._settle(group[::-1], self.firsts, self._begin)

    def after(self, production: Production, position: int) -> int:
        """What can follow the symbol at this position, in any sentence."""
        found = first_of(map(self._of_symbol, production.rhs[position + 1 :]))
        return found | self._follows.get(production.lhs, 0) if found & CLEAR else found

    def _of_symbol(self, symbol: Symbol) -> int:
        return self.firsts.get(symbol.name, 0) if type(symbol) is Nonterminal else self._kinds(symbol)

    def _begin(self, production: Production, firsts: dict[str, int]) -> None:
        firsts[production.lhs] = firsts.get(production.lhs, 0) | first_of(
            map(self._of_symbol, production.rhs)
        )

    @cached_property
    def _follows(self) -> dict[str, int]:
        follows: dict[str, int] = {}
        for group in reversed(self._groups):
            self._settle(group, follows, self._pass_down)
        return follows

    def _pass_down(self, production: Production, follows: dict[str, int]) -> None:
        coming = follows.get(production.lhs, 0)
        for symbol in reversed(production.rhs):
            if type(symbol) is Nonterminal:
                follows[symbol.name] = follows.get(symbol.name, 0) | coming
            kinds = self._of_symbol(symbol)
            coming = kinds | coming if kinds & CLEAR else kinds

    def _settle(
        self, group: list[str], sets: dict[str, int], visit: Callable[[Production, dict[str, int]], None]
    ) -> None:
        """Visit the group's productions until its own sets stop growing."""
        while True:
            before = [sets.get(category, 0) for category in group]
            for category in group:
                for production in self._productions.get(category, ()):
                    visit(production, sets)
            if before == [sets.get(category, 0) for category in group]:
                return
