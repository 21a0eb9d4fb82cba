"""Which features and values make a difference to the language, for the hybrid.

A feature of a category matters only if a rule that uses the category asks about it, and only as far as the
category's own rules tell its values apart.
"""

from collections.abc import Iterable, Iterator
from functools import reduce

from ...grammars.regulus import Grammar, Phrase
from ...grammars.rewriting import Feature, Occurrences, everything, occurrences, restricted
from ...support.graphs import reachable

Partition = frozenset[int]
"""Masks of values that do not overlap."""


def without_idle_features(grammar: Grammar) -> tuple[Grammar, dict[Feature, Partition]]:
    """The grammar with only the features that matter, and the classes of values of each."""
    asked = _asked(grammar)
    grammar = restricted(grammar, lambda category, feature: (category, feature) in asked)
    classes = value_classes(grammar)
    return restricted(grammar, lambda category, feature: len(classes[category, feature]) > 1), classes


def shapes(grammar: Grammar) -> Iterator[tuple[Phrase, list[Phrase]]]:
    """The mother and daughters of each rule. Those of the lexicon come only once each."""
    lexical = set()
    for rule in grammar.rules:
        if daughters := [symbol for symbol in rule.body if type(symbol) is Phrase]:
            yield rule.head, daughters
        elif rule.head not in lexical:
            lexical.add(rule.head)
            yield rule.head, daughters


def _asked(grammar: Grammar) -> set[Feature]:
    asked: list[Feature] = []
    passed: dict[Feature, list[Feature]] = {}
    full = everything(grammar)
    for mother, daughters in shapes(grammar):
        for daughter in daughters:
            for feature, values, _ in daughter.constraints:
                if values != full[feature]:
                    asked.append((daughter.category, feature))
        for variable in occurrences(mother, daughters).values():
            if len(variable.daughters) > 1:
                asked += variable.daughters
            for feature_of_mother in variable.mother:
                passed.setdefault(feature_of_mother, []).extend(variable.daughters)
    return set(reachable(passed, asked))


def refined(partition: Partition, masks: Iterable[int]) -> Partition:
    """The classes, cut so that each is inside or outside every mask."""
    for mask in masks:
        if mask not in partition:
            partition = frozenset([part for old in partition for part in (old & mask, old & ~mask) if part])
    return partition


def value_classes(grammar: Grammar) -> dict[Feature, Partition]:
    """Values are in one class if a phrase that can have one of them can have any other instead."""
    masks: dict[Feature, set[int]] = {}
    mothers: dict[Feature, dict[tuple[Feature, int], None]] = {}
    for mother, daughters in shapes(grammar):
        for name, values, _ in mother.constraints:
            masks.setdefault((mother.category, name), set()).add(values)
        for values, of_mother, of_daughters in occurrences(mother, daughters).values():
            for feature in of_mother:
                if len(of_mother) > 1:
                    masks[feature].update(values & 1 << bit for bit in range(values.bit_length()))
                for daughter in of_daughters:
                    mothers.setdefault(daughter, {})[feature, values] = None
    classes = {
        (name, feature): refined(
            frozenset([grammar.features[feature].everything]), masks.get((name, feature), ())
        )
        for name, category in grammar.categories.items()
        for feature in category.features
    }
    waiting = dict.fromkeys(classes)
    while waiting:
        daughter, _ = waiting.popitem()
        for feature, values in mothers.get(daughter, ()):
            finer = refined(classes[feature], [part & values for part in classes[daughter]])
            if len(finer) > len(classes[feature]):
                classes[feature], waiting[feature] = finer, None
    return classes


def blocks(variable: Occurrences, classes: dict[Feature, Partition]) -> list[int]:
    """The fewest blocks of a variable's values within which at most one daughter tells values apart."""
    partitions = [classes[feature] for feature in variable.daughters]
    ways = [
        reduce(refined, partitions[:spared] + partitions[spared + 1 :], frozenset([variable.values]))
        for spared in range(len(partitions))
    ]
    fewest = min(ways, key=len)
    return sorted(fewest)
