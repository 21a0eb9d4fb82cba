"""Drop the features and meanings that say nothing. The language is unchanged."""

from collections.abc import Container
from dataclasses import replace

from ...grammars.regulus import UNKNOWN, Grammar, Phrase, Rule
from ...grammars.rewriting import Everything, Feature, everything, substituted, with_phrases, with_rules
from ...grammars.skeletons import Skeletons
from ...support.graphs import grouped, reachable

Link = tuple[tuple[Feature, ...], tuple[Feature, ...]]
"""The features of a head and of its daughters that share one variable."""


def _links(skeletons: Skeletons) -> set[Link]:
    shared = [
        tuple([(v, (category, f)) for f, _, v in constraints if v is not None])
        for category, constraints, _ in skeletons.phrases
    ]
    links = set()
    for head, *daughters in {tuple(map(shared.__getitem__, rule)) for rule in skeletons.distinct}:
        above: dict[int, tuple[Feature, ...]] = {}
        below: dict[int, tuple[Feature, ...]] = {}
        for variable, feature in head:
            above[variable] = (*above.get(variable, ()), feature)
        for daughter in daughters:
            for variable, feature in daughter:
                below[variable] = (*below.get(variable, ()), feature)
        links.update([(above.get(variable, ()), below.get(variable, ())) for variable in above | below])
    return links


def _busy(skeletons: Skeletons, full: Everything) -> set[Feature]:
    """The features that some rule of the category constrains, and some use of it too."""

    def constrained(numbers: set[int]) -> set[Feature]:
        phrases = map(skeletons.phrases.__getitem__, numbers)
        return {
            (name, f) for name, constraints, _ in phrases for f, mask, _ in constraints if mask != full[f]
        }

    given = constrained({rule[0] for rule in skeletons.distinct})
    asked = constrained({daughter for rule in skeletons.distinct for daughter in rule[1:]})
    links = _links(skeletons)
    upwards = grouped((low, high) for above, below in links for high in above for low in below)
    downwards = grouped((high, low) for above, below in links for high in above for low in below)
    given.update(feature for above, _ in links if len(above) > 1 for feature in above)
    given = set(reachable(upwards, given))
    for _, below in links:
        if len(below) > 1 and len(agreeing := [feature for feature in below if feature in given]) > 1:
            asked.update(agreeing)
    return given.intersection(reachable(downwards, asked))


def drop_idle_features(grammar: Grammar, skeletons: Skeletons | None = None) -> Grammar:
    """The `skeletons` that an earlier pass has rewritten stand for the grammar's rules."""
    skeletons = skeletons or Skeletons(grammar.rules)
    full = everything(grammar)
    busy = _busy(skeletons, full)
    narrower = {}
    for name, category in grammar.categories.items():
        if (kept := tuple([f for f in category.features if (name, f) in busy])) != category.features:
            narrower[name] = replace(category, features=kept)

    def shortened(phrase: Phrase) -> Phrase:
        name, constraints, sem = phrase
        if name not in narrower:
            return phrase
        return Phrase(name, tuple([c for c in constraints if (name, c.feature) in busy]), sem)

    if narrower:
        skeletons.rewrite_phrases(shortened, full)
    return with_rules(replace(grammar, categories={**grammar.categories, **narrower}), skeletons.rules())


def drop_idle_meanings(grammar: Grammar) -> Grammar:
    """Take `sem` off the helpers in which it is always unknown."""
    while True:
        idle = {name: c for name, c in grammar.categories.items() if c.helper and c.meaning}
        for rule in grammar.rules:
            if rule.head.category in idle and rule.sem not in (None, UNKNOWN):
                del idle[rule.head.category]
        if not idle:
            return grammar
        idle = {name: replace(category, meaning=None) for name, category in idle.items()}
        rules = tuple(_without_meanings(rule, idle) for rule in grammar.rules)
        grammar = replace(grammar, categories={**grammar.categories, **idle}, rules=rules)


def _without_meanings(rule: Rule, idle: Container[str]) -> Rule:
    lost = {
        s.sem: UNKNOWN for s in rule.body if type(s) is Phrase and s.category in idle and s.sem is not None
    }
    if not lost and rule.head.category not in idle:
        return rule
    rule = with_phrases(rule, lambda phrase: phrase._replace(sem=None) if phrase.sem in lost else phrase)
    sem = None if rule.head.category in idle or rule.sem is None else substituted(rule.sem, lost)
    return rule._replace(sem=sem)
