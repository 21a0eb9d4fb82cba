"""Agreement without spurious ambiguity, where a daughter's own rules say what values it allows.

If two daughters both allow several values of a variable, a production for each value derives one phrase
several times. Sorting the rules of one daughter by the sets that they allow avoids that: each derivation then
belongs to one group, and the other daughter gets that group's whole set.
"""

from dataclasses import replace

from ...grammars.names import unused
from ...grammars.regulus import Constraint, Grammar, Phrase, Rule
from ...grammars.rewriting import Feature, by_head, occurrences, with_constraints
from ...support.graphs import productive
from .naming import suffix
from .relevance import shapes
from .rooting import rooted

_MOST_COPIES = 64  # of one rule

_Groups = dict[tuple[int, ...], str]
"""For the sets of values that some features have, the category of the rules that give them those."""


def group_rules(grammar: Grammar) -> Grammar:
    """The same derivations, with fewer variables between daughters."""
    grouper = _Grouper(grammar)
    rules = [copy for rule in grouper.rules for copy in grouper.copies(rule, _MOST_COPIES)]
    if len(grouper.categories) == len(grammar.categories):
        return grammar
    return rooted(replace(grammar, categories=grouper.categories, rules=tuple(rules)))


def _vague(grammar: Grammar) -> set[Feature]:
    """The features that some phrase may leave with more than one value.

    A mother's feature is vague if all those that a rule joins it to are, as with productive categories.
    """
    conditions: list[tuple[Feature, list[Feature]]] = []
    for mother, daughters in shapes(grammar):
        found = occurrences(mother, daughters)
        given = {constraint.feature: constraint for constraint in mother.constraints}
        for feature in grammar.categories[mother.category].features:
            _, values, variable = given.get(feature, (feature, 0, None))
            if values.bit_count() != 1:
                sources = [] if variable is None else found[variable].daughters
                conditions.append(((mother.category, feature), sources))
    return set(productive(conditions))


class _Grouper:
    """`rules` grows by those of the new categories while it is gone through."""

    def __init__(self, grammar: Grammar) -> None:
        self.features = grammar.features
        self.categories = dict(grammar.categories)
        self.rules = list(grammar.rules)
        self.vague = _vague(grammar)
        self.passed = {
            (mother.category, constraint.feature)
            for mother, _ in shapes(grammar)
            for constraint in mother.constraints
            if constraint.variable is not None
        }
        self.by_category = by_head(grammar.rules)
        self.known: dict[tuple[str, tuple[str, ...]], _Groups] = {}

    def copies(self, rule: Rule, most: int) -> list[Rule]:
        """Rules that have this one's derivations between them, each once."""
        if len(rule.body) < 2:
            return [rule]
        doubtful = {
            variable
            for variable, where in occurrences(rule.head, rule.daughters).items()
            if len(where.daughters) > 1 and self.vague.issuperset(where.daughters)
        }
        for place, daughter in enumerate(rule.body if doubtful else ()):
            if isinstance(daughter, Phrase):
                own = {
                    c.variable: c
                    for c in daughter.constraints
                    if c.variable in doubtful and (daughter.category, c.feature) not in self.passed
                }
                if own and len(groups := self.groups(daughter.category, list(own.values()))) <= most:
                    narrowed = [
                        _narrowed(rule, place, category, dict(zip(own.values(), masks)))
                        for masks, category in groups.items()
                        if all(mask & constraint.values for mask, constraint in zip(masks, own.values()))
                    ]
                    return [copy for one in narrowed for copy in self.copies(one, most // len(narrowed))]
        return [rule]

    def groups(self, category: str, constraints: list[Constraint]) -> _Groups:
        features = tuple(constraint.feature for constraint in constraints)
        if (category, features) not in self.known:
            groups = self.known[category, features] = {}
            for rule in self.by_category.get(category, ()):
                given = {constraint.feature: constraint.values for constraint in rule.head.constraints}
                masks = tuple([given.get(f) or self.features[f].everything for f in features])
                if masks not in groups:
                    wish = category + suffix([self.features[feature] for feature in features], masks)
                    groups[masks] = name = unused(wish, self.categories, reserved=())
                    self.categories[name] = self.categories[category]
                self.rules.append(rule._replace(head=rule.head._replace(category=groups[masks])))
        return self.known[category, features]


def _narrowed(rule: Rule, place: int, category: str, masks: dict[Constraint, int]) -> Rule:
    """The rule with a group for one daughter, whose constraints in `masks` move to their variables."""
    limits = {constraint.variable: mask for constraint, mask in masks.items()}

    def narrowed(phrase: Phrase) -> list[Constraint]:
        return [c._replace(values=c.values & limits.get(c.variable, -1)) for c in phrase.constraints]

    daughter = rule.body[place]
    assert isinstance(daughter, Phrase)
    group = Phrase(category, tuple([c for c in daughter.constraints if c not in masks]), daughter.sem)
    body = (*rule.body[:place], group, *rule.body[place + 1 :])
    return with_constraints(rule._replace(body=body), narrowed)
