"""Building rules and putting one into another: what the passes over a Regulus grammar share."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cache
from typing import Any, NamedTuple

from ..support.graphs import grouped, productive, reachable
from .regulus import (
    BELOW,
    FLOAT,
    MERGE,
    STRING,
    UNKNOWN,
    Call,
    Constraint,
    Grammar,
    Phrase,
    Rule,
    Sem,
    SemVariable,
    Slot,
    Symbol,
)

Everything = Mapping[str, int]
"""For each feature, the mask of all its values."""


def everything(grammar: Grammar) -> dict[str, int]:
    return {feature: space.everything for feature, space in grammar.features.items()}


def by_head(rules: Iterable[Rule]) -> dict[str, list[Rule]]:
    return grouped((rule.head.category, rule) for rule in rules)


def daughter_graph(rules: Iterable[Rule]) -> dict[str, dict[str, None]]:
    """The distinct daughters of each category that has a rule."""
    by_category = by_head(rules).items()
    return {name: {d.category: None for rule in own for d in rule.daughters} for name, own in by_category}


def is_lexicalised(rule: Rule) -> bool:
    """Whether the body has a terminal."""
    return any(type(symbol) is not Phrase for symbol in rule.body)


def nullable_categories(grammar: Grammar) -> set[str]:
    """The categories that could be empty if there were no features."""
    rules = (rule for rule in grammar.rules if not is_lexicalised(rule))
    return set(productive([(rule.head.category, [d.category for d in rule.daughters]) for rule in rules]))


Feature = tuple[str, str]
"""A category and one of its features."""


class Occurrences(NamedTuple):
    """Where a variable of a rule stands."""

    values: int
    mother: list[Feature]
    daughters: list[Feature]


def occurrences(mother: Phrase, daughters: Iterable[Phrase]) -> dict[int, Occurrences]:
    found: dict[int, Occurrences] = {}
    for place, phrase in enumerate((mother, *daughters)):
        for feature, values, variable in phrase.constraints:
            if variable is not None:
                own = found.get(variable) or found.setdefault(variable, Occurrences(values, [], []))
                (own.daughters if place else own.mother).append((phrase.category, feature))
    return found


def functions_of(grammar: Grammar, rules: Iterable[Rule]) -> list[str]:
    """The functions that have these rules, or that call the helpers that have them."""
    helpers = {name for name, category in grammar.categories.items() if category.helper}

    def owner(rule: Rule) -> tuple[bool, str]:
        return (True, rule.head.category) if rule.head.category in helpers else (False, rule.function)

    callers = grouped(
        ((True, d.category), owner(r)) for r in grammar.rules for d in r.daughters if d.category in helpers
    )
    return [name for is_helper, name in reachable(callers, map(owner, rules)) if name and not is_helper]


def with_rules(grammar: Grammar, rules: Iterable[Rule]) -> Grammar:
    """The grammar with these rules, and only the categories and features that they use."""
    kept = tuple(rules)
    used = {rule.head.category for rule in kept} | {d.category for rule in kept for d in rule.daughters}
    categories = {name: c for name, c in grammar.categories.items() if name in used or name in grammar.tops}
    named = {feature for category in categories.values() for feature in category.features}
    features = {name: space for name, space in grammar.features.items() if name in named}
    return replace(grammar, features=features, categories=categories, rules=kept)


def with_phrases(rule: Rule, changed: Callable[[Phrase], Phrase]) -> Rule:
    """The rule with its head and then each daughter changed."""
    head = changed(rule.head)
    return rule._replace(head=head, body=tuple([changed(s) if type(s) is Phrase else s for s in rule.body]))


def with_constraints(rule: Rule, constraints: Callable[[Phrase], Iterable[Constraint]]) -> Rule:
    """The rule with other constraints on each of its phrases."""
    return with_phrases(rule, lambda phrase: Phrase(phrase.category, tuple(constraints(phrase)), phrase.sem))


def restricted(grammar: Grammar, keeps: Callable[[str, str], bool]) -> Grammar:
    """Only the features of a category that `keeps` says. Untouched rules are not copied."""
    narrower = {}
    for name, category in grammar.categories.items():
        if (kept := tuple(f for f in category.features if keeps(name, f))) != category.features:
            narrower[name] = replace(category, features=kept)
    if not narrower:
        return grammar

    @cache
    def shortened(phrase: Phrase) -> Phrase:
        kept = [c for c in phrase.constraints if keeps(phrase.category, c.feature)]
        return Phrase(phrase.category, tuple(kept), phrase.sem)

    def rule_of(rule: Rule) -> Rule:
        if rule.head.category not in narrower and narrower.keys().isdisjoint(d[0] for d in rule.daughters):
            return rule
        return with_phrases(rule, shortened)

    categories = {**grammar.categories, **narrower}
    return replace(grammar, categories=categories, rules=tuple(map(rule_of, grammar.rules)))


def tidy(rule: Rule, full: Everything, masks: Mapping[int, int] | None = None) -> Rule:
    """The rule in canonical form, with `masks` in place of those variables' own.

    A variable stays only if it is shared and has a choice of values, and a constraint only if it says
    something. Variables are numbered as they appear.
    """
    symbols = (rule.head, *rule.body)
    uses = Counter([c[2] for symbol in symbols if type(symbol) is Phrase for c in symbol.constraints])
    if not uses:
        return rule
    numbers: dict[int, int] = {}
    tidied: list[Symbol] = []
    for symbol in symbols:
        if type(symbol) is Phrase and symbol.constraints:
            constraints = []
            for feature, values, variable in symbol.constraints:
                if variable is not None:
                    if masks:
                        values = masks.get(variable, values)
                    if uses[variable] > 1 and values & (values - 1):
                        constraints.append(
                            Constraint(feature, values, numbers.setdefault(variable, len(numbers)))
                        )
                        continue
                if values != full[feature]:
                    constraints.append(Constraint(feature, values))
            symbol = Phrase(symbol.category, tuple(constraints), symbol.sem)
        tidied.append(symbol)
    head = tidied[0]
    assert type(head) is Phrase
    return Rule(head, tuple(tidied[1:]), rule.sem, rule.function, rule.choices)


class Links:
    """Variables that are made one, each class with the values that are left to it."""

    def __init__(self, masks: Iterable[Any] = ()) -> None:
        self._parents: dict[int, int] = {}
        self._masks: dict[int, int] = dict(masks)

    def root(self, variable: int) -> int:
        while variable in self._parents:
            variable = self._parents[variable]
        return variable

    def mask(self, variable: int) -> int:
        """Negative where nothing is ruled out."""
        return self._masks.get(self.root(variable), -1)

    def narrow(self, variable: int, mask: int) -> bool:
        root = self.root(variable)
        self._masks[root] = self.mask(root) & mask
        return self._masks[root] != 0

    def join(self, one: int, other: int) -> bool:
        one, other = self.root(one), self.root(other)
        if one == other:
            return True
        mask = self.mask(other)
        self._parents[other] = one
        return self.narrow(one, mask)


def merged(views: Iterable[Sem]) -> Sem:
    """One `sem` for several views of a tree."""
    flat = [
        part
        for view in views
        for part in (view[1:] if isinstance(view, tuple) and view[:1] == (MERGE,) else (view,))
        if part != UNKNOWN
    ]
    nodes = [part for part in flat if isinstance(part, tuple) and part[0] not in (BELOW, FLOAT, STRING)]
    functions = {node[0] for node in nodes} - {UNKNOWN}
    if len(nodes) > 1 and len(functions) <= 1 and len({len(node) for node in nodes}) == 1:
        node = (functions.pop() if functions else UNKNOWN, *map(merged, zip(*(n[1:] for n in nodes))))
        flat = [node, *(part for part in flat if part not in nodes)]
    return (MERGE, *flat) if len(flat) > 1 else flat[0] if flat else UNKNOWN


def substituted(sem: Sem, values: Mapping[int, Sem]) -> Sem:
    """`sem` with values for some of its variables. Views that then say nothing are left out."""
    match sem:
        case SemVariable(number):
            return values.get(number, sem)
        case Slot(key, value):
            return Slot(key, substituted(value, values))
        case Call(function, arguments):
            return Call(function, tuple(substituted(argument, values) for argument in arguments))
        case tuple():
            parts = tuple(substituted(part, values) for part in sem)
            if parts[:1] == (MERGE,):
                return merged(parts[1:])
            if parts[:1] == (BELOW,) and (parts[1] == UNKNOWN or is_below(parts[1])):
                return parts[1]
            return UNKNOWN if parts and all(part == UNKNOWN for part in parts) else parts
    return sem


def is_below(sem: Sem) -> bool:
    return isinstance(sem, tuple) and sem[:1] == (BELOW,)


def unfold(rule: Rule, place: int, definition: Rule, full: Everything) -> Rule | None:
    """`rule` with the daughter at `place` replaced by the body of `definition`, if their features agree."""
    daughter = rule.body[place]
    assert type(daughter) is Phrase
    links = Links()
    own = _apart((rule.head, *rule.body), 0, links)
    inner = _apart((definition.head, *definition.body), 1, links)
    called, calling = inner[0], own[place + 1]
    assert type(called) is Phrase and type(calling) is Phrase
    offered = {constraint.feature: constraint.variable for constraint in called.constraints}
    for feature, _, variable in calling.constraints:
        if (other := offered.get(feature)) is not None and not links.join(variable or 0, other):
            return None
    choices = dict(rule.choices)
    for choice, mask in definition.choices:
        choices[choice] = choices.get(choice, mask) & mask
        if not choices[choice]:
            return None

    offset = 1 + max((d.sem for d in rule.daughters if d.sem is not None), default=-1)
    shifted = {d.sem: SemVariable(d.sem + offset) for d in definition.daughters if d.sem is not None}
    body = [
        s._replace(sem=s.sem + offset) if type(s) is Phrase and s.sem is not None else s for s in inner[1:]
    ]
    sem = rule.sem
    if sem is not None and daughter.sem is not None:
        value = UNKNOWN if definition.sem is None else substituted(definition.sem, shifted)
        sem = substituted(sem, {daughter.sem: value})
    head, *symbols = _linked([*own[: place + 1], *body, *own[place + 2 :]], links)
    assert type(head) is Phrase
    function = rule.function or definition.function
    return tidy(Rule(head, tuple(symbols), sem, function, tuple(sorted(choices.items()))), full)


def _apart(symbols: Sequence[Symbol], parity: int, links: Links) -> list[Symbol]:
    """The symbols with a variable on every constraint, none of which a rule of the other parity has."""
    fresh = 0
    renamed: list[Symbol] = []
    for symbol in symbols:
        if type(symbol) is Phrase and symbol.constraints:
            constraints = []
            for feature, values, variable in symbol.constraints:
                if variable is None:
                    variable = fresh = fresh - 1
                links.narrow(2 * variable + parity, values)
                constraints.append(Constraint(feature, values, 2 * variable + parity))
            symbol = Phrase(symbol.category, tuple(constraints), symbol.sem)
        renamed.append(symbol)
    return renamed


def _linked(symbols: Iterable[Symbol], links: Links) -> Iterator[Symbol]:
    for symbol in symbols:
        if type(symbol) is Phrase and symbol.constraints:
            constraints = (
                Constraint(f, links.mask(v or 0), links.root(v or 0)) for f, _, v in symbol.constraints
            )
            symbol = Phrase(symbol.category, tuple(constraints), symbol.sem)
        yield symbol
