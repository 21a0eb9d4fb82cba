"""Asks `prolog/passes/nullable.pl` for the nullable phrases of a grammar, and for its unit closure."""

from collections.abc import Iterable, Sequence
from typing import Any

from ...engine import Session, Term
from ...engine.rules import rule_fact
from ...grammars.regulus import Constraint, Grammar, Phrase, Rule
from ...grammars.rewriting import Everything, daughter_graph, everything, tidy
from ...support.errors import LimitError
from ...support.graphs import components
from .joining import joined


def nullable_phrases(grammar: Grammar, rules: Iterable[Rule]) -> list[Rule]:
    """Rules without a body or a meaning, for the phrases that `rules`, which have no words, make empty."""
    rules = list(rules)
    return _ask(grammar, rules, "nullable_phrases", components(daughter_graph(rules)))


def unit_closure(
    grammar: Grammar, units: Iterable[Rule], entries: Sequence[str], most: int | None = None
) -> list[Rule]:
    """Unit rules without a meaning, for wherever one or more of `units` lead from the `entries`."""
    return _ask(grammar, units, "unit_closure", list(entries), "inf" if most is None else most)


def projected(empty: Iterable[Rule], name: str, features: Sequence[str], full: Everything) -> list[Rule]:
    """Few rules for the category `name` that allow `features` just what the heads of `empty` do."""
    heads = dict.fromkeys(tuple(c for c in rule.head.constraints if c.feature in features) for rule in empty)
    return joined((tidy(Rule(Phrase(name, head), ()), full) for head in heads), full)


def _ask(grammar: Grammar, rules: Iterable[Rule], predicate: str, *arguments: Term) -> list[Rule]:
    facts = [rule_fact(grammar, number, rule, str) for number, rule in enumerate(rules)]
    with Session("passes/nullable") as session:
        answer = session.ask(predicate, *arguments, facts=facts)
    if answer == "too_many":
        raise LimitError("a unit cycle has too many ways through it")
    full = everything(grammar)
    return [_rule(grammar, phrases, full) for phrases in answer]


def _rule(grammar: Grammar, phrases: list[Any], full: Everything) -> Rule:
    head, *body = (
        Phrase(
            category,
            tuple(
                Constraint(feature, mask or full[feature], variable)
                for feature, (mask, variable) in zip(grammar.categories[category].features, values)
            ),
        )
        for category, values in phrases
    )
    return tidy(Rule(head, tuple(body)), full)
