"""A Regulus grammar, whose words are already as their author wants them."""

from dataclasses import replace

from ...grammars import orthography, regulus, sem
from ...readers.regulus import read_grammar
from ...runtime.generation.derivations import Generator
from ...runtime.generation.drawing import Draws, Generated, Spell
from ...runtime.parsing.leniency import SPOKEN, Leniency
from ...runtime.parsing.parser import Parser
from . import Grammar, RuleKind, Settings


def read(file: str, settings: Settings) -> Grammar:
    warnings: list[str] = []
    rules, sources = read_grammar(file, warnings.append, settings.start)
    return RegulusKind(file, replace(rules, say=settings.say), warnings, sources)


class RegulusKind(RuleKind):
    _content: regulus.Grammar

    def _rules(self) -> regulus.Grammar:
        return self._content

    def _parser(self, leniency: Leniency) -> Parser:
        return self._once(leniency, lambda: Parser(self._content, leniency))

    def _accepts(self, sentence: str, spoken: bool) -> bool:
        return self._parser(SPOKEN if spoken else Leniency()).derives(sentence)

    def _draws(self, seed: int, depth: int | None, limit: int | None, spell: Spell) -> Draws:
        rules = self._once("generator", lambda: Generator(self._content))
        for made in rules.exhaustive(limit) if limit else rules.random(seed, depth):
            yield [Generated(orthography.written(made.symbols) or "", sem=sem.show(made.sem))]

    def _typing(self, with_cycles: bool) -> None:
        return None
