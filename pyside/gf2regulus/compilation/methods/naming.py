"""Names for nonterminals: the category, then the values that set a nonterminal apart, or else a number."""

from collections import Counter
from collections.abc import Sequence
from functools import lru_cache, reduce
from math import prod
from operator import or_

from ...grammars.regulus import Space
from ...support.graphs import grouped
from .packing import Packed

_LONGEST_SUFFIX = 20


def nonterminal_names(packed: Packed, nonterminals: Sequence[tuple[int, int]]) -> list[str]:
    """A name for each pair of a category's number and a packed feature structure. No two are equal."""
    wishes = {}
    for category, own in grouped(nonterminals).items():
        name = packed.categories[category - 1]
        layout = packed.layouts[name]
        widest = reduce(or_, own)
        fields = [(packed.grammar.features[str(f)], *field) for f, field in layout.fields.items()]
        for bits in own:
            telling = [(s, at, mask) for s, at, mask in fields if (bits ^ widest) >> at & mask]
            masks = [bits >> at & mask for _, at, mask in telling]
            ending = suffix([space for space, _, _ in telling], masks)
            wishes[category, bits] = (name + ending, bool(telling) and not ending)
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


def suffix(spaces: Sequence[Space], masks: Sequence[int]) -> str:
    """These sets of values as the end of a name, or nothing if that would be long."""
    found = ""
    for space, mask in zip(spaces, masks):
        found += "_" + _described(space, mask)
        if len(found) > _LONGEST_SUFFIX:
            return ""
    return found


@lru_cache(maxsize=4096)
def _described(space: Space, mask: int) -> str:
    """`sg`, `3_sg`, `nom_or_acc`, `not_gen` or `any`."""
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
    return "_".join(parts) or "any"
