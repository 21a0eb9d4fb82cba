"""The Python side of `prolog/parsing/parser.pl`: rules and lattices go in, forests come out.

A rule is stated to Prolog when a sentence could first use it, so a large grammar costs little at the
start. Prolog's states and tables stay from one sentence to the next, up to a limit.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from functools import cached_property
from operator import itemgetter
from typing import Any

from ...engine import Session, Term
from ...engine.terms import rows
from ...grammars.regulus import Grammar, Phrase
from ...support import activity
from ...support.errors import LimitError
from ...support.graphs import grouped
from ...support.turns import Turns
from .forest import Empties, Forest, add_links
from .lattice import Arc, Lattice, Terminal, Vocabulary
from .leniency import Leniency, loosen
from .skeleton import ANYTHING, Name, Usable
from .stating import Statement, skeleton_of

MAX_KEPT = 400_000
"""How many states, or results about empty phrases, are kept for later sentences."""

_Key = tuple[int, int, int]  # of an arc: its end, its start and the number of its terminal


class Recogniser:
    """A grammar in a Prolog session. Threads take turns with `turn`, and finish with a forest inside it."""

    def __init__(self, grammar: Grammar, leniency: Leniency) -> None:
        activity.step("preparing the parser")
        self.grammar = loosen(grammar, leniency)
        symbols: Iterable[Any] = (
            s for rule in self.grammar.rules for s in rule.body if type(s) is not Phrase
        )
        self.terminals: dict[Terminal, int] = {t: n for n, t in enumerate(dict.fromkeys(symbols))}
        self.vocabulary = Vocabulary(self.terminals, case_sensitive=not leniency.any_case)
        self._skeleton = skeleton_of(self.grammar, self.terminals)
        self._lock = Turns()
        self._start()

    def _start(self) -> None:
        self._session = Session("parsing/parser")
        self._statement = Statement(self.grammar, self._skeleton, self.terminals)
        self._usable = Usable(self._skeleton.productions, self.grammar.tops)
        self._stated: set[int] = set()
        self._unsent: list[Any] = [
            *(("top", top) for top in self.grammar.tops),
            *self._statement.first_facts(),
        ]
        self._is_whole = False
        self._empties = Empties()
        self._states = 0

    @contextmanager
    def turn(self) -> Iterator[None]:
        with self._lock:
            if self._session.closed or max(self._states, len(self._empties.memo)) > MAX_KEPT:
                self._session.close()
                self._start()
            yield

    def accepts(self, lattice: Lattice) -> bool:
        """Whether the lattice has a derivation."""
        self._states, roots = self._ask_about("recognise", self._numbered(lattice), lattice)
        return bool(roots)

    def forest(self, lattice: Lattice) -> Forest:
        arcs = self._numbered(lattice)
        self._states, roots, links, words, starts, empty_links = self._ask_about("parse", arcs, lattice)
        for state, rule in starts:
            self._empties.starts.setdefault(state, []).append(rule)
        add_links(self._empties.links, empty_links)
        leaves = {node: arcs[end, start, terminal] for node, start, terminal, end in words}
        return Forest(self.grammar.rules, frozenset(roots), add_links({}, links), leaves, self._empties)

    def viable_ends(self, lattice: Lattice) -> set[int]:
        """The positions up to which the lattice begins a sentence. The chart then takes `ask`."""
        if not self._is_whole:
            self._is_whole = True
            rules = enumerate(self.grammar.rules)
            self._state(
                number for number, rule in rules if not rule.body or not isinstance(rule.body[0], str)
            )
        arcs = [[start, terminal, end] for end, start, terminal in sorted(self._numbered(lattice))]
        aheads = [ANYTHING] * len(lattice.spots)
        viable = self.ask("viable_arcs", arcs, aheads, terminals=[terminal for _, terminal, _ in arcs])
        return {0} | {end for _, _, end in viable}

    def ask(self, predicate: str, *arguments: Term, terminals: Iterable[int] = ()) -> Any:
        """Put a question, for which all the rules that begin with `terminals` are needed."""
        self._state(number for terminal in terminals for number in self._begun.get(terminal, ()))
        facts, self._unsent = (
            sorted(self._unsent, key=itemgetter(0)),
            [],
        )  # the engine checks each change of name
        try:
            return self._session.ask(predicate, *arguments, facts=facts)
        except (LimitError, KeyboardInterrupt, MemoryError):
            self._session.close()  # what was stated or tabled is no longer known
            raise

    @cached_property
    def _begun(self) -> dict[Name, list[int]]:
        """The rules by their first symbols."""
        return grouped(
            (body[0], number) for number, (_, body) in enumerate(self._skeleton.productions) if body
        )

    def _numbered(self, lattice: Lattice) -> dict[_Key, Arc]:
        return {(arc.end, arc.start, self.terminals[arc.terminal]): arc for arc in lattice.arcs}

    def _ask_about(self, predicate: str, arcs: Iterable[_Key], lattice: Lattice) -> Any:
        aheads = [1] * len(lattice.spots)  # never 0, so that what can be empty passes
        listed = []
        for end, start, terminal in sorted(arcs):
            aheads[start] |= self._skeleton.begun_by(terminal)
            listed.append([start, terminal, end])
        self._state(self._usable.after([terminal for _, terminal, _ in listed]))
        return self.ask(predicate, rows(listed), aheads, list(lattice.ends))

    def _state(self, rules: Iterable[int]) -> None:
        try:
            for number in rules:
                if number not in self._stated:
                    activity.check()
                    self._stated.add(number)
                    self._unsent += self._statement.rule_facts(number)
        except BaseException:
            self._session.close()
            raise
