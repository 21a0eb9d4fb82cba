"""Productions as regular expressions, for the formats that have alternatives, options and repetition.

A category's productions become one sequence of items, with common beginnings and endings written once.
"""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from decimal import Decimal
from itertools import repeat
from typing import NamedTuple

from ...grammars.cfg import Cfg, Nonterminal, Production
from ...grammars.regulus import Sem
from ...support import activity, graphs
from ..transforms.building import is_large
from .names import safe_names

CHOICE, OPTION, STAR, PLUS = "|", "?", "*", "+"

# Consumers parse groups by recursion, so factoring and inlining stop at these depths.
_DEEPEST_FACTORING = 10
_DEEPEST_INLINING = 6


@dataclass(frozen=True, slots=True)
class Tag:
    """The meaning of the sequence that it ends."""

    sem: Sem | None


@dataclass(frozen=True, slots=True)
class Weight:
    """The probability of the alternative of a rule that it begins."""

    probability: float

    def __str__(self) -> str:
        """Six digits that count, without an exponent, which few consumers read."""
        return format(Decimal(f"{self.probability:.6g}"), "f")


class Group(NamedTuple):
    operator: str
    alternatives: tuple["Items", ...]


Item = str | Nonterminal | Group | Tag | Weight
Items = tuple[Item, ...]
Rules = dict[str, tuple[Items, ...]]
"""The alternatives of each rule. The first rule is the root."""


def spelled(production: Production) -> Items:
    return tuple(symbol for symbol in production.rhs if isinstance(symbol, str | Nonterminal))


def without_weight(items: Items) -> tuple[Weight | None, Items]:
    return (items[0], items[1:]) if items and type(items[0]) is Weight else (None, items)


def plain_rules(grammar: Cfg, tags: bool = False) -> Rules:
    """One alternative for each production, with safe names, and with its weight if it has one."""
    weights = [(Weight(weight),) for weight in grammar.weights] or repeat(())
    alternatives = (
        (p.lhs, (*weight, *spelled(p), *[Tag(p.sem)] * tags))
        for p, weight in zip(grammar.productions, weights)
    )
    return _named(grammar, {c: tuple(listed) for c, listed in graphs.grouped(alternatives).items()})


def factored_rules(grammar: Cfg) -> Rules:
    """Short rules with safe names. With meanings or weights, each production is an alternative."""
    if grammar.has_meanings or grammar.weights:
        return plain_rules(grammar, grammar.has_meanings)
    rules = {}
    for category, listed in grammar.by_category().items():
        activity.check()
        rules[category] = _alternatives(_looped(category, list(dict.fromkeys(map(spelled, listed)))))
    return _named(grammar, _inlined(rules, grammar.start) if is_large(grammar) else rules)


def _leaves(alternatives: Iterable[Items]) -> Iterator[Item]:
    for items in alternatives:
        for item in items:
            if type(item) is Group:
                yield from _leaves(item.alternatives)
            else:
                yield item


def references(rules: Rules) -> dict[str, list[str]]:
    return {name: [x.name for x in _leaves(rule) if type(x) is Nonterminal] for name, rule in rules.items()}


def _alternatives(items: Items) -> tuple[Items, ...]:
    if len(items) == 1 and type(items[0]) is Group and items[0].operator == CHOICE:
        return items[0].alternatives
    return (items,)


def _group(operator: str, sequences: Iterable[Items]) -> Items:
    """A group never holds just another group: `(x+)?` is `x*`."""
    alternatives = tuple(dict.fromkeys(a for items in sequences for a in _alternatives(items)))
    if len(alternatives) == 1:
        if operator == CHOICE:
            return alternatives[0]
        if len(alternatives[0]) == 1 and type(inner := alternatives[0][0]) is Group:
            return (Group(operator if inner.operator == operator else STAR, inner.alternatives),)
    return (Group(operator, alternatives),)


def _looped(category: str, sequences: list[Items]) -> Items:
    """`A = x A | y` as `x* y`."""
    itself = (Nonterminal(category),)
    loops = [items[:-1] for items in sequences if items[-1:] == itself and items != itself]
    exits = _factored([items for items in sequences if items[-1:] != itself])
    if not loops:
        return exits
    repeated = _factored(loops)
    return _group(PLUS, [exits]) if repeated == exits else _group(STAR, [repeated]) + exits


def _factored(sequences: list[Items], depth: int = 0) -> Items:
    """One sequence for the choice among these distinct ones."""
    if len(sequences) == 1:
        return sequences[0]
    filled = [items for items in sequences if items]
    if depth < _DEEPEST_FACTORING:
        for end in (0, -1):
            groups = graphs.grouped((items[end], items) for items in filled)
            filled = [_joined(alike, depth) for alike in groups.values()]
    return _group(OPTION if () in sequences else CHOICE, filled)


def _joined(sequences: list[Items], depth: int) -> Items:
    """What the sequences begin with, the choice among their middles, and what they end with."""
    first = sequences[0]
    if len(sequences) == 1:
        return first
    before = _agreement(sequences)
    after = _agreement([items[before:][::-1] for items in sequences])
    middles = list(dict.fromkeys(items[before : len(items) - after] for items in sequences))
    return first[:before] + _factored(middles, depth + 1) + first[len(first) - after :]


def _agreement(sequences: list[Items]) -> int:
    """The length of the common prefix."""
    columns = enumerate(zip(*sequences))
    differing = (position for position, column in columns if column.count(column[0]) < len(column))
    return next(differing, min(map(len, sequences)))


def _replaced(alternatives: tuple[Items, ...], replacements: dict[str, Items]) -> tuple[Items, ...]:
    found: list[Items] = []
    for items in alternatives:
        sequence: list[Item] = []
        for item in items:
            if type(item) is Group:
                sequence += _group(item.operator, _replaced(item.alternatives, replacements))
            elif type(item) is Nonterminal and item.name in replacements:
                new = replacements[item.name]
                sequence += new if item.sem is None else [Nonterminal(_name_in(new), item.sem)]
            else:
                sequence.append(item)
        found += _alternatives(tuple(sequence))
    return tuple(found)


def _name_in(items: Items) -> str:
    assert type(items[0]) is Nonterminal
    return items[0].name


def _inlined(rules: Rules, root: str) -> Rules:
    """Write each rule that has one use in the place of that use."""
    graph = references(rules)
    uses = Counter([root, root, *(name for names in graph.values() for name in names)])
    rules = dict(rules)
    depths: dict[str, int] = {}
    for group in graphs.components(graph):
        for name in reversed(group):
            inner = [
                n
                for n in graph[name]
                if uses[n] == 1 and depths.get(n, _DEEPEST_INLINING) < _DEEPEST_INLINING
            ]
            depths[name] = max((depths[n] + 1 for n in inner), default=0)
            if inner:
                rules[name] = _replaced(rules[name], {n: _group(CHOICE, rules.pop(n)) for n in inner})
    return rules


def _named(grammar: Cfg, rules: Rules) -> Rules:
    """The rules from the root down, under names that every format takes."""
    graph = references(rules)
    order = graphs.reachable(graph, [grammar.start])
    names = safe_names(order, Counter(name for names in graph.values() for name in names), is_large(grammar))
    replacements: dict[str, Items] = {old: (Nonterminal(new),) for old, new in names.items()}
    return {names[name]: _replaced(rules[name], replacements) for name in order}
