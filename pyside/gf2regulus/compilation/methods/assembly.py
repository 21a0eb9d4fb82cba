"""From Prolog's answer to a context-free grammar, with names, words and meanings."""

from collections import Counter
from collections.abc import Sequence

from ...grammars.cfg import Cfg, Nonterminal, Production
from ...grammars.regulus import Phrase, Rule
from ...support import activity
from ..transforms.meanings import passing
from .naming import nonterminal_names
from .packing import Packed

Instance = Sequence[int]
"""A rule's number, then those of the nonterminals that are its daughters. Rule 0 is a unit production."""

Found = tuple[int, int, Sequence[Instance]]
"""A nonterminal: its category's number, its feature structure and its productions. Number 1 is the start."""


def sizes(packed: Packed, found: Sequence[Found]) -> list[int]:
    """How many productions each of the packed rules makes."""
    uses = _uses(found)
    return [uses[number] * len(rules) for number, rules in enumerate(packed.rules, 1)]


def _uses(found: Sequence[Found]) -> Counter[int]:
    return Counter([instance[0] for _, _, instances in found for instance in instances])


def without_repeats(packed: Packed, found: Sequence[Found]) -> list[Found]:
    """Nonterminals with equal productions are one, and a long list of words is written once."""
    merged = _merged(found)
    uses = _uses(merged)
    lists: dict[int, Instance] = {}
    for number, rules in enumerate(packed.rules, 1):
        if (uses[number] - 1) * (len(rules) - 1) > 2 and not any(rules[0].daughters):
            lists[number] = (0, len(merged) + len(lists) + 1)
    numbers = {name: number for number, name in enumerate(packed.categories, 1)}
    heads = {number: packed.rules[number - 1][0].head for number in lists}
    return [
        *((category, struct, [lists.get(one[0], one) for one in own]) for category, struct, own in merged),
        *((numbers[head.category], packed.structure(head), [(number,)]) for number, head in heads.items()),
    ]


def _merged(found: Sequence[Found]) -> list[Found]:
    """One pass from the last to the first, as most daughters come after their mothers."""
    same = list(range(len(found) + 1))
    known: dict[frozenset[Instance], int] = {}
    for number in range(len(found), 1, -1):
        key = frozenset([(rule, *[same[d] for d in daughters]) for rule, *daughters in found[number - 1][2]])
        same[number] = known.setdefault(key, number)
    first: dict[int, int] = {}
    for number in range(1, len(same)):
        first.setdefault(same[number], number)
    places = {kept: place for place, kept in enumerate(first, 1)}
    renumbered = [places.get(kept, 0) for kept in same]
    return [
        (
            category,
            struct,
            list(dict.fromkeys([(rule, *[renumbered[d] for d in ds]) for rule, *ds in instances])),
        )
        for category, struct, instances in (found[number - 1] for number in first.values())
    ]


def assembled(packed: Packed, found: Sequence[Found], semantics: bool) -> Cfg:
    names = ["", *nonterminal_names(packed, [(category, struct) for category, struct, _ in found])]
    plain = [Nonterminal(name) for name in names]
    productions = []

    def production(lhs: str, rule: Rule, daughters: list[int]) -> Production:
        numbers = iter(daughters)
        if not semantics:
            return Production(
                lhs, tuple([plain[next(numbers)] if isinstance(s, Phrase) else s for s in rule.body])
            )
        rhs = [Nonterminal(names[next(numbers)], s.sem) if isinstance(s, Phrase) else s for s in rule.body]
        return Production(lhs, tuple(rhs), rule.sem)

    for lhs, (_, _, instances) in zip(names[1:], found):
        activity.check()
        for number, *daughters in instances:
            if number:
                productions += [production(lhs, rule, daughters) for rule in packed.rules[number - 1]]
            else:
                productions.append(passing(lhs, names[daughters[0]], semantics))
    return Cfg(names[1], tuple(dict.fromkeys(productions)))
