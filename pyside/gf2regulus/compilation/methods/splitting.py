"""Cutting long rules, so that the instances of independent variables add up and do not multiply."""

from dataclasses import replace
from math import prod

from ...grammars.names import unused
from ...grammars.regulus import Category, Constraint, Grammar, Phrase, Rule, Symbol
from ...support import activity

COPY = "\n"  # parts the name of a helper's feature from a number; no feature of a grammar has it


def split_rules(grammar: Grammar) -> Grammar:
    """Give a helper category to a run of daughters that has a variable to itself. Meanings are not kept."""
    splitter = _Splitter(grammar)
    for rule in grammar.rules:
        splitter.add(rule)
    if not splitter.helpers:
        return grammar
    return replace(
        grammar, features=splitter.features, categories=splitter.categories, rules=tuple(splitter.rules)
    )


class _Splitter:
    def __init__(self, grammar: Grammar) -> None:
        self.features = dict(grammar.features)
        self.categories = dict(grammar.categories)
        self.rules: list[Rule] = []
        self.helpers: dict[tuple[object, ...], str] = {}

    def add(self, rule: Rule) -> None:
        while run := _best_run(rule):
            activity.check()
            before, after = rule.body[: run.start], rule.body[run.stop :]
            outside = {c.variable for c in _constraints((rule.head, *before, *after))}
            helper = self.helper(rule.head.category, rule.body[run.start : run.stop], outside)
            rule = Rule(rule.head, (*before, helper, *after))
        self.rules.append(rule)

    def helper(self, mother: str, run: tuple[Symbol, ...], outside: set[int | None]) -> Phrase:
        """A phrase that derives the run, with a feature for each variable that is used outside it too."""
        inside = {c.variable: c for c in _constraints(run)}
        numbers = {variable: number for number, variable in enumerate(inside)}
        shared = []
        for variable, (feature, values, _) in inside.items():
            if variable in outside:
                name = f"{feature.partition(COPY)[0]}{COPY}{numbers[variable]}"
                self.features[name] = self.features[feature]
                shared.append(Constraint(name, values, variable))

        def renumbered(constraints: tuple[Constraint, ...]) -> tuple[Constraint, ...]:
            return tuple([Constraint(c.feature, c.values, numbers.get(c.variable)) for c in constraints])

        body = tuple([Phrase(s.category, renumbered(s.constraints)) if type(s) is Phrase else s for s in run])
        key = (own := renumbered(tuple(shared)), body)
        if key not in self.helpers:
            name = unused(f"{mother}_p{len(self.helpers) + 1}", self.categories)
            self.helpers[key] = name
            self.categories[name] = Category(tuple(constraint.feature for constraint in shared))
            self.rules.append(Rule(Phrase(name, own), body))
        return Phrase(self.helpers[key], tuple(shared))


def _constraints(symbols: tuple[Symbol, ...]) -> list[Constraint]:
    """Those that have a variable."""
    return [
        c
        for symbol in symbols
        if type(symbol) is Phrase
        for c in symbol.constraints
        if c.variable is not None
    ]


def _best_run(rule: Rule) -> range | None:
    """Of the runs from the first to the last daughter with some variable, the one with the fewest instances.

    A run that has all the rule's variables gains nothing.
    """
    if len(rule.body) < 3:
        return None
    standing = [{c.variable: c.values.bit_count() for c in _constraints((symbol,))} for symbol in rule.body]
    runs: dict[int | None, range] = {}
    for place, variables in enumerate(standing):
        for variable in variables:
            runs[variable] = range(runs[variable].start if variable in runs else place, place + 1)

    def instances(run: range) -> int:
        return prod({variable: size for place in run for variable, size in standing[place].items()}.values())

    passed = {c.variable for c in rule.head.constraints}
    own = dict.fromkeys(run for variable, run in runs.items() if len(run) > 1 and variable not in passed)
    best = min(own, key=instances, default=None)
    return best if best and instances(best) < instances(range(len(standing))) else None
