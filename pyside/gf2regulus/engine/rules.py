"""Regulus rules as the facts that `prolog/grammars/rules.pl` reads."""

from collections.abc import Callable, Iterable, Sized
from math import prod

from ..grammars.regulus import Grammar, Phrase, Rule, Symbol
from .terms import Term, Written, atom, text


def rule_fact(grammar: Grammar, number: int, rule: Rule, terminal: Callable[[Symbol], Term]) -> Term:
    """`stated_rule(Number, Head, Body, Sets)`, in which `terminal` gives each symbol that is no phrase.

    A phrase is `c(Category, f(Value, ...))`, with the category's features in their order. A value is a
    variable, and `Sets` lists `s(Variable, Size, Mask)` for each that is constrained or shared.
    """
    sets: dict[str, str] = {}
    count = 0
    symbols = []
    for symbol in (rule.head, *rule.body):
        if type(symbol) is not Phrase:
            symbols.append(text(terminal(symbol)))
            continue
        values = dict.fromkeys(grammar.categories[symbol.category].features, "_")
        for feature, mask, variable in symbol.constraints:
            if feature not in values:
                continue
            count += 1
            name = f"_{count}" if variable is None else f"_V{variable}" if variable >= 0 else f"_W{-variable}"
            sets[name] = f"s({name},{_size(grammar.features[feature].dimensions)},{mask})"
            values[feature] = name
        symbols.append(f"c({atom(symbol.category)},f{f'({_listed(values.values())})' if values else ''})")
    head, *body = symbols
    return "stated_rule", Written(f"{number},{head},[{_listed(body)}],[{_listed(sets.values())}]")


def _size(dimensions: Iterable[Sized]) -> int:
    return prod(map(len, dimensions))


_listed = ",".join
