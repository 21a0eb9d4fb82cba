"""Replace each silent daughter by the values that its trees have. The language is unchanged.

A silent category has a rule for each function, and so as many derivations as there are trees. All that a
sentence needs of it is which combinations of features occur.
"""

from dataclasses import replace

from ...grammars.names import unused
from ...grammars.regulus import UNKNOWN, Category, Grammar, Phrase, Rule
from ...grammars.rewriting import by_head, daughter_graph, everything, substituted, with_rules
from ...support.graphs import reachable
from .nullable import nullable_phrases, projected


def settle_silence(grammar: Grammar) -> Grammar:
    """The result has no silent category and no `choices`."""
    silent = {name for name, category in grammar.categories.items() if category.silent}
    full = everything(grammar)
    found: dict[str, list[Rule]] = {}
    if silent:
        below = by_head(grammar.rules)
        needed = reachable(daughter_graph(grammar.rules), sorted(silent))
        distinct = {(rule.head, rule.body): rule for name in needed for rule in below.get(name, ())}
        found = by_head(nullable_phrases(grammar, distinct.values()))
    categories = dict(grammar.categories)
    names: dict[tuple[str, tuple[str, ...]], str] = {}
    added: list[Rule] = []

    def settled(phrase: Phrase) -> Phrase:
        """A daughter with just the features that this use constrains."""
        features = tuple(constraint.feature for constraint in phrase.constraints)
        if (key := (phrase.category, features)) not in names:
            name = names[key] = unused(phrase.category, categories)
            categories[name] = Category(features, helper=True)
            added.extend(projected(found.get(phrase.category, ()), name, features, full))
        return Phrase(names[key], phrase.constraints)

    rules = []
    for rule in grammar.rules:
        if rule.head.category in silent:
            continue
        if unseen := {
            s.sem: UNKNOWN
            for s in rule.body
            if type(s) is Phrase and s.category in silent and s.sem is not None
        }:
            body = tuple(settled(s) if type(s) is Phrase and s.category in silent else s for s in rule.body)
            rule = rule._replace(body=body, sem=rule.sem and substituted(rule.sem, unseen))
        rules.append(rule._replace(choices=()) if rule.choices else rule)
    return with_rules(replace(grammar, categories=categories), [*rules, *added])
