"""The three steps of the paper in order: core terms in, an unspelled Regulus grammar out."""

from collections import Counter
from collections.abc import Iterable, Mapping, Set
from dataclasses import dataclass, field
from typing import Any

from ..engine import Session
from ..grammars import core
from ..grammars.regulus import Grammar, Rule
from ..support import activity
from ..support.errors import LimitError
from .building import build
from .exactness import LOOSE, USED_TWICE, Approximation, using_an_argument_twice
from .facts import Facts, serialise
from .passes.lexicon import with_stand_ins
from .passes.silence import settle_silence
from .passes.simplify import simplify


@dataclass(frozen=True, slots=True)
class Conversion:
    """An unspelled grammar. `approximations` make its language larger than GF's.

    `ways_down` gives a function the (function, argument) pairs that ties may leave out above it, under a
    `gf_below`. Those of "" may be left out above any function.
    """

    grammar: Grammar
    approximations: tuple[Approximation, ...]
    ways_down: Mapping[str, Set[tuple[str, int]]] = field(default_factory=dict)

    @property
    def exact(self) -> bool:
        return not self.approximations


def costliest(rules: Iterable[Rule], count: int) -> list[tuple[str, int]]:
    """The functions with the most rules. A shared helper counts for the first function that calls it."""
    return Counter(rule.function for rule in rules if rule.function).most_common(count)


def check_size(grammar: Grammar, max_rules: int | None) -> None:
    if max_rules is not None and len(grammar.rules) > max_rules:
        names = ", ".join(f"{function} ({count})" for function, count in costliest(grammar.rules, 5))
        raise LimitError(
            f"{len(grammar.rules)} rules, over the limit of {max_rules}; the costliest functions: {names}"
        )


def _reduced(grammar: core.Grammar, module: str) -> tuple[Facts, Any]:
    activity.step("serialising")
    facts = serialise(grammar)
    activity.step("reducing")
    with Session(module) as session:
        return facts, session.ask("convert", facts=facts.text)


def parsing_grammar(grammar: core.Grammar) -> Grammar:
    """The paper's rules, with the silent categories and `choices` by which a parser merges views exactly."""
    return with_stand_ins(build(grammar, *_reduced(grammar, "reduction/regulus_terms"), tied=False), simplify)


def _settled(rules: Grammar) -> Grammar:
    return simplify(settle_silence(rules))


def untied(grammar: core.Grammar, for_parsing: Grammar) -> Conversion:
    """The paper's conversion, from the `parsing_grammar`."""
    rules = with_stand_ins(for_parsing, _settled)
    return Conversion(rules, _approximations(grammar, rules, {USED_TWICE: using_an_argument_twice(rules)}))


def tied(grammar: core.Grammar) -> Conversion | None:
    """The conversion with ties, unless even the fewest classes take too long to find."""
    facts, answer = _reduced(grammar, "ties/ties")
    if answer == "too_large":
        return None
    *terms, ways, loose, copiers = answer
    ways_down: dict[str, set[tuple[str, int]]] = {}
    for heads, steps in ways:
        for head in heads or [""]:
            ways_down.setdefault(head, set()).update(map(tuple, steps))
    rules = with_stand_ins(build(grammar, facts, terms, tied=True), _settled)
    return Conversion(rules, _approximations(grammar, rules, {LOOSE: loose, USED_TWICE: copiers}), ways_down)


def _approximations(
    grammar: core.Grammar, rules: Grammar, inexact: Mapping[str, Iterable[str]]
) -> tuple[Approximation, ...]:
    used = {rule.function for rule in rules.rules}
    widened = [(f.name, f.approximation) for f in grammar.functions if f.approximation and f.name in used]
    causes = [(function, reason) for reason, functions in inexact.items() for function in functions]
    return tuple(Approximation(*cause) for cause in [*causes, *widened])
