"""Drop the features and meanings that say nothing. The language is unchanged."""

from collections import defaultdict
from collections.abc import Container
from dataclasses import replace

from ...grammars.regulus import UNKNOWN, Constraint, Grammar, Phrase, Rule, Symbol
from ...grammars.rewriting import Everything, everything, substituted, tidy, with_constraints, with_rules
from ...support.graphs import reachable

Site = tuple[str, str]
"""A category and one of its features."""


def _busy(grammar: Grammar, full: Everything) -> set[Site]:
    """The sites that some rule of the category constrains, and some use of it too."""
    given: set[Site] = set()
    asked: set[Site] = set()
    links: set[tuple[tuple[Site, ...], tuple[Site, ...]]] = set()
    for rule in grammar.rules:
        shared: dict[int, tuple[list[Site], list[Site]]] = {}
        for side, phrases in enumerate(([rule.head], rule.daughters)):
            for category, constraints, _ in phrases:
                for feature, values, variable in constraints:
                    if values != full[feature]:
                        (asked if side else given).add((category, feature))
                    if variable is not None:
                        shared.setdefault(variable, ([], []))[side].append((category, feature))
        links.update((tuple(above), tuple(below)) for above, below in shared.values())

    upwards: dict[Site, list[Site]] = defaultdict(list)
    downwards: dict[Site, list[Site]] = defaultdict(list)
    for above, below in links:
        if len(above) > 1:
            given.update(above)
        for site in below:
            upwards[site].extend(above)
        for site in above:
            downwards[site].extend(below)
    given = set(reachable(upwards, given))
    for _, below in links:
        if len(agreeing := [site for site in below if site in given]) > 1:
            asked.update(agreeing)
    return given.intersection(reachable(downwards, asked))


def drop_idle_features(grammar: Grammar) -> Grammar:
    full = everything(grammar)
    busy = _busy(grammar, full)
    trimmed = {
        name: replace(category, features=kept)
        for name, category in grammar.categories.items()
        if (kept := tuple(f for f in category.features if (name, f) in busy)) != category.features
    }

    def lean(phrase: Phrase) -> list[Constraint]:
        return [c for c in phrase.constraints if (phrase.category, c.feature) in busy]

    def rewritten(rule: Rule) -> Rule:
        if rule.head.category not in trimmed and not any(d.category in trimmed for d in rule.daughters):
            return rule
        return tidy(with_constraints(rule, lean), full)

    return with_rules(
        replace(grammar, categories={**grammar.categories, **trimmed}), map(rewritten, grammar.rules)
    )


def drop_idle_meanings(grammar: Grammar) -> Grammar:
    """Take `sem` off the helpers in which it is always unknown."""
    while True:
        telling = {rule.head.category for rule in grammar.rules if rule.sem not in (None, UNKNOWN)}
        idle = {
            name: replace(category, meaning=None)
            for name, category in grammar.categories.items()
            if category.helper and category.meaning and name not in telling
        }
        if not idle:
            return grammar
        rules = tuple(_without_meanings(rule, idle) for rule in grammar.rules)
        grammar = replace(grammar, categories={**grammar.categories, **idle}, rules=rules)


def _without_meanings(rule: Rule, idle: Container[str]) -> Rule:
    lost = {d.sem: UNKNOWN for d in rule.daughters if d.category in idle and d.sem is not None}
    if not lost and rule.head.category not in idle:
        return rule
    body: list[Symbol] = [
        s._replace(sem=None) if type(s) is Phrase and s.sem in lost else s for s in rule.body
    ]
    sem = None if rule.head.category in idle or rule.sem is None else substituted(rule.sem, lost)
    return rule._replace(body=tuple(body), sem=sem)
