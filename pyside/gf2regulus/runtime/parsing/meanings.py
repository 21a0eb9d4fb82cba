"""The `sem` values in a forest, from the smallest derivation on."""

from __future__ import annotations

from collections.abc import Iterator

from ...grammars.regulus import STRING, AnyWord, Sem
from ...grammars.sem import evaluate, variables
from .forest import Choice, Forest
from .smallest import Search, Solution, Way


def meanings(forest: Forest, choice: Choice) -> Iterator[Solution[Sem]]:
    """Each value of these nodes, once. Daughters whose meaning is not used are not looked into."""
    values: dict[Sem, Sem] = {}

    def ways(goal: Choice) -> Iterator[Way[Choice]]:
        for derivation in forest.derivations(goal):
            rule = forest.rules[derivation.rule]
            sem = rule.sem
            if rule.body == (AnyWord(),):
                sem = (STRING, forest.arcs[min(derivation.daughters[0])].text)
            bindings = forest.bindings(derivation)
            used = [number for number in dict.fromkeys(variables(sem)) if number in bindings]
            yield Way(1, f"{derivation.rule:09}", (sem, used), tuple(bindings[number] for number in used))

    def build(label: tuple[Sem | None, list[int]], parts: tuple[Sem, ...]) -> Sem:
        value = evaluate(label[0], dict(zip(label[1], parts)))
        return values.setdefault(value, value)

    return Search(ways, build, forest.budget).solutions(choice)
