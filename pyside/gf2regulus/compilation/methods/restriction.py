"""Grammars with one root and with fewer features."""

from collections.abc import Callable, Container
from dataclasses import replace
from functools import cache
from itertools import chain, count

from ...grammars.regulus import Category, Grammar, Phrase, Rule, SemVariable
from ...support.graphs import reachable

_ROOT = "root"


def rooted(grammar: Grammar) -> Grammar:
    """The grammar with one top category, which has no features, and only the rules that it reaches."""
    categories, rules, (root, *others) = dict(grammar.categories), grammar.rules, grammar.tops
    if others or categories[root].features:
        root = unused_name(_ROOT, categories)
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


def unused_name(wish: str, taken: Container[str]) -> str:
    return next(name for name in chain([wish], (f"{wish}_{n}" for n in count(2))) if name not in taken)


def restricted(grammar: Grammar, keeps: Callable[[str, str], bool]) -> Grammar:
    """The grammar with only the features of a category that `keeps` says."""
    narrower = {}
    for name, category in grammar.categories.items():
        if (kept := tuple(f for f in category.features if keeps(name, f))) != category.features:
            narrower[name] = replace(category, features=kept)
    if not narrower:
        return grammar

    @cache
    def shortened(phrase: Phrase) -> Phrase:
        kept = narrower[phrase.category].features
        return phrase._replace(constraints=tuple([c for c in phrase.constraints if c.feature in kept]))

    def rule_of(rule: Rule) -> Rule:
        if rule.head.category not in narrower and narrower.keys().isdisjoint(d[0] for d in rule.daughters):
            return rule
        head = shortened(rule.head) if rule.head.category in narrower else rule.head
        body = [shortened(s) if type(s) is Phrase and s.category in narrower else s for s in rule.body]
        return Rule(head, tuple(body), rule.sem)

    categories = {**grammar.categories, **narrower}
    return replace(grammar, categories=categories, rules=tuple(map(rule_of, grammar.rules)))
