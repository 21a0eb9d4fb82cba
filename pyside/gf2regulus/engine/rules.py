"""Regulus rules as the facts that `prolog/grammars/rules.pl` reads."""

from collections.abc import Callable, Iterator

from ..grammars.regulus import Grammar, Phrase, Rule, Symbol
from .terms import Term, Variable


def rule_fact(grammar: Grammar, number: int, rule: Rule, terminal: Callable[[Symbol], Term]) -> Term:
    """`stated_rule(Number, Head, Body, Sets)`, in which `terminal` gives each symbol that is no phrase.

    A phrase is `c(Category, f(Value, ...))`, with the category's features in their order. A value is a
    variable, and `Sets` lists `s(Variable, Size, Mask)` for each that is constrained or shared.
    """
    sets: dict[object, Term] = {}
    variables: dict[object, Variable] = {}

    def values(place: int, phrase: Phrase) -> Iterator[Variable]:
        constraints = {constraint.feature: constraint for constraint in phrase.constraints}
        for feature in grammar.categories[phrase.category].features:
            constraint = constraints.get(feature)
            key = (place, feature) if not constraint or constraint.variable is None else constraint.variable
            variable = variables.setdefault(key, Variable(len(variables)))
            if constraint:
                sets[key] = (
                    "s",
                    variable,
                    grammar.features[feature].everything.bit_length(),
                    constraint.values,
                )
            yield variable

    def stated(place: int, symbol: Symbol) -> Term:
        if not isinstance(symbol, Phrase):
            return terminal(symbol)
        found = tuple(values(place, symbol))
        return ("c", symbol.category, ("f", *found) if found else "f")

    head, *body = (stated(place, symbol) for place, symbol in enumerate((rule.head, *rule.body)))
    return ("stated_rule", number, head, body, list(sets.values()))
