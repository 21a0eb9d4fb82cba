"""The three steps of the paper in order: core terms in, an unspelled Regulus grammar out."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass

from ..engine import Session
from ..grammars import core
from ..grammars.regulus import Grammar, Rule
from ..support import activity
from ..support.errors import LimitError
from .building import build
from .exactness import USED_TWICE, Approximation, using_an_argument_twice
from .facts import serialise
from .passes.silence import settle_silence
from .passes.simplify import simplify


@dataclass(frozen=True, slots=True)
class Conversion:
    """`parsing_grammar` has the language of `grammar`, and keeps the silent categories and `choices` with
    which views can be merged exactly. `approximations` make that language larger than GF's."""

    grammar: Grammar
    parsing_grammar: Grammar
    approximations: tuple[Approximation, ...]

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


def convert(grammar: core.Grammar) -> Conversion:
    activity.step("serialising")
    facts = serialise(grammar)
    activity.step("reducing")
    with Session("reduction/regulus_terms") as session:
        answer = session.ask("convert", facts=facts.text)
    for_parsing = simplify(build(grammar, facts, answer))
    activity.step("simplifying")
    rules = simplify(settle_silence(for_parsing))
    used = {rule.function for rule in rules.rules}
    approximations = [Approximation(function, USED_TWICE) for function in using_an_argument_twice(rules)]
    approximations += [
        Approximation(f.name, f.approximation)
        for f in grammar.functions
        if f.approximation and f.name in used
    ]
    return Conversion(rules, for_parsing, tuple(approximations))
