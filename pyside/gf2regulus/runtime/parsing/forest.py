"""A packed forest: every derivation of a sentence, with the features checked and gone.

`prolog/parsing/spans.pl` gives it in binary form. A node is a number: positive if it covers no arc, and then
the same in every sentence, and otherwise negative. Here the chains of links are unfolded into whole rules.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from ...grammars.regulus import Rule
from .lattice import Arc
from .smallest import Budget

Choice = frozenset[int]
"""Nodes of one symbol over one span, any of which will do."""

Links = dict[int, dict[int, set[int]]]
"""For a node, and each node that can stand before its last daughter, the nodes that can be that daughter."""


def add_links(links: Links, triples: Iterable[Sequence[int]]) -> Links:
    for node, before, daughter in triples:
        links.setdefault(node, {}).setdefault(before, set()).add(daughter)
    return links


def is_empty(choice: Choice) -> bool:
    return min(choice) > 0


class Derivation(NamedTuple):
    """A rule, by number, with a choice for each symbol of its body."""

    rule: int
    daughters: tuple[Choice, ...]


@dataclass
class Empties:
    """The part of all forests that covers no arc. `memo` is for what others compute from that part alone."""

    starts: dict[int, list[int]] = field(default_factory=dict)
    links: Links = field(default_factory=dict)
    memo: dict[object, Any] = field(default_factory=dict)


class Forest:
    """`roots` are the top-level nodes, and `arcs` tells what the nodes of terminals stand for."""

    def __init__(
        self, rules: Sequence[Rule], roots: Choice, links: Links, arcs: Mapping[int, Arc], empties: Empties
    ) -> None:
        self.rules = rules
        self.roots = roots
        self.arcs = arcs
        self.empties = empties
        self.budget = Budget()
        self._links = links
        self._unfolded: dict[int, list[Derivation]] = {}

    def derivations(self, choice: Choice) -> list[Derivation]:
        return [derivation for node in choice for derivation in self._unfold(node)]

    def _unfold(self, node: int) -> list[Derivation]:
        if node not in self._unfolded:
            found = [Derivation(rule, ()) for rule in self.empties.starts.get(node, ())]
            for before, daughters in (self.empties.links if node > 0 else self._links).get(node, {}).items():
                last = frozenset(daughters)
                found += [Derivation(rule, (*earlier, last)) for rule, earlier in self._unfold(before)]
            self.budget.spend(len(found))
            self._unfolded[node] = found
        return self._unfolded[node]

    def bindings(self, derivation: Derivation) -> dict[int, Choice]:
        """The daughter that each `SemVariable` of the rule stands for."""
        body = self.rules[derivation.rule].body
        numbers = (getattr(symbol, "sem", None) for symbol in body)
        return {number: choice for number, choice in zip(numbers, derivation.daughters) if number is not None}
