"""Grammars with one root and with fewer features."""

from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from functools import cache

from ...graphs import reachable
from ...regulus.grammar import Category, Grammar, Phrase, Rule, SemVariable

_ROOT = "root"


def rooted(grammar: Grammar) -> Grammar:
    """The grammar with one top category, which has no features, and only the rules that it reaches."""
    categories, rules, (root, *others) = dict(grammar.categories), grammar.rules, grammar.tops
    if others or categories[root].features:
        root = unused_name(_ROOT, categories.__contains__)
        categories[root] = Category((), "sem")
        rules = (*(Rule(Phrase(root), (Phrase(top, (), 0),), SemVariable(0)) for top in grammar.tops), *rules)
    reached = set(reachable(daughter_graph(rules), [root]))
    categories = {name: category for name, category in categories.items() if name in reached}
    kept = tuple(rule for rule in rules if rule.head.category in reached)
    return replace(grammar, categories=categories, tops=(root,), rules=kept)


def daughter_graph(rules: tuple[Rule, ...]) -> dict[str, dict[str, None]]:
    graph: dict[str, dict[str, None]] = {}
    for rule in rules:
        daughters = graph.setdefault(rule.head.category, {})
        for symbol in rule.body:
            if type(symbol) is Phrase:
                daughters[symbol.category] = None
    return graph


def unused_name(name: str, taken: Callable[[str], bool]) -> str:
    while taken(name):
        name += "_"
    return name


def restricted(grammar: Grammar, keeps: Callable[[str, str], bool]) -> Grammar:
    """The grammar with only the features of a category that `keeps` says.

    A variable that then joins nothing, or that has a single value, is written as its values.
    """
    categories = {
        name: replace(category, features=tuple(f for f in category.features if keeps(name, f)))
        for name, category in grammar.categories.items()
    }
    everything = {feature: space.everything for feature, space in grammar.features.items()}

    @cache
    def shortened(phrase: Phrase) -> Phrase:
        kept = categories[phrase.category].features
        return Phrase(
            phrase.category, tuple([c for c in phrase.constraints if c.feature in kept]), phrase.sem
        )

    @cache
    def variables(phrase: Phrase) -> list[int]:
        return [c.variable for c in phrase.constraints if c.variable is not None and c.values.bit_count() > 1]

    @cache
    def settled(phrase: Phrase, joining: tuple[int, ...]) -> Phrase:
        constraints = [c if c.variable in joining else c._replace(variable=None) for c in phrase.constraints]
        kept = [c for c in constraints if c.variable is not None or c.values != everything[c.feature]]
        return Phrase(phrase.category, tuple(kept), phrase.sem)

    def rule_of(rule: Rule) -> Rule:
        head = shortened(rule.head)
        body = [shortened(symbol) if type(symbol) is Phrase else symbol for symbol in rule.body]
        found = [v for symbol in (head, *body) if type(symbol) is Phrase for v in variables(symbol)]
        joining = tuple([v for v, count in Counter(found).items() if count > 1]) if found else ()
        symbols = [settled(symbol, joining) if type(symbol) is Phrase else symbol for symbol in body]
        return Rule(settled(head, joining), tuple(symbols), rule.sem)

    return replace(grammar, categories=categories, rules=tuple(map(rule_of, grammar.rules)))
