"""Drop the features and meanings that say nothing. The language is unchanged."""

from collections.abc import Container
from dataclasses import replace

from ...grammars.regulus import UNKNOWN, Grammar, Rule
from ...grammars.rewriting import (
    Everything,
    Feature,
    everything,
    occurrences,
    restricted,
    substituted,
    tidy,
    with_phrases,
    with_rules,
)
from ...support.graphs import grouped, reachable


def _busy(grammar: Grammar, full: Everything) -> set[Feature]:
    """The features that some rule of the category constrains, and some use of it too."""
    given: set[Feature] = set()
    asked: set[Feature] = set()
    links: set[tuple[tuple[Feature, ...], tuple[Feature, ...]]] = set()
    for rule in grammar.rules:
        for side, phrases in ((given, [rule.head]), (asked, rule.daughters)):
            side.update((p.category, f) for p in phrases for f, mask, _ in p.constraints if mask != full[f])
        shared = occurrences(rule.head, rule.daughters).values()
        links.update((tuple(above), tuple(below)) for _, above, below in shared)

    upwards = grouped((low, high) for above, below in links for high in above for low in below)
    downwards = grouped((high, low) for above, below in links for high in above for low in below)
    given.update(feature for above, _ in links if len(above) > 1 for feature in above)
    given = set(reachable(upwards, given))
    for _, below in links:
        if len(agreeing := [feature for feature in below if feature in given]) > 1:
            asked.update(agreeing)
    return given.intersection(reachable(downwards, asked))


def drop_idle_features(grammar: Grammar) -> Grammar:
    full = everything(grammar)
    busy = _busy(grammar, full)
    lean = restricted(grammar, lambda category, feature: (category, feature) in busy)
    rules = (new if new is old else tidy(new, full) for old, new in zip(grammar.rules, lean.rules))
    return with_rules(lean, rules)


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
    rule = with_phrases(rule, lambda phrase: phrase._replace(sem=None) if phrase.sem in lost else phrase)
    sem = None if rule.head.category in idle or rule.sem is None else substituted(rule.sem, lost)
    return rule._replace(sem=sem)
