"""The Python side of `prolog/parsing/parser.pl`: rules and lattices go in, forests come out.

A rule that begins with a word is stated to Prolog when that word is first met, so a large lexicon costs
little. Prolog's states and tables stay from one sentence to the next, up to a limit.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any

from ...engine import Session, Term
from ...grammars.regulus import Grammar, Phrase
from ...grammars.rewriting import nullable_categories
from ...support import activity
from ...support.errors import LimitError
from ...support.graphs import grouped
from ...support.turns import Turns
from .forest import Empties, Forest, add_links
from .lattice import Lattice, Terminal, Vocabulary
from .leniency import Leniency, loosen
from .stating import Statement

MAX_KEPT = 400_000
"""How many states, or results about empty phrases, are kept for later sentences."""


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
        firsts = (r.body[0] if r.body and isinstance(r.body[0], str) else None for r in self.grammar.rules)
        self.rules_by_word = grouped((word, number) for number, word in enumerate(firsts))
        self._nullable = nullable_categories(self.grammar)
        self._lock = Turns()
        self._start()

    def _start(self) -> None:
        self._session = Session("parsing/parser")
        self._stated: set[str | None] = set()
        self._statement = Statement(self.grammar, self._nullable, self.terminals)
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
        self._states, roots = self.ask_about("recognise", lattice, list(lattice.ends))
        return bool(roots)

    def forest(self, lattice: Lattice) -> Forest:
        self._states, roots, links, words, starts, empty_links = self.ask_about(
            "parse", lattice, list(lattice.ends)
        )
        for state, rule in starts:
            self._empties.starts.setdefault(state, []).append(rule)
        add_links(self._empties.links, empty_links)
        arcs = {(arc.start, self.terminals[arc.terminal], arc.end): arc for arc in lattice.arcs}
        leaves = {node: arcs[tuple(arc)] for node, arc in words}
        return Forest(self.grammar.rules, frozenset(roots), add_links({}, links), leaves, self._empties)

    def ask_about(self, predicate: str, lattice: Lattice, *more: Term) -> Any:
        """Put a question that takes a lattice."""
        arcs = [[arc.start, self.terminals[arc.terminal], arc.end] for arc in lattice.arcs]
        words = [arc.terminal for arc in lattice.arcs if isinstance(arc.terminal, str)]
        return self.ask(predicate, arcs, len(lattice.spots), *more, words=words)

    def ask(self, predicate: str, *arguments: Term, words: Iterable[str] = ()) -> Any:
        """Put a question, for which the rules that begin with `words` are needed."""
        try:
            return self._session.ask(predicate, *arguments, facts=self._facts(words))
        except (LimitError, KeyboardInterrupt, MemoryError):
            self._session.close()  # what was stated or tabled is no longer known
            raise

    def _facts(self, words: Iterable[str]) -> list[Term]:
        facts: list[Any] = []
        if not self._stated:
            facts += [("top", category) for category in self.grammar.tops]
            facts += [("nullable", category) for category in sorted(self._nullable)]
        for word in (None, *words):
            if word not in self._stated:
                self._stated.add(word)
                for number in self.rules_by_word.get(word, ()):
                    activity.check()
                    facts += self._statement.rule_facts(number)
        return sorted(facts, key=lambda fact: fact[0])  # the engine checks each change of predicate
