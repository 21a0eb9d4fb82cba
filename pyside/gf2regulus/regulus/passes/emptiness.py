"""Which categories can be empty, and splitting them into an empty and a full one."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from ..grammar import Constraint, Grammar, Phrase, Rule, SemVariable, Symbol
from ..names import unused
from ..rewriting import Everything, everything, tidy


def is_wordless(rule: Rule) -> bool:
    return all(type(symbol) is Phrase for symbol in rule.body)


def nullable(grammar: Grammar) -> set[str]:
    """The categories that could be empty if there were no features."""
    found: set[str] = set()
    waiting = [rule for rule in grammar.rules if is_wordless(rule)]
    while ready := {r.head.category for r in waiting if all(d.category in found for d in r.daughters)}:
        found |= ready
        waiting = [rule for rule in waiting if rule.head.category not in found]
    return found


class Splitter:
    """Hands out the versions of categories, and keeps in `split` those whose versions need rules."""

    def __init__(self, grammar: Grammar) -> None:
        self.nullable = nullable(grammar)
        self.categories = dict(grammar.categories)
        self.full: Everything = everything(grammar)
        self.split: list[str] = []
        self._versions: dict[tuple[str, str], str] = {}

    def version(self, name: str, suffix: str) -> str:
        if (name, suffix) not in self._versions:
            version = self._versions[name, suffix] = unused(f"{name}_{suffix}", self.categories)
            self.categories[version] = replace(self.categories[name], helper=True)
        return self._versions[name, suffix]

    def as_empty(self, phrase: Phrase) -> Phrase:
        return self._as(phrase, "empty")

    def as_full(self, phrase: Phrase) -> Phrase:
        return self._as(phrase, "full") if phrase.category in self.nullable else phrase

    def _as(self, phrase: Phrase, suffix: str) -> Phrase:
        name = phrase.category
        if (name, "empty") not in self._versions:
            self.split.append(name)
            self.version(name, "empty")
        return phrase._replace(category=self.version(name, suffix))

    def can_be_empty(self, symbol: Symbol) -> bool:
        return type(symbol) is Phrase and symbol.category in self.nullable

    def all_empty(self, symbols: Sequence[Symbol]) -> list[Symbol]:
        return [self.as_empty(symbol) for symbol in symbols if type(symbol) is Phrase]

    def first_full(self, symbols: Sequence[Symbol]) -> Iterator[list[Symbol]]:
        """Symbols that can all be empty, once for each that may be the first with a word."""
        for place, symbol in enumerate(symbols):
            assert type(symbol) is Phrase
            yield [*self.all_empty(symbols[:place]), self.as_full(symbol), *symbols[place + 1 :]]

    def bridge(self, above: str, below: str) -> Rule:
        """The rule `above --> below`, which passes on every feature and the meaning."""
        category = self.categories[above]
        constraints = tuple(Constraint(f, self.full[f], n) for n, f in enumerate(category.features))
        means = category.meaning is not None
        body = (Phrase(below, constraints, 0 if means else None),)
        return tidy(Rule(Phrase(above, constraints), body, SemVariable(0) if means else None), self.full)
