"""A GF concrete syntax, as core terms from any reader."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence, Set
from contextlib import suppress
from dataclasses import replace
from typing import TYPE_CHECKING, TypeVar

from ...grammars import core, regulus
from ...runtime.parsing.leniency import SPOKEN, Leniency
from ...support import activity
from ...support.errors import LimitError, SetupError
from . import RuleKind, Settings
from .caching import Reading, is_small, read_gf

if TYPE_CHECKING:
    from ...conversion.result import Conversion
    from ...grammars.trees import Tree
    from ...runtime.generation.drawing import Draws, Spell
    from ...runtime.linearisation import Lineariser
    from ...runtime.parsing.decoding import Typing
    from ...runtime.parsing.parser import Parser

T = TypeVar("T")

_FOR_PARSING = "for parsing"  # Ties play no part in this entry.
_SPARE_SECONDS = 5  # that a command may spend on it for the sake of a later `parse`


def read(file: str, settings: Settings) -> GfKind:
    return GfKind(file, read_gf(file, settings), settings)


class GfKind(RuleKind):
    """Terms that are given as they are have no entries in the cache."""

    _has_terms = True

    def __init__(self, file: str, source: Reading | core.Grammar, settings: Settings) -> None:
        self._reading = source if isinstance(source, Reading) else Reading.of(source)
        summary = self._reading.summary
        super().__init__(file, summary.name, summary.warnings, summary.sources)
        self._settings = settings

    @property
    def _terms(self) -> core.Grammar:
        return self._once("terms", lambda: replace(self._reading.terms(), say=self._settings.say))

    _content = _terms

    def _cached(self, key: object, make: Callable[[], T], is_worth: Callable[[T], bool] | None = None) -> T:
        """What `make` gives for this conversion, now or in an earlier run. `key` is plain data."""
        return self._reading.entry((key, self._settings.say, self._settings.tie), make, is_worth)

    def _as_gf(self, purpose: str) -> GfKind:
        return self

    def _with_trees(self, purpose: str) -> core.Grammar:
        return self._terms

    def _for_parsing(self, made: Conversion | None = None) -> Conversion:
        """The rules are `made`, if they came with another conversion."""

        def make() -> Conversion:
            from ...conversion.steps import for_parsing

            return made or for_parsing(self._terms)

        return self._once(_FOR_PARSING, lambda: self._reading.entry((_FOR_PARSING, self._settings.say), make))

    def _awaits_parsing(self) -> bool:
        """Whether the cache should have the parser's rules, and lacks them."""
        return self._reading.summary.is_application and self._reading.lacks(
            (_FOR_PARSING, self._settings.say)
        )

    def _prepare_parsing(self) -> None:
        """A grammar that is too slow to convert is tried only once."""

        def is_made() -> bool:
            with suppress(LimitError, MemoryError, RecursionError), activity.watching(timeout=_SPARE_SECONDS):
                return bool(self._for_parsing())
            return False

        if self._awaits_parsing():
            with suppress(SetupError):
                self._reading.entry(("tried", self._settings.say), is_made, lambda made: not made)

    def _parsing_grammar(self) -> regulus.Grammar:
        return self._once("parsing grammar", lambda: self._for_parsing().whole())

    def _with_tie(self, tie: bool) -> GfKind:
        if tie == self._settings.tie:
            return self
        return self._once(
            "other tie", lambda: GfKind(self.file, self._reading, replace(self._settings, tie=tie))
        )

    def _has_ties(self) -> bool:
        from ...grammars.rewriting import has_ties

        return self._settings.tie and has_ties(self._conversion().grammar)

    def _conversion(self) -> Conversion:
        from ...conversion.steps import tied, untied

        def make() -> Conversion:
            found = None
            try:
                if self._settings.tie:
                    found, paper = tied(self._terms, self._awaits_parsing())
                    if paper:
                        self._for_parsing(paper)
            except LimitError:
                activity.check()  # a time limit is final
            return found or untied(self._terms, self._for_parsing())

        return self._once(
            "conversion", lambda: self._cached("conversion", make, lambda made: is_small(made.grammar))
        )

    def _rules(self) -> regulus.Grammar:
        return self._once("rules", lambda: self._conversion().whole())

    def _for_spelling(self, spoken: bool) -> Conversion:
        return self._once(("for spelling", spoken), lambda: self._conversion().for_spelling(spoken))

    def _notices(self) -> list[str]:
        from ...conversion.reporting import notices

        return notices(self._terms, self._conversion())

    def _function_warnings(self, spoken: bool) -> list[str]:
        from ...conversion.reporting import function_warnings

        return function_warnings(self._terms, self._for_spelling(spoken), spoken)

    def _parser(self, leniency: Leniency, literals: Sequence[str] | None = None) -> Parser:
        """A `String` is any one word, or else one of the `literals`, which may have spaces."""
        from ...runtime.parsing.parser import Parser

        if not self._reading.summary.case_sensitive:
            leniency = replace(leniency, any_case=True)
        if literals:
            from ...grammars.literals import with_literals

            return Parser(with_literals(self._parsing_grammar(), literals)[0], leniency)
        return self._once(leniency, lambda: Parser(self._parsing_grammar(), leniency))

    def _speech_parser(self, literals: Sequence[str] | None) -> Parser:
        return self._parser(SPOKEN, literals)

    def _lineariser(self) -> Lineariser:
        from ...runtime.linearisation import Lineariser

        return self._once("lineariser", lambda: Lineariser(self._terms))

    def _linearize(self, tree: Tree, tokens: bool) -> Iterable[str]:
        return self._lineariser().tokens(tree) if tokens else self._lineariser().texts(tree)

    def _why_no_sentence(self, tree: Tree) -> str:
        reasons = {omission.function: omission.reason for omission in self._terms.omissions}
        lacking = self._lineariser().lacking(tree)
        causes = [f"{name}: {reasons.get(name, 'it has no linearisation')}" for name in lacking]
        return "; ".join(causes) or "it needs a form that does not exist (nonExist or variants {})"

    def _draws(self, seed: int, depth: int | None, limit: int | None, spell: Spell) -> Draws:
        from ...runtime.generation.drawing import Generated
        from ...runtime.generation.tree_generator import TreeGenerator

        trees = self._once("generator", lambda: TreeGenerator(self._terms))
        for tree in trees.exhaustive(limit) if limit else trees.random(seed, depth):
            yield [Generated(text, tree) for text in spell(tree)]

    def _typing(self, with_cycles: bool) -> Typing:
        """Only a conversion tells which functions are in cycles, so it waits until a value needs them."""
        from ...runtime.parsing.decoding import typing_of

        def make() -> tuple[frozenset[str], Mapping[str, Set[tuple[str, int]]]]:
            from ...conversion.finishing import cyclic_functions

            return cyclic_functions(self._rules()), self._conversion().ways_down

        typing = self._once("typing", lambda: typing_of(self._terms))
        if not with_cycles:
            return typing
        cyclic, ways_down = self._once("cyclic", lambda: self._cached("cyclic", make))
        return typing._replace(cyclic=cyclic, ways_down=ways_down)
