"""A Regulus grammar, whose words are already as their author wants them."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

from ...grammars import orthography, regulus, sem
from ...readers.regulus import read_grammar
from ...runtime.generation.derivations import Generator
from ...runtime.generation.drawing import Draws, Generated, Spell
from ...runtime.parsing.leniency import SPOKEN, Leniency
from ...runtime.parsing.meanings import shares_sem
from ...runtime.parsing.parser import Parser
from ...runtime.parsing.shared_sems import SharedSemParser
from . import Grammar, RuleKind, Settings


def read(file: str, settings: Settings) -> Grammar:
    warnings: list[str] = []
    rules, sources = read_grammar(file, warnings.append, settings.start)
    return RegulusKind(file, replace(rules, say=settings.say), warnings, sources)


class RegulusKind(RuleKind):
    def __init__(
        self, file: str, content: regulus.Grammar, warnings: Sequence[str], sources: Sequence[str]
    ) -> None:
        super().__init__(file, content.name, warnings, sources)
        self._content = content

    @cached_property
    def _sharing(self) -> list[str]:
        """The categories with a rule in which two daughters have one `sem` variable."""
        return sorted({rule.head.category for rule in self._content.rules if shares_sem(rule)})

    @cached_property
    def _has_compounds(self) -> bool:
        return any(
            type(part) is sem.Compound for rule in self._content.rules for part in sem.subterms(rule.sem)
        )

    def _rules(self) -> regulus.Grammar:
        if not (self._sharing or self._has_compounds):
            return self._content
        return self._once(
            "rules", lambda: replace(self._content, rules=tuple(map(_compilable, self._content.rules)))
        )

    def _notices(self) -> list[str]:
        notices = []
        if self._sharing:
            notices.append(
                f"daughters of {', '.join(self._sharing)} share a sem variable, which a context-free grammar "
                "cannot check, so it may accept more sentences"
            )
        if self._has_compounds:
            notices.append("a tag cannot hold a Prolog term, so in tags f(A) is the list [f, A]")
        return notices

    def _parser(self, leniency: Leniency) -> Parser:
        kind = SharedSemParser if self._sharing else Parser
        return self._once(leniency, lambda: kind(self._content, leniency))

    def _accepts(self, sentence: str, spoken: bool) -> bool:
        return self._parser(SPOKEN if spoken else Leniency()).derives(sentence)

    def _draws(self, seed: int, depth: int | None, limit: int | None, spell: Spell) -> Draws:
        rules = self._once("generator", lambda: Generator(self._content))
        for made in rules.exhaustive(limit) if limit else rules.random(seed, depth):
            value = sem.of_derivation(made.rules) if self._sharing else made.sem
            sentence = orthography.written(made.symbols) or ""
            yield [] if value is None else [Generated(sentence, sem=sem.show(value))]

    def _typing(self, with_cycles: bool) -> None:
        return None


def _compilable(rule: regulus.Rule) -> regulus.Rule:
    """The rule with each `sem` variable on its first daughter alone, and with lists for Prolog terms."""
    body: list[regulus.Symbol] = []
    taken = set()
    for symbol in rule.body:
        if isinstance(symbol, regulus.Phrase):
            symbol = symbol._replace(sem=None) if symbol.sem in taken else symbol
            taken.add(symbol.sem)
        body.append(symbol)
    return rule._replace(body=tuple(body), sem=None if rule.sem is None else sem.without_compounds(rule.sem))
