"""The `sem` values in a forest, from the smallest derivation on.

Two daughters with one `sem` variable must have one value. The forest knows nothing of that, so it is checked
here, and a derivation that fails the check has no value.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ...grammars.regulus import STRING, AnyWord, Call, Phrase, Rule, Sem
from ...grammars.sem import evaluate, unified, variables
from ...support.graphs import grouped, reachable
from .forest import Choice, Forest
from .smallest import Search, Solution, Way

_CLASH = Call("clash", ())


def shares_sem(rule: Rule) -> bool:
    """Whether two of the rule's daughters have one `sem` variable."""
    numbers = [daughter.sem for daughter in rule.daughters if daughter.sem is not None]
    return len(numbers) > len(set(numbers))


def meanings(forest: Forest, choice: Choice) -> Iterator[Solution[Sem]]:
    """Each value of these nodes, once. A daughter is looked into only if it is used or may clash."""
    values: dict[Sem, Sem] = {}
    if _may_clash not in forest.empties.memo:
        forest.empties.memo[_may_clash] = _may_clash(forest.rules)
    checked = forest.empties.memo[_may_clash]

    def ways(goal: Choice) -> Iterator[Way[Choice]]:
        for derivation in forest.derivations(goal):
            rule = forest.rules[derivation.rule]
            sem = rule.sem
            if rule.body == (AnyWord(),):
                sem = (STRING, forest.arcs[min(derivation.daughters[0])].text)
            if rule.head.category in checked:
                daughters = zip(rule.body, derivation.daughters)
                parts = [(symbol.sem, nodes) for symbol, nodes in daughters if isinstance(symbol, Phrase)]
            else:
                bindings = forest.bindings(derivation)
                parts = [(n, bindings[n]) for n in dict.fromkeys(variables(sem)) if n in bindings]
            label = (sem, [number for number, _ in parts])
            yield Way(1, f"{derivation.rule:09}", label, tuple(nodes for _, nodes in parts))

    def build(label: tuple[Sem | None, list[int | None]], parts: tuple[Sem, ...]) -> Sem:
        bound = unified((number, part) for number, part in zip(label[1], parts) if number is not None)
        if bound is None or any(part is _CLASH for part in parts):
            return _CLASH
        value = evaluate(label[0], bound)
        return values.setdefault(value, value)

    solutions = Search(ways, build, forest.budget).solutions(choice)
    return (solution for solution in solutions if solution.value is not _CLASH)


def _may_clash(rules: Sequence[Rule]) -> set[str]:
    """The categories that can hold a phrase in which two daughters share their `sem`."""
    sharing = [rule.head.category for rule in rules if shares_sem(rule)]
    if not sharing:
        return set()
    mothers = grouped(
        (daughter.category, rule.head.category) for rule in rules for daughter in rule.daughters
    )
    return set(reachable(mothers, sharing))
