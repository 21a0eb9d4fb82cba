"""What a derivation of a converted grammar says about one node of a GF tree."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from ...grammars.names import function_of
from ...grammars.regulus import MERGE, UNKNOWN, AnyWord, Grammar, Phrase, Sem, SemVariable
from ...support.graphs import grouped, reachable
from .decoding import literal, makes_literal
from .forest import Choice, Forest, is_empty
from .leniency import SKIPPED_CAPITAL
from .meanings import meanings

# What a daughter is a view of, where that is not an argument, counted from 0.
ITSELF = -1
NOTHING = -2


class Head(NamedTuple):
    """A function with its arity, or a literal, which has none."""

    name: str | int | float
    arity: int | None


class View(NamedTuple):
    """Nodes of one category, any of which says something of a tree. Views sort with words first."""

    empty: bool
    silent: bool
    category: str
    nodes: Choice


class Reading(NamedTuple):
    """`views` pairs each daughter with what it is a view of. `mismatches` counts wrong capitals."""

    views: frozenset[tuple[int, View]]
    choices: tuple[tuple[int, int], ...] = ()
    mismatches: int = 0


Readings = dict[Head | None, list[Reading]]
"""The readings of a view, by the head that they give its node. A helper gives none."""


def _targets(sem: Sem | None, target: int = ITSELF) -> Iterator[tuple[int, int]]:
    """Each variable, with what it is a view of."""
    if isinstance(sem, SemVariable):
        yield sem.number, target
    elif isinstance(sem, tuple):
        for place, part in enumerate(sem[1:]):
            yield from _targets(part, target if sem[0] == MERGE else place)


def _head(sem: Sem | None) -> Head | None:
    if not isinstance(sem, tuple) or sem[0] == UNKNOWN:
        return None
    if sem[0] == MERGE:
        return next(filter(None, map(_head, sem[1:])), None)
    return Head(function_of(sem[0]), len(sem) - 1)


def _factored(readings: list[Reading]) -> list[Reading]:
    """Make one of readings that differ only in the nodes of one view, as the readings of views multiply."""
    kinds = {(target, *view[:3]) for reading in readings for target, view in reading.views}
    for kind in sorted(kinds) if len(readings) > 1 else ():
        target, empty, silent, category = kind
        kept: list[Reading] = []
        unions: dict[Reading, set[int]] = {}
        for reading in readings:
            own = [pair for pair in reading.views if pair[0] == target and pair[1][:3] == kind[1:]]
            if len(own) == 1:
                unions.setdefault(reading._replace(views=reading.views - {own[0]}), set()).update(
                    own[0][1].nodes
                )
            else:
                kept.append(reading)
        readings = kept + [
            rest._replace(views=rest.views | {(target, View(empty, silent, category, frozenset(nodes)))})
            for rest, nodes in unions.items()
        ]
    return readings


class Reader:
    """Reads the forests of one grammar.

    `weighty` are the categories without a function of their own that make a choice of variants or pass over a
    capital. They speak for the node whose rule uses them, whatever they are a view of.
    """

    def __init__(self, grammar: Grammar, prefers_capitals: bool) -> None:
        self._grammar = grammar
        self._prefers_capitals = prefers_capitals
        self._shapes: dict[int, tuple[Head | None, list[tuple[int, int, str]]]] = {}
        any_word = (AnyWord(),)
        self._literals: set[str] = set()
        headed: set[str] = set()
        for (category, _, _), body, sem, _, _ in grammar.rules:
            if category not in headed and _head(sem):
                headed.add(category)
            if makes_literal(sem) or body == any_word:
                self._literals.add(category)
        helpers = [rule for rule in grammar.rules if rule.head.category not in headed]
        self.weighty = {rule.head.category for rule in helpers if rule.choices}
        self.weighty |= {SKIPPED_CAPITAL} if prefers_capitals else set()
        callers = grouped((d.category, rule.head.category) for rule in helpers for d in rule.daughters)
        self.weighty = set(reachable(callers, self.weighty))

    def view(self, category: str, nodes: Choice) -> View:
        return View(is_empty(nodes), self._grammar.categories[category].silent, category, nodes)

    def readings(self, forest: Forest, view: View) -> Readings:
        if view.category in self._literals:
            values = (literal(found.value) for found in meanings(forest, view.nodes))
            return {Head(value, None): [Reading(frozenset())] for value in values if value is not None}
        found: dict[Head | None, dict[Reading, None]] = {}
        skipped = view.category == SKIPPED_CAPITAL
        for number, daughters in forest.derivations(view.nodes):
            head, phrases = self._shape(number)
            views = frozenset(
                (target, self.view(category, daughters[place]))
                for place, target, category in phrases
                if target != NOTHING or category in self.weighty or not is_empty(daughters[place])
            )
            arcs = (forest.arcs.get(min(daughter)) for daughter in daughters)
            wrong = self._prefers_capitals * (skipped + sum(arc.mismatch for arc in arcs if arc))
            found.setdefault(head, {})[Reading(views, forest.rules[number].choices, wrong)] = None
        return {head: _factored(list(readings)) for head, readings in found.items()}

    def _shape(self, number: int) -> tuple[Head | None, list[tuple[int, int, str]]]:
        """The rule's head, and for each phrase its place in the body, its target and its category."""
        if number not in self._shapes:
            rule = self._grammar.rules[number]
            targets: dict[int | None, int] = dict(_targets(rule.sem))
            phrases = [(place, symbol) for place, symbol in enumerate(rule.body) if type(symbol) is Phrase]
            listed = [(place, targets.get(phrase.sem, NOTHING), phrase.category) for place, phrase in phrases]
            self._shapes[number] = _head(rule.sem), listed
        return self._shapes[number]
