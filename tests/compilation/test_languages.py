"""On random small grammars, M&G and the hybrid keep the language and its meanings, and K&K contains it."""

import random
from itertools import product

import pytest

from cfgs import language, readings
from gf2regulus.compilation.methods import to_cfg
from gf2regulus.compilation.transforms.useless import remove_useless
from gf2regulus.grammars.cfg import Cfg, Nonterminal, Production
from gf2regulus.grammars.regulus import Category, Constraint, Grammar, Phrase, Rule, SemVariable, Space

TWO, THREE = Space("two", (("y", "n"),)), Space("three", ((1, 2, 3),))
FEATURES = {"f": TWO, "g": TWO, "h": THREE, "k": THREE}


def random_grammar(seed, *, marked=False):
    """Empty rules, cycles, value sets and repeated variables all occur. A marked grammar is unambiguous."""
    dice = random.Random(seed)
    names = ["s", "p", "q", "r"]
    categories = {n: Category(tuple(dice.sample(sorted(FEATURES), dice.randint(1, 3))), "sem") for n in names}

    def rule(number, head, daughters):
        ranges = [dice.choice([3, 3, 3, 1]), 3, dice.choice([7, 7, 3, 6]), 7]

        def phrase(name, sem, fixed):
            constraints = []
            for feature in categories[name].features:
                space, luck = FEATURES[feature], dice.random()
                if luck < fixed:
                    constraints.append(Constraint(feature, dice.randint(1, space.everything)))
                elif luck < 0.85:
                    variable = dice.choice([0, 0, 1]) + 2 * (space is THREE)
                    constraints.append(Constraint(feature, ranges[variable], variable))
            return Phrase(name, tuple(constraints), sem)

        body = [phrase(name, place, 0.2) for place, name in enumerate(daughters)]
        if marked:
            body.insert(0, f"w{number}")
        elif dice.random() < (0.3 if daughters else 0.85):
            body.insert(dice.randint(0, len(body)), dice.choice("abcd"))
        sem = (f"r{number}", *map(SemVariable, range(len(daughters))))
        return Rule(phrase(head, None, 0.2 if daughters else 0.7), tuple(body), sem)

    shapes = [(name, []) for name in names[1:] for _ in range(dice.randint(1, 3))]
    for head in ["s", "s", *dice.choices(names[:3], k=3)]:
        shapes.append((head, dice.choices(names[1:], k=dice.choice([1, 2, 2, 3, 4]))))
    rules = tuple(rule(number, *shape) for number, shape in enumerate(shapes))
    return Grammar("random", FEATURES, categories, ("s", "p")[: dice.choice([1, 1, 2])], rules)


def multiplied_out(grammar):
    """The plain meaning of a unification grammar: a production for every choice of values."""

    def bits(mask):
        return [bit for bit in range(3) if mask >> bit & 1]

    found = [Production("top", (Nonterminal(top, 0),), SemVariable(0)) for top in grammar.tops]
    for rule in grammar.rules:
        phrases = [rule.head, *rule.daughters]
        ranges = {c.variable: c.values for p in phrases for c in p.constraints if c.variable is not None}
        for choice in product(*map(bits, ranges.values())):
            bound = dict(zip(ranges, choice))

            def instances(phrase, bound=bound):
                masks = {f: FEATURES[f].everything for f in grammar.categories[phrase.category].features}
                masks |= {f: mask if v is None else 1 << bound[v] for f, mask, v in phrase.constraints}
                return [f"{phrase.category}{values}" for values in product(*map(bits, masks.values()))]

            rhs = []
            for symbol in rule.body:
                if isinstance(symbol, Phrase):
                    union = "|".join(instances(symbol))
                    found += [
                        Production(f"({union})", (Nonterminal(name, 0),), SemVariable(0))
                        for name in instances(symbol)
                    ]
                    symbol = Nonterminal(f"({union})", symbol.sem)
                rhs.append(symbol)
            for lhs in (*instances(rule.head), rule.head.category):
                found.append(Production(lhs, tuple(rhs), rule.sem))
    return remove_useless(Cfg("top", tuple(dict.fromkeys(found))))


@pytest.mark.parametrize("seed", range(60))
def test_the_language_is_kept_or_contained(seed):
    grammar = random_grammar(seed)
    expected = language(multiplied_out(grammar), 3)
    assert language(to_cfg(grammar, "hybrid"), 3) == expected
    assert language(to_cfg(grammar, "mg"), 3) == expected
    assert language(to_cfg(grammar, "kk"), 3) >= expected


@pytest.mark.parametrize("seed", range(20))
def test_ignoring_a_feature_only_widens(seed):
    grammar = random_grammar(seed)
    wider = language(to_cfg(grammar, "hybrid", ignore_features=["f", "h"]), 3)
    assert wider >= language(multiplied_out(grammar), 3)
    assert wider == language(to_cfg(grammar, "mg", ignore_features=["f", "h"]), 3)


@pytest.mark.parametrize("seed", range(20))
def test_meanings_are_kept(seed):
    grammar = random_grammar(seed, marked=True)
    expected = readings(multiplied_out(grammar), 5)
    assert readings(to_cfg(grammar, "hybrid", semantics=True), 5) == expected
    assert readings(to_cfg(grammar, "mg", semantics=True), 5) == expected
    assert readings(to_cfg(grammar, "kk", semantics=True), 5).items() >= expected.items()
    assert language(to_cfg(grammar, "hybrid"), 5) == set(expected)
