"""Join rules that differ in one constraint, and drop subsumed ones. The language is unchanged."""

from collections.abc import Iterable
from dataclasses import replace
from itertools import chain, repeat
from operator import lshift, or_

from ...grammars.regulus import Constraint, Grammar, Phrase, Rule
from ...grammars.rewriting import Everything, constraint_of, everything, tidy
from ...grammars.skeletons import Memo
from ...support.graphs import grouped

Site = tuple[int, str]
"""The place of a phrase in its rule, the head's being 0, and a feature. A variable's site is its first."""

Row = dict[Site, int]
"""The masks of one rule."""

_MOST_COMPARED = 400


def join_rules(grammar: Grammar) -> Grammar:
    return replace(grammar, rules=tuple(joined(grammar.rules, everything(grammar))))


def joined(rules: Iterable[Rule], full: Everything) -> list[Rule]:
    wirings = Memo(_wiring)
    groups: dict[object, list[Rule]] = {}
    for rule in rules:
        head, body, sem, function, choices = rule
        if len(body) != 1 or type(body[0]) is Phrase:
            body = tuple([wirings[s] if type(s) is Phrase else s for s in body])
        groups.setdefault((wirings[head], body, sem, function, choices), []).append(rule)
    found = []
    for group in groups.values():
        if len(group) == 1:
            found.append(group[0])
        else:
            found += _fewer(group, full)
    return found


def _wiring(phrase: Phrase) -> Phrase:
    """All of a phrase but its masks."""
    shared = [constraint_of(f, 0, variable) for f, _, variable in phrase.constraints if variable is not None]
    return Phrase(phrase.category, tuple(shared), phrase.sem)


def _row(rule: Rule) -> Row:
    row = {}
    seen = set()
    for place, symbol in enumerate((rule.head, *rule.body)):
        if type(symbol) is Phrase:
            for feature, values, variable in symbol.constraints:
                if variable is None or variable not in seen:
                    seen.add(variable)
                    row[place, feature] = values
    return row


def _fewer(rules: list[Rule], full: Everything) -> list[Rule]:
    """Takes rules that differ only in their masks.

    The masks of each stand side by side in one integer. A site on which they all agree has no part in it.
    """
    given = [_row(rule) for rule in rules]
    common: Row = {}
    shifts: dict[Site, int] = {}
    packed = [0] * len(rules)
    shift = 0
    for site in dict.fromkeys(chain.from_iterable(given)):
        free = full[site[1]]
        masks = list(map(dict.get, given, repeat(site), repeat(free)))
        if masks.count(masks[0]) == len(masks):
            common[site] = masks[0]
        else:
            packed = list(map(or_, packed, map(lshift, masks, repeat(shift))))
            shifts[site] = shift
            shift += free.bit_length()
    known = dict(zip(packed, rules))
    others = [~(full[feature] << shift) for (_, feature), shift in reversed(shifts.items())]
    rows = list(known)
    count = 0
    while count != (count := len(rows)):
        for other in others:
            unions: dict[int, int] = {}
            for row in rows:
                unions[row & other] = unions.get(row & other, 0) | row
            rows = list(unions.values())
        if len(rows) <= _MOST_COMPARED:
            rows = _widest(rows)
    return [
        known.get(row)
        or _filled(rules[0], common | {site: row >> at & full[site[1]] for site, at in shifts.items()}, full)
        for row in rows
    ]


def _widest(rows: list[int]) -> list[int]:
    """Those of the distinct rows that lie within no other, which would have more bits."""
    by_size = grouped((row.bit_count(), row) for row in rows)
    larger: list[int] = []
    within: set[int] = set()
    for size in sorted(by_size, reverse=True):
        within.update([row for row in by_size[size] if row in map(row.__and__, larger)])
        larger += [row for row in by_size[size] if row not in within]
    return [row for row in rows if row not in within] if within else rows


def _filled(model: Rule, row: Row, full: Everything) -> Rule:
    """A rule of the shape of `model` with the masks of `row`."""
    symbols = [model.head, *model.body]
    masks: dict[int, int] = {}
    for place, symbol in enumerate(symbols):
        if type(symbol) is Phrase:
            shared = {c.feature: c for c in symbol.constraints if c.variable is not None}
            own = {feature: mask for (at, feature), mask in row.items() if at == place}
            masks.update({c.variable or 0: own[f] for f, c in shared.items() if f in own})
            constraints = {**{f: Constraint(f, mask) for f, mask in own.items()}, **shared}
            symbols[place] = symbol._replace(constraints=tuple(constraints[f] for f in sorted(constraints)))
    head = symbols[0]
    assert type(head) is Phrase
    return tidy(model._replace(head=head, body=tuple(symbols[1:])), full, masks)
