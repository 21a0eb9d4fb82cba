"""Names for nonterminals: the category, then the values that set a nonterminal apart, or else a number."""

from collections import Counter
from collections.abc import Sequence
from functools import cache
from math import prod

from ...regulus.grammar import Space
from .packing import Packed

_LONGEST_SUFFIX = 20


def nonterminal_names(packed: Packed, nonterminals: Sequence[tuple[int, int]]) -> list[str]:
    """A name for each pair of a category's number and a box. No two are equal."""
    boxes: dict[int, list[int]] = {}
    for category, box in nonterminals:
        boxes.setdefault(category, []).append(box)
    spaces = packed.grammar.features
    described = cache(lambda feature, values: _described(spaces[feature], values))
    wishes = {}
    for category, own in boxes.items():
        name = packed.categories[category - 1]
        layout = packed.layouts[name]
        widest = varying = 0
        for box in own:
            widest, varying = widest | box, varying | box ^ own[0]
        features = [feature for feature in layout.fields if layout.values(varying, feature)]
        for box in own:
            suffix = ""
            for feature in features:
                if layout.values(box ^ widest, feature) and len(suffix) <= _LONGEST_SUFFIX:
                    suffix += "_" + described(feature, layout.values(box, feature))
            wishes[category, box] = (name + suffix, False) if len(suffix) <= _LONGEST_SUFFIX else (name, True)
    names: dict[str, None] = {}
    counts: Counter[str] = Counter()
    for nonterminal in nonterminals:
        wish, numbered = wishes[nonterminal]
        name = wish
        while name in names or (numbered and name == wish):
            counts[wish] += 1
            name = f"{wish}_{counts[wish]}"
        names[name] = None
    return list(names)


def _described(space: Space, mask: int) -> str:
    """`sg`, `3_sg`, `nom_or_acc` or `not_gen`."""
    chosen = [value for bit, value in enumerate(space.values) if mask >> bit & 1]
    columns = [list(dict.fromkeys(column)) for column in zip(*chosen)]
    if len(chosen) != prod(map(len, columns)):
        return "_or_".join("_".join(map(str, value)) for value in chosen)
    parts = []
    for column, dimension in zip(columns, space.dimensions):
        missing = [value for value in dimension if value not in column]
        if len(missing) == 1 < len(column):
            parts.append(f"not_{missing[0]}")
        elif missing:
            parts.append("_or_".join(map(str, column)))
    return "_".join(parts)
