"""A GF concrete syntax, as core terms from any reader."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from ...grammars import core, regulus
from ...grammars.literals import with_literals
from ...grammars.trees import Tree
from ...readers.gf import load_grammar
from ...runtime.generation.drawing import Draws, Generated, Spell
from ...runtime.parsing.leniency import SPOKEN, Leniency
from . import RuleKind, Settings

if TYPE_CHECKING:
    from ...conversion.steps import Conversion
    from ...runtime.linearisation import Lineariser
    from ...runtime.parsing.decoding import Typing
    from ...runtime.parsing.parser import Parser


def read(file: str, settings: Settings) -> GfKind:
    terms = load_grammar(file, settings.start, list(settings.path), settings.cache, settings.tenses)
    return GfKind(file, terms, settings)


class GfKind(RuleKind):
    _terms: core.Grammar

    def __init__(self, file: str, terms: core.Grammar, settings: Settings) -> None:
        terms = replace(terms, say=settings.say)
        super().__init__(file, terms, terms.warnings, terms.sources)
        self._terms = terms
        self._settings = settings

    def _as_gf(self, purpose: str) -> GfKind:
        return self

    def _with_trees(self, purpose: str) -> core.Grammar:
        return self._terms

    def _parsing_grammar(self) -> regulus.Grammar:
        from ...conversion.steps import parsing_grammar

        return self._once("parsing grammar", lambda: parsing_grammar(self._terms))

    def _with_tie(self, tie: bool) -> GfKind:
        if tie == self._settings.tie:
            return self
        return self._once(
            "other tie", lambda: GfKind(self.file, self._terms, replace(self._settings, tie=tie))
        )

    def _conversion(self) -> Conversion:
        from ...conversion.steps import tied, untied

        def make() -> Conversion:
            found = self._settings.tie and tied(self._terms)
            return replace(
                found or untied(self._terms, self._parsing_grammar()), parser_rules=self._parsing_grammar
            )

        return self._once("conversion", make)

    def _rules(self) -> regulus.Grammar:
        return self._conversion().grammar

    def _notices(self) -> list[str]:
        from ...conversion.reporting import notices

        return notices(self._terms, self._conversion())

    def _parser(self, leniency: Leniency) -> Parser:
        from ...runtime.parsing.parser import Parser

        if not self._terms.case_sensitive:
            leniency = replace(leniency, any_case=True)
        return self._once(leniency, lambda: Parser(self._parsing_grammar(), leniency))

    def _speech_parser(self, literals: Sequence[str] | None) -> Parser:
        """A `String` is one of the `literals`, which may have spaces."""
        from ...runtime.parsing.parser import Parser

        if not literals:
            return self._parser(SPOKEN)
        return Parser(with_literals(self._parsing_grammar(), literals)[0], SPOKEN)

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
        from ...runtime.generation.tree_generator import TreeGenerator

        trees = self._once("generator", lambda: TreeGenerator(self._terms))
        for tree in trees.exhaustive(limit) if limit else trees.random(seed, depth):
            yield [Generated(text, tree) for text in spell(tree)]

    def _typing(self, with_cycles: bool) -> Typing:
        """Only a conversion tells which functions are in cycles, so it waits until a value needs them."""
        from ...conversion.finishing import cyclic_functions
        from ...runtime.parsing.decoding import typing_of

        typing = self._once("typing", lambda: typing_of(self._terms))
        if not with_cycles:
            return typing
        cyclic = self._once("cyclic", lambda: cyclic_functions(self._rules()))
        return typing._replace(cyclic=cyclic, ways_down=self._conversion().ways_down)
