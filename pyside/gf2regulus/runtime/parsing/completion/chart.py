"""The Python side of `prolog/parsing/prefixes.pl`: a chart that grows to the right, and branches.

Its positions are kept, so a prefix costs only the words that no earlier one had.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any, NamedTuple

from ....engine import Session, Term, facts_text
from ....support.measures import Measures
from ....support.turns import Turns
from ..stating import Statement, skeleton_of
from .lookahead import Lookahead
from .tokens import BEGINNING, START

MAX_POSITIONS = 5000
"""How many positions are kept for later prefixes."""

MAX_INFERENCES = 6_000_000
"""For the proofs at one position."""


class Exhausted(Exception):
    """The proofs were given up, and the positions are lost."""


class Arc(NamedTuple):
    """A category of tokens after the position `start`, with the context (see `lookahead`) from its end."""

    start: int
    token: str
    context: int


class Chart:
    """Positions are numbers, and 0 lies before `BEGINNING`. They hold within one `turn`.

    Once it no longer `proves`, it does not look into the daughters that are still to come.
    """

    def __init__(self, lookahead: Lookahead, tokens: Iterable[str]) -> None:
        self._lookahead = lookahead
        facts: list[Any] = list(_facts(lookahead, [BEGINNING, *tokens]))
        self._facts = facts_text(sorted(facts, key=lambda fact: fact[0]))
        self.proves = True
        self._turns = Turns()
        self._session: Session | None = None
        self._positions: dict[frozenset[Arc], int] = {}

    @contextmanager
    def turn(self) -> Iterator[None]:
        with self._turns:
            if self._session and len(self._positions) > MAX_POSITIONS:
                self._session.close()
            if not self._session or self._session.closed:
                self._session, self._positions = Session("parsing/prefixes"), {}
                self._ask("begin", START, facts=self._facts)
            yield

    def position(self, arcs: Iterable[Arc]) -> int:
        """The position that just these arcs lead to."""
        key = frozenset(arcs)
        if key not in self._positions:
            stated = [[arc.start, arc.token, self._sets(arc.context)] for arc in sorted(key)]
            self._ask("extend", stated, len(self._positions) + 1)
            self._positions[key] = len(self._positions) + 1
        return self._positions[key]

    def viable(self, position: int, tokens: Iterable[str], contexts: Sequence[int]) -> list[Arc]:
        """The arcs from the position with which some sentence goes on."""
        arcs = [
            Arc(position, token, context)
            for token in tokens
            for context in contexts
            if self.may_see(token, context)
        ]
        stated = [[number, arc.token, self._sets(arc.context)] for number, arc in enumerate(arcs)]
        if not arcs:
            return []
        if not self.proves:
            numbers = self._ask("plausible_arcs", position, stated)
        elif (numbers := self._ask("viable_arcs", position, stated, MAX_INFERENCES)) == "exhausted":
            assert self._session
            self._session.close()
            self.proves = False
            raise Exhausted
        return [arcs[number] for number in numbers]

    def ends_sentence(self, position: int) -> bool:
        return bool(self._ask("ends_sentence", position))

    def may_see(self, token: str, context: int) -> bool:
        """False only if no sentence has this context after the token."""
        common = context & self._lookahead.ends.get(token, 0)
        return bool(self._lookahead.spacing.part(common) and self._lookahead.capitals.part(common))

    def _sets(self, context: int) -> list[Term]:
        return [[len(aspect.values), aspect.part(context)] for aspect in self._lookahead.aspects]

    def _ask(self, predicate: str, *arguments: Term, facts: str = "") -> Any:
        assert self._session
        try:
            return self._session.ask(predicate, *arguments, facts=facts)
        except BaseException:
            self._session.close()  # what the chart holds is no longer known
            raise


def _facts(lookahead: Lookahead, tokens: list[str]) -> Iterator[Term]:
    grammar = lookahead.grammar
    statement = Statement(grammar, skeleton_of(grammar, {}), {})
    productions = [(rule.head.category, tuple(d.category for d in rule.daughters)) for rule in grammar.rules]
    measures = Measures([*productions, *((token, ()) for token in tokens)])
    usable = [n for n, (_, body) in enumerate(productions) if all(name in measures.height for name in body)]
    yield from statement.first_facts()
    corners: dict[tuple[str, str], None] = {}
    for number in sorted(usable, key=lambda n: measures.height_of(productions[n])):
        yield from statement.rule_facts(number)
        head, body = productions[number]
        yield ("rule_of", head, number)
        for name in body:
            corners[head, name] = None
            if name not in lookahead.nullable:
                break
    yield from (("left_corner", *pair) for pair in corners)
    yield from (("token", token) for token in tokens)
    open_ended = lookahead.open_ended()
    for name, category in grammar.categories.items():
        if name not in open_ended:
            yield ("closed", name, len(category.features) - len(lookahead.aspects))
