"""The three steps of the paper in order: core terms in, an unspelled Regulus grammar out."""

from collections import Counter
from collections.abc import Iterable, Mapping
from typing import Any

from ..engine import Session
from ..grammars import core
from ..grammars.regulus import Grammar, Rule
from ..support import activity
from ..support.errors import LimitError
from .building import build
from .exactness import LOOSE, USED_TWICE, Approximation, using_an_argument_twice
from .facts import Facts, serialise
from .models import Models
from .passes.lexicon import with_stand_ins
from .passes.silence import settle_silence
from .passes.simplify import simplify
from .result import Conversion

_FIELDS = 2  # their place in Prolog's answer


def costliest(rules: Iterable[Rule], count: int) -> list[tuple[str, int]]:
    """The functions with the most rules. A shared helper counts for the first function that calls it."""
    return Counter(rule.function for rule in rules if rule.function).most_common(count)


def check_size(grammar: Grammar, max_rules: int | None) -> None:
    if max_rules is not None and len(grammar.rules) > max_rules:
        names = ", ".join(f"{function} ({count})" for function, count in costliest(grammar.rules, 5))
        raise LimitError(
            f"{len(grammar.rules)} rules, over the limit of {max_rules}; the costliest functions: {names}"
        )


def _reduced(models: Models, module: str, *arguments: str) -> tuple[Facts, Any]:
    activity.step("serialising")
    facts = serialise(models.grammar)
    activity.step("reducing")
    with Session(module) as session:
        return facts, session.ask("convert", *arguments, facts=facts.text)


def for_parsing(grammar: core.Grammar) -> Conversion:
    """The paper's rules, with the silent categories and `choices` by which a parser merges views exactly."""
    models = Models(grammar)
    while True:
        facts, plain = _reduced(models, "reduction/regulus_terms")
        if not models.corrected(plain[_FIELDS]):
            return _for_parsing(models, facts, plain)


def _for_parsing(models: Models, facts: Facts, plain: list[Any]) -> Conversion:
    return Conversion(build(models.grammar, facts, plain, tied=False), models.followers, (), {})


def _settled(rules: Grammar) -> Grammar:
    return with_stand_ins(rules, lambda grammar: simplify(settle_silence(grammar)))


def untied(grammar: core.Grammar, paper: Conversion) -> Conversion:
    """The paper's conversion, from the rules `for_parsing`."""
    rules = _settled(paper.grammar)
    inexact = _approximations(grammar, rules, {USED_TWICE: using_an_argument_twice(rules)})
    return Conversion(rules, paper.followers, inexact, {})


def tied(grammar: core.Grammar, is_parsed: bool) -> tuple[Conversion | None, Conversion | None]:
    """The conversion with ties, unless even the fewest classes take too long to find.

    Then, or if the grammar `is_parsed` too, the rules `for_parsing` follow. They cost far less here.
    """
    models = Models(grammar)
    while True:
        facts, (answer, plain) = _reduced(models, "ties/ties", "both" if is_parsed else "tied")
        fields = [field for terms in (answer, plain) if terms for field in terms[_FIELDS]]
        if not models.corrected(fields, answer[-1] if answer else ()):
            break
    paper = _for_parsing(models, facts, plain) if plain else None
    if not answer:
        return None, paper
    *terms, ways, loose, copiers, _ = answer
    ways_down: dict[str, set[tuple[str, int]]] = {}
    for heads, steps in ways:
        for head in heads or [""]:
            ways_down.setdefault(head, set()).update(map(tuple, steps))
    rules = _settled(build(models.grammar, facts, terms, tied=True))
    inexact = _approximations(grammar, rules, {LOOSE: loose, USED_TWICE: copiers})
    return Conversion(rules, models.followers, inexact, ways_down), paper


def _approximations(
    grammar: core.Grammar, rules: Grammar, inexact: Mapping[str, Iterable[str]]
) -> tuple[Approximation, ...]:
    used = {rule.function for rule in rules.rules}
    widened = [(f.name, f.approximation) for f in grammar.functions if f.approximation and f.name in used]
    causes = [(function, reason) for reason, functions in inexact.items() for function in functions]
    return tuple(Approximation(*cause) for cause in [*causes, *widened])
