"""Break every cycle, as Regulus's parsers loop on a category that derives itself. The language is unchanged.

A rule *wraps* a daughter if all its other daughters can be empty, and a *ring* is a set of categories that
wrap each other. The rules of a ring's category are taken apart into the steps that wrap another of the ring
and add no word, and the rest, its *base*. The category then goes straight to each base that its steps can
reach. The functions on the way are not recorded: the meaning is `gf_below` the base's.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from ... import activity
from ...graphs import cycles, reachable
from ..grammar import BELOW, UNKNOWN, Grammar, Phrase, Rule, SemVariable, Symbol
from ..rewriting import by_head, with_rules
from ..wordless import wordless
from .emptiness import Splitter, is_wordless
from .joining import joined

_BELOW = (BELOW, SemVariable(0))


def _wrapped(rule: Rule, splitter: Splitter) -> list[str]:
    if not is_wordless(rule):
        return []
    solid = [d.category for d in rule.daughters if not splitter.can_be_empty(d)]
    return [d.category for d in rule.daughters] if not solid else solid if len(solid) == 1 else []


class _Breaker:
    def __init__(self, grammar: Grammar) -> None:
        self.grammar = grammar
        self.rules = by_head(grammar.rules)
        self.splitter = splitter = Splitter(grammar)
        wraps = {
            name: [c for rule in own for c in _wrapped(rule, splitter)] for name, own in self.rules.items()
        }
        self.ring = {name: number for number, ring in enumerate(cycles(wraps)) for name in ring}
        self.steps: list[Rule] = []
        self.made: list[Rule] = []

    def _full(self, name: str) -> str:
        return self.splitter.as_full(Phrase(name)).category

    def _add(self, rule: Rule, category: str, body: Sequence[Symbol]) -> None:
        self.made.append(rule._replace(head=rule.head._replace(category=category), body=tuple(body)))

    def _base_bodies(self, rule: Rule) -> Iterator[Sequence[Symbol]]:
        """The bodies with a word that are no steps. The steps are noted."""
        splitter, body, ring = self.splitter, rule.body, self.ring.get(rule.head.category)
        solid = [place for place, symbol in enumerate(body) if not splitter.can_be_empty(symbol)]
        if len(solid) > 1:
            yield body
            return
        for place in solid or range(len(body)):
            daughter, before, after = body[place], body[:place], body[place + 1 :]
            if type(daughter) is not Phrase or ring is None or self.ring.get(daughter.category) != ring:
                yield body if solid else [*splitter.all_empty(before), self._as_full(daughter), *after]
                continue
            self.steps.append(Rule(rule.head, (daughter, *before, *after)))
            if solid:
                yield from ([*start, daughter, *after] for start in splitter.first_full(before))
            for end in splitter.first_full(after):
                yield [*splitter.all_empty(before), splitter.as_full(daughter), *end]

    def _as_full(self, symbol: Symbol) -> Symbol:
        return self.splitter.as_full(symbol) if type(symbol) is Phrase else symbol

    def _take_apart(self, name: str) -> None:
        splitter = self.splitter
        target = splitter.version(name, "base") if name in self.ring else self._full(name)
        for rule in self.rules[name]:
            for body in self._base_bodies(rule):
                self._add(rule, target, body)
            if name not in self.ring and all(map(splitter.can_be_empty, rule.body)):
                self._add(rule, splitter.version(name, "empty"), splitter.all_empty(rule.body))
        if name in splitter.nullable:
            self.made += [splitter.bridge(name, splitter.version(name, part)) for part in ("full", "empty")]

    def _entries(self, kept: list[Rule]) -> list[str]:
        """The categories of rings that are still reached once the steps are gone."""
        graph: dict[str, list[str]] = {}
        for rule in (*kept, *self.made):
            graph.setdefault(rule.head.category, []).extend(d.category for d in rule.daughters)
        stepping: dict[str, list[str]] = {}
        for step in self.steps:
            stepping.setdefault(step.head.category, []).append(next(step.daughters).category)
        for name in self.ring:
            graph[self._full(name)] = [self.splitter.version(n, "base") for n in reachable(stepping, [name])]
        reached = set(reachable(graph, self.grammar.tops))
        return [name for name in self.ring if self._full(name) in reached]

    def broken(self) -> Grammar:
        splitter = self.splitter
        for name in self.ring:
            self._full(name)
            self._take_apart(name)
        for name in splitter.split:  # grows meanwhile
            if name not in self.ring:
                self._take_apart(name)
        remade = {*self.ring, *splitter.split}
        kept = [rule for rule in self.grammar.rules if rule.head.category not in remade]
        entries = self._entries(kept)
        can_be_empty = (r for r in self.grammar.rules if all(map(splitter.can_be_empty, r.body)))
        empties, units = wordless(self.grammar, can_be_empty, self.steps, entries)

        closure = [
            Rule(splitter.as_empty(rule.head), (), UNKNOWN)
            for rule in empties
            if rule.head.category in self.ring
        ]
        for name in entries:
            closure.append(
                splitter.bridge(self._full(name), splitter.version(name, "base"))._replace(sem=_BELOW)
            )
        for unit in units:
            base = next(unit.daughters)
            body = (Phrase(splitter.version(base.category, "base"), base.constraints, 0),)
            closure.append(Rule(splitter.as_full(unit.head), body, _BELOW))
        rules = [*kept, *self.made, *joined(closure, splitter.full)]
        return with_rules(replace(self.grammar, categories=splitter.categories), rules)


def break_cycles(grammar: Grammar) -> Grammar:
    """Takes a spelled grammar, and returns that very grammar if it has no cycle."""
    activity.step("breaking cycles")
    breaker = _Breaker(grammar)
    return breaker.broken() if breaker.ring else grammar
