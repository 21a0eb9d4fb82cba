"""The functions of one category that differ in writing, but not in spoken words.

Rules are compared one with another, so this finds `really?` beside `really!`, and not what it takes several
functions to make alike.
"""

from collections.abc import Iterator, Mapping, Sequence
from itertools import compress, product
from math import prod

from ..grammars import core
from ..grammars.regulus import Grammar, Phrase, Rule, Symbol
from ..grammars.rewriting import by_head
from ..grammars.words import spell, stays
from ..support.graphs import grouped
from ..support.listing import listed

_MOST_BODIES = 64
"""A rule whose helpers would make more bodies than this is compared as it stands."""

_MOST_TIED = 16
"""A class of a tie that has more rules than this is too mixed to say what one function's words are."""

Body = tuple[Symbol, ...]


def homophone_warnings(terms: core.Grammar, unspelled: Grammar) -> list[str]:
    """One for each category that has such functions."""
    groups = grouped((terms.signatures[names[0]].category, names) for names in homophones(terms, unspelled))
    return [
        f"spoken words make functions of {category} alike: "
        f"{listed([' = '.join(names) for names in found])}; --say can give their tokens other words"
        for category, found in groups.items()
    ]


def homophones(terms: core.Grammar, unspelled: Grammar) -> list[tuple[str, ...]]:
    """Groups of functions, in the order of the source."""
    speller = _Speller(unspelled)
    categories = {function.name: function.signature.category for function in terms.functions}
    own = _with_tied_words(unspelled, [r for r in unspelled.rules if r.function in categories])
    changes = list(map(speller.changes, own))
    alike = grouped(
        ((rule.head.category, _bare(body), categories[rule.function]), rule)
        for rule in compress(own, changes)
        for body in speller.bodies(rule, True)
    )
    for rule, changed in zip(own, changes) if alike else ():
        for body in () if changed else speller.unfolded(rule.body):
            if (key := (rule.head.category, _bare(body), categories[rule.function])) in alike:
                alike[key].append(rule)
    groups = {
        key: rules for key, rules in alike.items() if any(r.function != rules[0].function for r in rules)
    }
    suspects = {rule.function for rules in groups.values() for rule in rules}
    rules_of = grouped((rule.function, rule) for rule in own if rule.function in suspects)

    def elsewhere(function: str, field: str) -> frozenset[object]:
        """What the function says in its other fields, which may still tell it from another."""
        others = (
            r for r in rules_of[function] if r.head.category != field and not speller.is_plain_helper(r)
        )
        return frozenset((r.head.category, _bare(b)) for r in others for b in speller.bodies(r, True))

    found: set[frozenset[str]] = set()
    for (field, _, _), rules in groups.items():
        for same in grouped((elsewhere(rule.function, field), rule) for rule in rules).values():
            found.update(filter(None, map(speller.written_apart, _agreeing(same))))
    order = {name: place for place, name in enumerate(categories)}
    containing = grouped((name, names) for names in found for name in names)
    largest = (names for names in found if not any(names < other for other in containing[min(names)]))
    ordered = (tuple(sorted(names, key=order.__getitem__)) for names in largest)
    return sorted(ordered, key=lambda names: [order[name] for name in names])


def _with_tied_words(grammar: Grammar, rules: list[Rule]) -> list[Rule]:
    """The words of a tied field have one rule for a whole class. Here each function of the class gets it."""
    ties = {feature for feature, space in grammar.features.items() if space.is_tie}
    helpers = {name for name, category in grammar.categories.items() if category.helper}
    tied = {name for name, category in grammar.categories.items() if not ties.isdisjoint(category.features)}

    def classes(rule: Rule) -> list[tuple[str, int]]:
        if rule.head.category not in tied or any(rule.daughters):
            return []
        masks = [(feature, mask) for feature, mask, _ in rule.head.constraints if feature in ties]
        return [(feature, n) for feature, mask in masks for n in range(mask.bit_length()) if mask >> n & 1]

    parts = grouped((key, rule) for rule in rules if rule.head.category in helpers for key in classes(rule))
    parts = {key: own for key, own in parts.items() if len(own) <= _MOST_TIED}
    if not parts:
        return rules
    lent = {id(rule) for own in parts.values() for rule in own}
    copies = (
        part._replace(function=rule.function)
        for rule in rules
        if rule.head.category not in helpers
        for key in classes(rule)
        for part in parts.get(key, ())
    )
    return [*(rule for rule in rules if id(rule) not in lent), *dict.fromkeys(copies)]


def _bare(body: Body) -> Body:
    return tuple([Phrase(symbol.category) if type(symbol) is Phrase else symbol for symbol in body])


def _agreeing(rules: Sequence[Rule]) -> Iterator[list[Rule]]:
    """Each rule with those that can read the same cells of their daughters."""
    by_cells = grouped(
        (frozenset((n, c.feature, c.values) for n, d in enumerate(r.daughters) for c in d.constraints), r)
        for r in rules
    )
    for cells in by_cells:
        masks = {(place, feature): mask for place, feature, mask in cells}
        yield [
            rule
            for others, group in by_cells.items()
            if all(masks.get((place, feature), -1) & mask for place, feature, mask in others)
            for rule in group
        ]


class _Speller:
    """Spells rules, with the words of each helper that is only a choice of words put in its place."""

    def __init__(self, grammar: Grammar) -> None:
        self._say = grammar.say
        helpers = by_head(r for r in grammar.rules if grammar.categories[r.head.category].helper)
        self._choices: Mapping[str, list[Body]] = {
            name: [rule.body for rule in rules]
            for name, rules in helpers.items()
            if not grammar.categories[name].features and not any(any(rule.daughters) for rule in rules)
        }
        self._changing = {
            name
            for name, bodies in self._choices.items()
            if not all(stays(b, True, self._say) for b in bodies)
        }

    def is_plain_helper(self, rule: Rule) -> bool:
        return rule.head.category in self._choices

    def changes(self, rule: Rule) -> bool:
        """Whether the spoken words may differ from the written."""
        if not stays(rule.body, True, self._say):
            return True
        return bool(self._changing) and any(d.category in self._changing for d in rule.daughters)

    def bodies(self, rule: Rule, spoken: bool) -> list[Body]:
        return [words for body in self.unfolded(rule.body) for words in spell(body, spoken, say=self._say)]

    def written_apart(self, rules: Sequence[Rule]) -> frozenset[str]:
        """The functions of the rules, unless they can all be written in one way."""
        ways = grouped((rule.function, _bare(body)) for rule in rules for body in self.bodies(rule, False))
        shared = set.intersection(*map(set, ways.values())) if ways else set()
        return frozenset(() if shared else ways)

    def unfolded(self, body: Body) -> list[Body]:
        if not self._choices or not any(type(s) is Phrase and s.category in self._choices for s in body):
            return [body]
        parts = [self._choices.get(s.category, [(s,)]) if type(s) is Phrase else [(s,)] for s in body]
        if prod(map(len, parts)) > _MOST_BODIES:
            return [body]
        return [tuple(symbol for part in chosen for symbol in part) for chosen in product(*parts)]
