"""Keep a large lexicon out of the passes that do not look at words. The language is unchanged.

An *entry* is the rules without daughters that differ only in their heads, such as those of "sheep". Entries
with the same heads fare alike in those passes, so one *stand-in* goes through for them all. Its `sem` is its
number, and its entries get the heads that it comes out with.
"""

from collections.abc import Callable, Container, Iterable
from dataclasses import replace

from ...grammars.regulus import Grammar, Phrase, Rule, Sem
from ...support.graphs import grouped

STAND_IN = " stand-in"
"""The function and the word of a stand-in. No name or token of GF has a space."""

_FEWEST_ENTRIES = 16  # of a category that gets stand-ins


def with_stand_ins(
    grammar: Grammar, passes: Callable[[Grammar], Grammar], kept: Container[str] = ()
) -> Grammar:
    """`passes` may change, add and drop the heads of a stand-in, but must not unfold it.

    The entries of the `kept` functions get stand-ins however small their categories are.
    """
    entries: dict[str, dict[object, list[Rule]]] = {
        name: {}
        for name, category in grammar.categories.items()
        if not category.helper and not category.silent
    }
    others: list[Rule | str] = []  # a category's name keeps the place of its entries
    for rule in grammar.rules:
        head, body, sem, function, choices = rule
        own = entries.get(head.category)
        if own is None or choices or not body or Phrase in map(type, body):
            others.append(rule)
            continue
        if not own:
            others.append(head.category)
        own.setdefault((body, sem, function), []).append(rule)
    large = {
        name: list(own.values())
        for name, own in entries.items()
        if len(own) >= _FEWEST_ENTRIES or any(entry[0].function in kept for entry in own.values())
    }
    if not large:
        return passes(grammar)

    numbers: dict[tuple[Phrase, ...], int] = {}
    numbered = {
        name: [numbers.setdefault(tuple([rule.head for rule in entry]), len(numbers)) for entry in own]
        for name, own in large.items()
    }
    heads = list(numbers)
    rules: list[Rule] = []
    for other in others:
        if isinstance(other, Rule):
            rules.append(other)
        elif other in large:
            own_numbers = dict.fromkeys(numbered[other])
            rules += [Rule(head, (STAND_IN,), n, STAND_IN) for n in own_numbers for head in heads[n]]
        else:
            rules += [rule for entry in entries[other].values() for rule in entry]

    result = passes(replace(grammar, rules=tuple(rules)))
    after = grouped((rule.sem, rule.head) for rule in result.rules if rule.function == STAND_IN)
    categories: dict[Sem | None, str] = {number: own[0].category for own, number in numbers.items()}
    rules = []
    for rule in result.rules:
        if rule.function != STAND_IN:
            rules.append(rule)
        elif (name := categories[rule.sem]) in large:
            rules += _with_heads(zip(numbered[name], large.pop(name)), heads, after)
    return replace(result, rules=tuple(rules))


def _with_heads(
    entries: Iterable[tuple[int, list[Rule]]],
    before: list[tuple[Phrase, ...]],
    after: dict[Sem | None, list[Phrase]],
) -> list[Rule]:
    """The rules of numbered entries. Those whose heads are as they were are not copied."""
    unchanged = [tuple(after.get(number, ())) == heads for number, heads in enumerate(before)]
    rules: list[Rule] = []
    for number, entry in entries:
        if unchanged[number]:
            rules += entry
        else:
            _, body, sem, function, _ = entry[0]
            rules += [Rule(head, body, sem, function) for head in after.get(number, ())]
    return rules
