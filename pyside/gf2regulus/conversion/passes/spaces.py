"""Fit the value spaces to the grammar and to Regulus. The language is unchanged."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import cache, lru_cache
from itertools import count, product
from math import isqrt

from ...grammars.names import unused
from ...grammars.regulus import Constraint, Grammar, Phrase, Rule, Space
from ...grammars.rewriting import Everything, everything, tidy, with_constraints, with_rules
from ...grammars.skeletons import Skeletons
from .narrowing import values_in_use

MOST_VALUES = 254


def _bits(mask: int) -> list[int]:
    return [bit for bit in range(mask.bit_length()) if mask >> bit & 1]


def drop_unused_values(grammar: Grammar) -> Grammar:
    """Keep in each space the values that some sentence can give to one of its features."""
    used = dict.fromkeys((space.name for space in grammar.features.values()), 0)
    skeletons = Skeletons(grammar.rules)
    for masks in values_in_use(grammar, skeletons).values():
        for feature, mask in masks.items():
            used[grammar.features[feature].name] |= mask
    kept = {f: _bits(used[s.name]) for f, s in grammar.features.items() if 0 < used[s.name] < s.everything}
    if not kept:
        return grammar
    features = dict(grammar.features)
    for feature, bits in kept.items():
        space = features[feature]
        features[feature] = Space(space.name, (tuple(space.dimensions[0][bit] for bit in bits),))
    smaller = replace(grammar, features=features)
    full = everything(smaller)

    @cache
    def renumbered(constraint: Constraint) -> Constraint:
        feature, values, variable = constraint
        if feature in kept:
            values = sum(1 << new for new, old in enumerate(kept[feature]) if values >> old & 1)
        return Constraint(feature, values, variable)

    def within(phrase: Phrase) -> Phrase | None:
        constraints = tuple(map(renumbered, phrase.constraints))
        if not all(c.values for c in constraints):
            return None
        telling = [c for c in constraints if c.variable is not None or c.values != full[c.feature]]
        return Phrase(phrase.category, tuple(telling), phrase.sem)

    skeletons.rewrite_phrases(within, full)
    return with_rules(smaller, skeletons.rules())


def split_wide_spaces(grammar: Grammar) -> Grammar:
    """A feature with more values than Regulus allows becomes two: a row and a column in a square of them."""
    sizes = {
        f: size for f, s in grammar.features.items() if (size := s.everything.bit_length()) > MOST_VALUES
    }
    if not sizes:
        return grammar
    features = dict(grammar.features)
    spaces = {space.name for space in features.values()}
    squares: dict[str, Space] = {}
    columns: dict[str, str] = {}
    for feature, size in sizes.items():
        name = features[feature].name
        if name not in squares:
            values = tuple(f"v{n}" for n in range(isqrt(size - 1) + 1))
            squares[name] = Space(unused(f"{name}_half", spaces), (values,))
            spaces.add(squares[name].name)
        columns[feature] = unused(f"{feature}_column", features)
        features[feature] = features[columns[feature]] = squares[name]
    categories = {
        name: replace(
            c, features=tuple(sorted([*c.features, *(columns[f] for f in c.features if f in columns)]))
        )
        for name, c in grammar.categories.items()
    }
    split = replace(grammar, features=features, categories=categories)
    full = everything(split)
    return split_wide_spaces(
        with_rules(split, (new for r in grammar.rules for new in _split(r, full, columns)))
    )


def _split(rule: Rule, full: Everything, columns: Mapping[str, str]) -> Iterator[Rule]:
    """One rule for each choice of a rectangle from every wide mask."""
    constraints = rule.constraints
    if columns.keys().isdisjoint([feature for feature, _, _ in constraints]):
        yield rule
        return
    fresh = count(1 + max(c.variable or 0 for c in constraints))
    named = with_constraints(
        rule, lambda p: (c._replace(variable=next(fresh)) if c.variable is None else c for c in p.constraints)
    )
    wide = {c.variable or 0: c for c in named.constraints if c.feature in columns}

    def halved(phrase: Phrase) -> Iterator[Constraint]:
        for constraint in phrase.constraints:
            yield constraint
            if constraint.feature in columns:
                yield Constraint(columns[constraint.feature], 0, ~(constraint.variable or 0))

    both = with_constraints(named, halved)
    for rectangles in product(*(_rectangles(c.values, full[c.feature].bit_length()) for c in wide.values())):
        masks = {v: mask for key, pair in zip(wide, rectangles) for v, mask in zip((key, ~key), pair)}
        yield tidy(both, full, masks)


@lru_cache(maxsize=1024)
def _rectangles(mask: int, side: int) -> list[tuple[int, int]]:
    rows: dict[int, int] = {}
    for row in range(side):
        if within := mask >> row * side & (1 << side) - 1:
            rows[within] = rows.get(within, 0) | 1 << row
    return [(which, within) for within, which in rows.items()]
