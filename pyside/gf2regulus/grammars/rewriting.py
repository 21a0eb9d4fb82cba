"""Building rules and putting one into another: what the passes over a Regulus grammar share."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from functools import cache, lru_cache
from itertools import compress
from operator import eq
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

constraint_of = lru_cache(maxsize=1 << 14)(Constraint)
"""Looking a constraint up is quicker than making it, and rules then share it."""

Everything = Mapping[str, int]
"""For each feature, the mask of all its values."""


def everything(grammar: Grammar) -> dict[str, int]:
    return {feature: space.everything for feature, space in grammar.features.items()}


def by_head(rules: Iterable[Rule]) -> dict[str, list[Rule]]:
    return grouped((rule.head.category, rule) for rule in rules)


def daughter_graph(rules: Iterable[Rule]) -> dict[str, dict[str, None]]:
    """The distinct daughters of each category that has a rule."""
    by_category = by_head(rules).items()
    return {
        name: {s.category: None for rule in own for s in rule.body if type(s) is Phrase}
        for name, own in by_category
    }


def is_lexicalised(rule: Rule) -> bool:
    """Whether the body has a terminal."""
    for symbol in rule.body:  # noqa: SIM110 (a generator takes three times as long)
        if type(symbol) is not Phrase:
            return True
    return False


def nullable_categories(grammar: Grammar) -> set[str]:
    """The categories that could be empty if there were no features."""
    rules = (rule for rule in grammar.rules if not is_lexicalised(rule))
    return set(productive([(rule.head.category, [d.category for d in rule.daughters]) for rule in rules]))


def useful_rules(grammar: Grammar) -> list[Rule]:
    """The rules that would be in some sentence if there were no features. This takes little time."""
    shapes = [(rule.head.category, tuple([d.category for d in rule.daughters])) for rule in grammar.rules]
    distinct = list(dict.fromkeys(shapes))
    deriving = productive(distinct).keys()
    whole = {shape for shape in distinct if deriving >= {*shape[1]}}
    below = grouped((head, daughter) for head, daughters in whole for daughter in daughters)
    used = set(reachable(below, grammar.tops))
    return [rule for rule, shape in zip(grammar.rules, shapes) if shape in whole and shape[0] in used]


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


def has_ties(grammar: Grammar) -> bool:
    return any(space.is_tie for space in grammar.features.values())


def functions_of(grammar: Grammar, rules: Iterable[Rule]) -> list[str]:
    """The functions that have these rules, or that call the helpers that have them."""
    helpers = {name for name, category in grammar.categories.items() if category.helper}

    def owner(rule: Rule) -> tuple[bool, str]:
        return (True, rule.head.category) if rule.head.category in helpers else (False, rule.function)

    callers = grouped(
        ((True, s.category), owner(r))
        for r in grammar.rules
        for s in r.body
        if type(s) is Phrase and s.category in helpers
    )
    return [name for is_helper, name in reachable(callers, map(owner, rules)) if name and not is_helper]


def with_rules(grammar: Grammar, rules: Iterable[Rule]) -> Grammar:
    """The grammar with these rules, and only the categories and features that they use."""
    kept = tuple(rules)
    used = {rule.head.category for rule in kept}
    used |= {symbol.category for rule in kept for symbol in rule.body if type(symbol) is Phrase}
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
    head, *body = tidy_symbols((rule.head, *rule.body), full, masks)
    return Rule(head, tuple(body), rule.sem, rule.function, rule.choices)


def repeated(variables: list[int]) -> set[int]:
    """Those that are listed more than once."""
    ordered = sorted(variables)
    return set(compress(ordered, map(eq, ordered, ordered[1:])))


def tidy_symbols(
    symbols: Sequence[Symbol], full: Everything, masks: Mapping[int, int] | None = None
) -> list[Any]:
    """`tidy` for a head and what follows it. A phrase that stays as it is is not copied."""
    uses = [v for s in symbols if type(s) is Phrase for _, _, v in s.constraints if v is not None]
    shared = repeated(uses)
    numbers: dict[int, int] = {}
    tidied: list[Symbol] = []
    for symbol in symbols:
        if type(symbol) is Phrase:
            constraints = []
            for constraint in symbol.constraints:
                feature, values, variable = constraint
                if variable is None:
                    if values != full[feature]:
                        constraints.append(constraint)
                    continue
                mask = masks.get(variable, values) if masks else values
                if variable in numbers:
                    number = numbers[variable]
                elif mask & (mask - 1) and variable in shared:
                    number = numbers[variable] = len(numbers)
                else:
                    if mask != full[feature]:
                        constraints.append(constraint_of(feature, mask, None))
                    continue
                is_same = number == variable and mask == values
                constraints.append(constraint if is_same else constraint_of(feature, mask, number))
            if (kept := tuple(constraints)) != symbol.constraints:
                tidied.append(Phrase(symbol.category, kept, symbol.sem))
                continue
        tidied.append(symbol)
    return tidied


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

    def masks(self) -> dict[int, int]:
        """Those of the roots, where any is known."""
        return self._masks

    @property
    def has_joined(self) -> bool:
        return bool(self._parents)

    def narrow(self, variable: int, mask: int) -> bool:
        root = self.root(variable) if variable in self._parents else variable
        left = self._masks[root] = self._masks.get(root, -1) & mask
        return left != 0

    def join(self, one: int, other: int) -> bool:
        one, other = self.root(one), self.root(other)
        if one == other:
            return True
        mask = self.mask(other)
        self._parents[other] = one
        return self.narrow(one, mask)


def merged(views: Iterable[Sem]) -> Sem:
    """One `sem` for several views of a tree."""
    if type(views) is list and len(views) == 1 and type(views[0]) is SemVariable:
        return views[0]
    flat = [
        part
        for view in views
        for part in (view[1:] if isinstance(view, tuple) and view[:1] == (MERGE,) else (view,))
        if part != UNKNOWN
    ]
    if len(flat) < 2:
        return flat[0] if flat else UNKNOWN
    nodes = [part for part in flat if isinstance(part, tuple) and part[0] not in (BELOW, FLOAT, STRING)]
    functions = {node[0] for node in nodes} - {UNKNOWN}
    if len(nodes) > 1 and len(functions) <= 1 and len({len(node) for node in nodes}) == 1:
        node = (functions.pop() if functions else UNKNOWN, *map(merged, zip(*(n[1:] for n in nodes))))
        flat = [node, *(part for part in flat if part not in nodes)]
    return (MERGE, *flat) if len(flat) > 1 else flat[0]


def substituted(sem: Sem, values: Mapping[int, Sem]) -> Sem:
    """`sem` with values for some of its variables. Views that then say nothing are left out."""
    if type(sem) is tuple and sem:
        parts = tuple([part if type(part) is str else substituted(part, values) for part in sem])
        if parts[0] == MERGE:
            return merged(parts[1:])
        if parts[0] == BELOW and (parts[1] == UNKNOWN or is_below(parts[1])):
            return parts[1]
        return UNKNOWN if parts.count(UNKNOWN) == len(parts) else parts
    if type(sem) is SemVariable:
        return values.get(sem.number, sem)
    match sem:
        case Slot(key, value):
            return Slot(key, substituted(value, values))
        case Call(function, arguments):
            return Call(function, tuple(substituted(argument, values) for argument in arguments))
    return sem


def is_below(sem: Sem) -> bool:
    return isinstance(sem, tuple) and sem[:1] == (BELOW,)


def unfold(rule: Rule, place: int, definition: Rule, full: Everything) -> Rule | None:
    """`rule` with the daughter at `place` replaced by the body of `definition`, if their features agree."""
    daughter = rule.body[place]
    assert type(daughter) is Phrase
    links = _unified(daughter, definition.head)
    if links is None:
        return None
    choices = rule.choices
    if definition.choices:
        chosen = dict(choices)
        for choice, mask in definition.choices:
            chosen[choice] = chosen.get(choice, mask) & mask
            if not chosen[choice]:
                return None
        choices = tuple(sorted(chosen.items()))

    inner = list(definition.body)
    shifted = {}
    if inner:
        offset = 1 + max([d.sem for d in rule.daughters if d.sem is not None], default=-1)
        for at, symbol in enumerate(inner):
            if type(symbol) is Phrase:
                category, constraints, number = symbol
                if number is not None:
                    shifted[number] = SemVariable(number + offset)
                    number += offset
                apart = [constraint_of(f, mask, v if v is None else ~v) for f, mask, v in constraints]
                inner[at] = Phrase(category, tuple(apart), number)
    sem = rule.sem
    if sem is not None and daughter.sem is not None:
        value = UNKNOWN if definition.sem is None else substituted(definition.sem, shifted)
        sem = substituted(sem, {daughter.sem: value})
    symbols = [rule.head, *rule.body[:place], *inner, *rule.body[place + 1 :]]
    if links.has_joined:
        symbols = [_linked(s, links) if type(s) is Phrase else s for s in symbols]
    head, *body = tidy_symbols(symbols, full, links.masks())
    return Rule(head, tuple(body), sem, rule.function or definition.function, choices)


def _unified(daughter: Phrase, head: Phrase) -> Links | None:
    """What holds if the two are one phrase. The head's variable `v` is `~v` here, to keep the rules apart."""
    offered = {constraint[0]: constraint for constraint in head.constraints}
    links = Links()
    for feature, values, own in daughter.constraints:
        if feature in offered:
            _, given, other = offered[feature]
            values &= given
            if (
                not values
                or (own is not None and not links.narrow(own, values))
                or (other is not None and not links.narrow(~other, values))
                or (own is not None and other is not None and not links.join(own, ~other))
            ):
                return None
    return links


def _linked(phrase: Phrase, links: Links) -> Phrase:
    linked = [constraint_of(f, mask, v if v is None else links.root(v)) for f, mask, v in phrase.constraints]
    return Phrase(phrase.category, tuple(linked), phrase.sem)
