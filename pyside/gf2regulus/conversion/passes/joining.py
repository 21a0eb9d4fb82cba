"""Join rules that differ in one constraint, and drop subsumed ones. The language is unchanged."""

from collections.abc import Iterable
from dataclasses import replace

from ...grammars.regulus import Constraint, Grammar, Phrase, Rule
from ...grammars.rewriting import Everything, everything, tidy
from ...support.graphs import grouped

Site = tuple[int, str]
"""The place of a phrase in its rule, the head's being 0, and a feature. A variable's site is its first."""

Row = dict[Site, int]
"""The masks of one rule."""

_MOST_COMPARED = 400


def join_rules(grammar: Grammar) -> Grammar:
    return replace(grammar, rules=tuple(joined(grammar.rules, everything(grammar))))


def joined(rules: Iterable[Rule], full: Everything) -> list[Rule]:
    found = []
    for group in grouped((_shape(rule), rule) for rule in rules).values():
        if len(group) == 1:
            found.append(group[0])
        else:
            found.extend(_filled(group[0], row, full) for row in _fewer([_row(rule) for rule in group], full))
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


def _fewer(given: list[Row], full: Everything) -> list[Row]:
    sites = list(dict.fromkeys(site for row in given for site in row))
    rows = list(dict.fromkeys(tuple(row.get(site) or full[site[1]] for site in sites) for row in given))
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
