"""What the parser lets pass, as rules. Afterwards a body holds only phrases and the lattice's terminals."""

from __future__ import annotations

from dataclasses import dataclass, replace

from ...grammars.core import Mark
from ...grammars.numbers import POINT, WRITTEN_SIGNS, is_said
from ...grammars.punctuation import shortenings
from ...grammars.regulus import Category, Grammar, Phrase, Pre, Rule, Symbol
from ...grammars.words import given_words

SKIPPED_CAPITAL = "a capital that is not there"
"""The category that stands for a `CAPIT` or `ALL_CAPIT` which was passed over (Angelov 2015, rule 5)."""


@dataclass(frozen=True, slots=True)
class Leniency:
    """How far a sentence may be from the written form."""

    any_case: bool = False
    unbound: bool = False  # parts that BIND joins may stand apart
    unpunctuated: bool = (
        False  # punctuation may be missing, and a token may be the words that are said for it
    )
    prefers_capitals: bool = True  # a reading whose capitals match comes first


SPOKEN = Leniency(any_case=True, unbound=True, unpunctuated=True, prefers_capitals=False)


def loosen(grammar: Grammar, leniency: Leniency) -> Grammar:
    """Give a category to each `Pre`, with all its forms, and to each terminal that has several or none."""
    added: dict[Symbol, Phrase] = {}
    rules = [Rule(Phrase(SKIPPED_CAPITAL), ())]

    def bodies(symbol: Symbol) -> list[tuple[Symbol, ...]]:
        match symbol:
            case Pre():
                return [tuple(map(loose, form)) for form in symbol.all_forms if Mark.NON_EXIST not in form]
            case Mark.CAPIT | Mark.ALL_CAPIT:
                return [(symbol,), (Phrase(SKIPPED_CAPITAL),)]
            case str():
                return forms(symbol)
        return [(symbol,), ()]

    def forms(token: str) -> list[tuple[Symbol, ...]]:
        if token in WRITTEN_SIGNS:
            unsaid = leniency.unpunctuated and token == POINT and not is_said(token, grammar.say)
            # What is said for a sign is never nothing, as that would be another number.
            written = (
                loose(s) if isinstance(s, Mark) or is_said(token, grammar.say) else s
                for s in WRITTEN_SIGNS[token]
            )
            return [tuple(written), *[()] * unsaid]
        if not leniency.unpunctuated:
            return [(token,)]
        if (given := given_words(token, grammar.say)) is not None:
            return list(dict.fromkeys([(token,), given]))
        return [(token,)] if token.isalnum() else [(form,) if form else () for form in shortenings(token)]

    def loose(symbol: Symbol) -> Symbol:
        if isinstance(symbol, str):
            optional = symbol in added or forms(symbol) != [(symbol,)]
        else:
            optional = leniency.unbound if symbol is Mark.BIND else isinstance(symbol, Mark | Pre)
        if not optional:
            return symbol
        if symbol not in added:
            added[symbol] = head = Phrase(f"loose symbol {len(added)}")
            rules.extend([Rule(head, body) for body in bodies(symbol)])
        return added[symbol]

    terminals = dict.fromkeys([s for rule in grammar.rules for s in rule.body if type(s) is not Phrase])
    changed = {symbol: new for symbol in terminals if (new := loose(symbol)) is not symbol}
    own = [
        rule._replace(body=tuple([changed.get(symbol, symbol) for symbol in rule.body]))
        if any(type(symbol) is not Phrase and symbol in changed for symbol in rule.body)
        else rule
        for rule in grammar.rules
    ]
    categories = {rule.head.category: Category() for rule in rules}
    return replace(grammar, categories={**grammar.categories, **categories}, rules=(*own, *rules))
