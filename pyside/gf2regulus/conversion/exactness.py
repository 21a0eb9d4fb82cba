"""Which functions make the rules accept more than GF does (Ljunglöf 2007, section 4.1)."""

from dataclasses import dataclass
from functools import cache

from ..grammars.regulus import MERGE, UNKNOWN, Grammar, Rule, Sem, SemVariable
from ..grammars.rewriting import by_head

USED_TWICE = "one right-hand side uses an argument twice"
LOOSE = "its parts are tied only as deep as the budget goes"
_WHOLE = -1


@dataclass(frozen=True, slots=True)
class Approximation:
    """A GF function, and the way in which its rules differ from it."""

    function: str
    reason: str


def using_an_argument_twice(grammar: Grammar) -> list[str]:
    """The functions with two views of one argument in a rule, counting those in its helpers."""
    rules = by_head(grammar.rules)

    @cache
    def of_category(name: str) -> tuple[frozenset[int], bool]:
        if not grammar.categories[name].helper:
            return frozenset([_WHOLE]), False
        found = [of_rule(rule) for rule in rules.get(name, ())]
        return frozenset().union(*(seen for seen, _ in found)), any(twice for _, twice in found)

    def of_rule(rule: Rule) -> tuple[frozenset[int], bool]:
        return of_sem(rule.sem, {d.sem: d.category for d in rule.daughters})

    def of_sem(sem: Sem | None, daughters: dict[int | None, str]) -> tuple[frozenset[int], bool]:
        """The arguments that `sem` has views of, or `_WHOLE`, and whether it has two of anything."""
        if isinstance(sem, SemVariable):
            return of_category(daughters[sem.number])
        if not isinstance(sem, tuple):
            return frozenset(), False
        parts = [of_sem(part, daughters) for part in sem[1:]]
        twice = any(twice for _, twice in parts)
        if sem[0] != MERGE:
            return frozenset(n for n, (seen, _) in enumerate(parts) if seen or sem[n + 1] != UNKNOWN), twice
        seen = [position for positions, _ in parts for position in positions]
        return frozenset(seen), twice or len(set(seen)) < len(seen)

    own = (rule for rule in grammar.rules if not grammar.categories[rule.head.category].helper)
    return list(dict.fromkeys(rule.function for rule in own if any(rule.daughters) and of_rule(rule)[1]))
