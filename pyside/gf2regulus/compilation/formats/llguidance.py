"""Whether llguidance takes a grammar of this size. The counts are estimates of its own."""

from collections.abc import Container, Iterator

from ...grammars.cfg import Nonterminal
from ...support import graphs
from .expressions import Group, Items, Rules

_MOST_SYMBOLS = 65_000
_MOST_ITEMS = 2_000


def excess(rules: Rules, lexemes: Container[str]) -> list[str]:
    """A warning if the rules are too large. Those that are `lexemes` are one symbol each."""
    own = {name: rule for name, rule in rules.items() if name not in lexemes}
    if (symbols := len(rules) - len(own) + sum(map(_symbols, own.values()))) > _MOST_SYMBOLS:
        cause = f"it has about {symbols:,} symbols, and llguidance refuses more than {_MOST_SYMBOLS:,}"
    elif (items := _widest(own)) > _MOST_ITEMS:
        cause = (
            f"about {items:,} alternatives can begin at one place, and llguidance stops there "
            f"unless its max_items_in_row is raised from {_MOST_ITEMS:,}"
        )
    else:
        return []
    return [f"the grammar is too large for llguidance: {cause}; choose a smaller --start, or --specialise"]


def _symbols(alternatives: tuple[Items, ...]) -> int:
    """One for each choice, and one for each place where a literal stands."""
    items = [item for sequence in alternatives for item in sequence]
    inner = (_symbols(g.alternatives) + (g.operator != "|") for g in items if type(g) is Group)
    return (len(alternatives) > 1) + sum(type(item) is str for item in items) + sum(inner)


def _widest(rules: Rules) -> int:
    """The most alternatives that one rule makes an Earley parser predict. Each has a bit."""
    firsts = {name: list(_firsts(rule)) for name, rule in rules.items()}
    corners = {
        name: [x.name for x in own if type(x) is Nonterminal and x.name in rules]
        for name, own in firsts.items()
    }
    predicted: dict[str, int] = {}
    used = 0
    for group in graphs.components(corners):
        count = sum(len(firsts[name]) for name in group)
        bits, used = (1 << count) - 1 << used, used + count
        for corner in {corner for name in group for corner in corners[name]}:
            bits |= predicted.get(corner, 0)
        predicted.update(dict.fromkeys(group, bits))
    return max(map(int.bit_count, predicted.values()), default=0)


def _firsts(alternatives: tuple[Items, ...]) -> Iterator[object]:
    for items in filter(None, alternatives):
        yield items[0]
        if type(items[0]) is Group:
            yield from _firsts(items[0].alternatives)
