"""Asks `prolog/wordless.pl` what a grammar derives without a word."""

from collections.abc import Iterable, Sequence
from typing import Any

from ..engine import Session, Term
from ..engine.rules import rule_fact
from .grammar import Constraint, Grammar, Phrase, Rule
from .rewriting import Everything, everything, tidy


def wordless(
    grammar: Grammar, empty_rules: Iterable[Rule], steps: Sequence[Rule] = (), entries: Sequence[str] = ()
) -> tuple[list[Rule], list[Rule]]:
    """Rules without a body for what `empty_rules` derive, and unit rules for where the `entries` lead.

    Each of `steps` leads from its head to its first daughter, if its other daughters are empty.
    """
    facts: list[Term] = [("step", number) for number in range(len(steps))]
    facts += [rule_fact(grammar, n, rule, str) for n, rule in enumerate((*steps, *empty_rules))]
    with Session("wordless") as session:
        empties = session.ask("empty_phrases", facts=facts)
        units = session.ask("unit_closure", list(entries)) if entries else []
    full = everything(grammar)
    return [_rule(grammar, [phrase], full) for phrase in empties], [
        _rule(grammar, pair, full) for pair in units
    ]


def _rule(grammar: Grammar, answers: list[Any], full: Everything) -> Rule:
    head, *body = (
        Phrase(
            category,
            tuple(
                Constraint(feature, mask or full[feature], variable)
                for feature, (mask, variable) in zip(grammar.categories[category].features, values)
            ),
        )
        for category, values in answers
    )
    return tidy(Rule(head, tuple(body)), full)
