"""An M-grammar that has been read, and the questions that Prolog answers about it."""

from __future__ import annotations

import threading
import unicodedata
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from ...engine import Session, Term
from ...grammars.trees import Node, Tree
from ...support.errors import InputError, LimitError, Place
from ...support.files import Warn
from .reader import Definition, read_definition

MAX_WORDS = 100
MAX_STEPS = 30_000_000

_FAULTS = {"repeats": "comes back to the same S-tree", "grows": "makes the S-tree larger"}


def read_mgrammar(file: str, warn: Warn) -> MGrammar:
    return MGrammar(file, read_definition(file, warn))


class MGrammar:
    """Threads may share it. `arities` has the number of arguments of every meaning."""

    def __init__(self, file: str, definition: Definition) -> None:
        self.name = Path(file).stem
        self.arities = definition.arities
        self._file = file
        self._definition = definition
        self._session: Session | None = None
        self._turn = threading.Lock()

    def parse(self, sentence: str, limit: int) -> list[Tree]:
        """The trees of meanings, smallest first, and at most `limit` of them."""
        words = unicodedata.normalize("NFC", sentence).split()
        if len(words) > MAX_WORDS:
            raise LimitError(f"a sentence is longer than the limit of {MAX_WORDS} words")
        trees = map(_tree, self.ask("parse", words))
        return sorted(trees, key=lambda tree: (tree.size, str(tree)))[:limit]

    def linearize(self, tree: Tree) -> list[str]:
        """Every sentence with that tree of meanings, in the order of their words."""
        return [" ".join(words) for words in self.ask("linearize", self._derivation(tree))]

    def sequences_beyond(self, other: MGrammar) -> Iterator[tuple[str, list[str]]]:
        """Each subgrammar that allows a sequence of meanings that `other` does not, with the shortest.

        It is held against the subgrammar of its name or, where there is none, against all of them.
        """
        theirs = {n: s.meanings for n, s in other._definition.subgrammars.items() if s.meanings}
        for name, subgrammar in self._definition.subgrammars.items():
            if subgrammar.meanings:
                counterpart = theirs.get(name, ("choice", list(theirs.values())))
                for sequence in self.ask("only_in", [subgrammar.meanings, counterpart]):
                    yield name, sequence

    def ask(self, question: str, subject: Term) -> Any:
        """The answer of `answer/3` in `prolog/mgrammar/mgrammar.pl`."""
        with self._turn:
            if self._session is None or self._session.closed:
                self._session = self._compiled()
            return self._answer(self._session, question, subject, Place(self._file))

    def _compiled(self) -> Session:
        session = Session("mgrammar/mgrammar")
        try:
            session.ask("stored", facts=self._definition.facts)
            for name, subgrammar in self._definition.subgrammars.items():
                self._answer(session, "compile", name, subgrammar.place)
        except BaseException:
            session.close()
            raise
        return session

    def _answer(self, session: Session, question: str, subject: Term, place: Place) -> Any:
        kind, *content = session.ask("limited", question, subject, MAX_STEPS)
        if kind == "exhausted":
            work = "comparing control expressions" if question == "only_in" else question
            raise LimitError(f"{work} takes more than the limit of {MAX_STEPS:,} steps", place)
        if kind == "cycle":
            subgrammar, direction, fault, rules = content
            raise InputError(
                f"the subgrammar {subgrammar} breaks the measure condition: in {direction}, "
                f"the cycle {', '.join(rules)} {_FAULTS[fault]}, so it might never end",
                self._definition.subgrammars[subgrammar].place,
            )
        return content[0]

    def _derivation(self, node: Node) -> list[Any]:
        if not isinstance(node, Tree) or node.function not in self.arities:
            raise InputError(
                f"{node.function if isinstance(node, Tree) else repr(node)} is not a meaning of {self.name}"
            )
        if (arity := self.arities[node.function]) != len(node.arguments):
            raise InputError(f"{node.function} has arity {arity} in {self.name}, not {len(node.arguments)}")
        return [node.function, *map(self._derivation, node.arguments)]


def _tree(derivation: list[Any]) -> Tree:
    return Tree(derivation[0], tuple(map(_tree, derivation[1:])))
