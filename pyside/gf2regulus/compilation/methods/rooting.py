"""Grammars with one root."""

from dataclasses import replace

from ...grammars.names import unused
from ...grammars.regulus import Category, Grammar, Phrase, Rule, SemVariable
from ...grammars.rewriting import daughter_graph
from ...support.graphs import reachable

_ROOT = "root"


def rooted(grammar: Grammar) -> Grammar:
    """The grammar with one top category, which has no features, and only the rules that it reaches."""
    categories, rules, (root, *others) = dict(grammar.categories), grammar.rules, grammar.tops
    if others or categories[root].features:
        root = unused(_ROOT, categories)
        categories[root] = Category((), "sem")
        rules = (*(Rule(Phrase(root), (Phrase(top, (), 0),), SemVariable(0)) for top in grammar.tops), *rules)
    reached = set(reachable(daughter_graph(rules), [root]))
    categories = {name: category for name, category in categories.items() if name in reached}
    kept = tuple(rule for rule in rules if rule.head.category in reached)
    return replace(grammar, categories=categories, tops=(root,), rules=kept)
