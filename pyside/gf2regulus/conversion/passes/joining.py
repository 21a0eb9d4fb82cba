"""Join rules that differ in one constraint, and drop subsumed ones. The language is unchanged."""

from collections.abc import Iterable
from dataclasses import replace

from ...grammars.regulus import Constraint, Grammar, Phrase, Rule
from ...grammars.rewriting import Everything, everything, tidy

Site = tuple[int, str]
"""The place of a phrase in its rule, the head's being 0, and a feature. A variable's site is its first."""

Box = dict[Site, int]

_MOST_COMPARED = 400


def join_rules(grammar: Grammar) -> Grammar:
    return replace(grammar, rules=tuple(joined(grammar.rules, everything(grammar))))


def joined(rules: Iterable[Rule], full: Everything) -> list[Rule]:
    alike: dict[object, list[Rule]] = {}
    for rule in rules:
        alike.setdefault(_shape(rule), []).append(rule)
    found = []
    for group in alike.values():
        if len(group) == 1:
            found.append(group[0])
        else:
            found.extend(_filled(group[0], box, full) for box in _fewer([_box(rule) for rule in group], full))
    return found


def _shape(rule: Rule) -> object:
    """All of a rule but its masks."""
    symbols = [
        (s.category, s.sem, *[(c.feature, c.variable) for c in s.constraints if c.variable is not None])
        if type(s) is Phrase
        else s
        for s in (rule.head, *rule.body)
    ]
    return (rule.sem, rule.function, rule.choices, *symbols)


def _box(rule: Rule) -> Box:
    box = {}
    seen = set()
    for place, symbol in enumerate((rule.head, *rule.body)):
        if type(symbol) is Phrase:
            for feature, values, variable in symbol.constraints:
                if variable is None or variable not in seen:
                    seen.add(variable)
                    box[place, feature] = values
    return box


def _fewer(boxes: list[Box], full: Everything) -> list[Box]:
    sites = list(dict.fromkeys(site for box in boxes for site in box))
    rows = list(dict.fromkeys(tuple(box.get(site) or full[site[1]] for site in sites) for box in boxes))
    count = 0
    while count != (count := len(rows)):
        for column in reversed(range(len(sites))):
            unions: dict[tuple[tuple[int, ...], tuple[int, ...]], int] = {}
            for row in rows:
                rest = row[:column], row[column + 1 :]
                unions[rest] = unions.get(rest, 0) | row[column]
            rows = [(*before, mask, *after) for (before, after), mask in unions.items()]
        if len(rows) <= _MOST_COMPARED:
            rows = [row for row in rows if not any(_is_within(row, other) for other in rows)]
    return [dict(zip(sites, row)) for row in rows]


def _is_within(row: tuple[int, ...], other: tuple[int, ...]) -> bool:
    return row is not other and not any(mask & ~wider for mask, wider in zip(row, other))


def _filled(model: Rule, box: Box, full: Everything) -> Rule:
    """A rule of the shape of `model` with the masks of `box`."""
    symbols = [model.head, *model.body]
    masks: dict[int, int] = {}
    for place, symbol in enumerate(symbols):
        if type(symbol) is Phrase:
            shared = {c.feature: c for c in symbol.constraints if c.variable is not None}
            own = {feature: mask for (at, feature), mask in box.items() if at == place}
            masks.update({c.variable or 0: own[f] for f, c in shared.items() if f in own})
            constraints = {**{f: Constraint(f, mask) for f, mask in own.items()}, **shared}
            symbols[place] = symbol._replace(constraints=tuple(constraints[f] for f in sorted(constraints)))
    head = symbols[0]
    assert type(head) is Phrase
    return tidy(model._replace(head=head, body=tuple(symbols[1:])), full, masks)
