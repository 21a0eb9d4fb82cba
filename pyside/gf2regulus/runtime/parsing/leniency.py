"""What the parser lets pass, as rules. Afterwards a body holds only phrases and the lattice's terminals."""

from __future__ import annotations

from dataclasses import dataclass, replace

from ...grammars.core import Mark
from ...grammars.regulus import Category, Grammar, Phrase, Pre, Rule, Symbol
from ...grammars.words import is_punctuation

SKIPPED_CAPITAL = "a capital that is not there"
"""The category that stands for a `CAPIT` or `ALL_CAPIT` which was passed over (Angelov 2015, rule 5)."""


@dataclass(frozen=True, slots=True)
class Leniency:
    """How far a sentence may be from the written form."""

    any_case: bool = False
    unbound: bool = False  # parts that BIND joins may stand apart
    unpunctuated: bool = False  # punctuation may be missing
    prefers_capitals: bool = True  # a reading whose capitals match comes first


SPOKEN = Leniency(any_case=True, unbound=True, unpunctuated=True, prefers_capitals=False)


def loosen(grammar: Grammar, leniency: Leniency) -> Grammar:
    """Give a category to each `Pre`, with all its forms, and to each terminal that may be passed over."""
    added: dict[Symbol, Phrase] = {}
    rules = [Rule(Phrase(SKIPPED_CAPITAL), ())]

    def bodies(symbol: Symbol) -> list[tuple[Symbol, ...]]:
        match symbol:
            case Pre():
                return [tuple(map(loose, form)) for form in symbol.all_forms if Mark.NON_EXIST not in form]
            case Mark.CAPIT | Mark.ALL_CAPIT:
                return [(symbol,), (Phrase(SKIPPED_CAPITAL),)]
        return [(symbol,), ()]

    def loose(symbol: Symbol) -> Symbol:
        if isinstance(symbol, str):
            optional = leniency.unpunctuated and is_punctuation(symbol)
        else:
            optional = leniency.unbound if symbol is Mark.BIND else isinstance(symbol, Mark | Pre)
        if not optional:
            return symbol
        if symbol not in added:
            added[symbol] = head = Phrase(f"loose symbol {len(added)}")
            rules.extend([Rule(head, body) for body in bodies(symbol)])
        return added[symbol]

    own = [rule._replace(body=tuple(map(loose, rule.body))) for rule in grammar.rules]
    categories = {rule.head.category: Category() for rule in rules}
    return replace(grammar, categories={**grammar.categories, **categories}, rules=(*own, *rules))
