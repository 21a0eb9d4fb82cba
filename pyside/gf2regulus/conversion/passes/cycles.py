"""Break every cycle, as Regulus's parsers loop on a category that derives itself. The language is unchanged.

A *unit cycle* is a set of categories that derive each other by unit rules, its *steps*. The other rules of
such a category are its *base*. The category goes straight to each base that its steps can reach. The
meaning names the functions that are needed to get there, and has a `gf_below` wherever the steps could go
round. In a cycle with very many ways through, it is only `gf_below` the base's.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import count

from ...grammars.names import unused
from ...grammars.regulus import BELOW, Constraint, Grammar, Phrase, Rule, Sem, SemVariable
from ...grammars.rewriting import (
    Everything,
    everything,
    functions_of,
    has_ties,
    substituted,
    tidy,
    unfold,
    with_rules,
)
from ...support import activity
from ...support.graphs import grouped, reachable
from .joining import joined
from .nullable import unit_closure
from .steps import cycles_of_categories, only_daughter, steps_of

_BELOW = (BELOW, SemVariable(0))
_MOST_PATHS = 40  # from one category
_MOST_TRIES = 1000  # of a step at the end of a path, from one category
_MOST_TIED_PATHS = 2500  # from all crowded categories. More come of the ties, and the caller drops those.


def functions_in_cycles(grammar: Grammar) -> list[str]:
    """The functions that a file may hide above a `gf_below`. One of the first release hides all of these."""
    steps = [rule for cycle in cycles_of_categories(grammar) for rule in cycle]
    return [*functions_of(grammar, steps), *(rule.function for rule in steps if rule.function)]


def break_cycles(grammar: Grammar) -> tuple[Grammar, list[str]]:
    """Takes a spelled grammar without empty rules. Also gives the functions that the meanings never name."""
    activity.step("breaking cycles")
    steps, others = steps_of(grammar)
    if not steps:
        return grammar, []

    categories = dict(grammar.categories)
    above = grouped((rule.head.category, only_daughter(rule).category) for rule in steps)
    base = {}
    for name in above:
        base[name] = unused(f"{name}_base", categories)
        categories[base[name]] = replace(categories[name], helper=True)
    kept = [
        rule._replace(head=rule.head._replace(category=base[name]))
        if (name := rule.head.category) in base
        else rule
        for rule in others
    ]
    below = grouped((rule.head.category, daughter.category) for rule in kept for daughter in rule.daughters)
    below.update({name: [base[member] for member in reachable(above, [name])] for name in base})
    entries = [name for name in reachable(below, grammar.tops) if name in base]

    full = everything(grammar)
    by_category = grouped((rule.head.category, rule) for rule in steps)
    paths, crowded = [], []
    for name in entries:
        same = Phrase(name, tuple(Constraint(f, full[f], n) for n, f in enumerate(categories[name].features)))
        stay = tidy(Rule(same, (same._replace(sem=0),), _BELOW), full)
        if (found := _shortest_paths(stay, by_category, full)) is None:
            crowded.append(name)
        paths += found or [stay]
    if crowded:
        most = _MOST_TIED_PATHS if has_ties(grammar) else None
        paths += [
            Rule(path.head, (only_daughter(path)._replace(sem=0),), _BELOW)
            for path in unit_closure(grammar, steps, crowded, most)
        ]
    jumps = (
        Rule(path.head, (end._replace(category=base[end.category]),), path.sem)
        for path in paths
        for end in path.daughters
    )
    unnamed = [step for name in reachable(above, crowded) for step in by_category.get(name, ())]
    acyclic = with_rules(replace(grammar, categories=categories), [*kept, *joined(jumps, full)])
    return acyclic, [*functions_of(grammar, unnamed)]


def _shortest_paths(stay: Rule, steps: Mapping[str, list[Rule]], full: Everything) -> list[Rule] | None:
    """Unit rules for all the ways on from `stay`, but those that add steps to another and change no feature.

    There are none if they are too many, or if a step has no meaning to record.
    """
    paths: list[tuple[tuple[Sem, ...], Rule]] = [((), stay)]
    tries = count()
    for meanings, path in paths:
        for step in steps[only_daughter(path).category]:
            number = only_daughter(step).sem
            if number is None or step.sem is None or len(paths) > _MOST_PATHS or next(tries) > _MOST_TRIES:
                return None
            gapped = step._replace(sem=substituted(step.sem, {number: (BELOW, SemVariable(number))}))
            if longer := unfold(path, 0, gapped, full):
                own = substituted(step.sem, {number: SemVariable(0)})
                longer_meanings = meanings if own in (SemVariable(0), _BELOW) else (*meanings, own)
                if not any(
                    _is_subsequence(m, longer_meanings) and _allows(p, longer, full) for m, p in paths
                ):
                    paths.append((longer_meanings, longer))
    return [path for _, path in paths]


def _is_subsequence(short: Sequence[Sem], long: Sequence[Sem]) -> bool:
    rest = iter(long)
    return all(item in rest for item in short)


def _allows(wide: Rule, narrow: Rule, full: Everything) -> bool:
    """Whether one unit rule allows all the features that another of the same mother does."""
    if only_daughter(wide).category != only_daughter(narrow).category:
        return False
    linked: dict[int, object] = {}
    for place, (outer, inner) in enumerate(
        [(wide.head, narrow.head), (only_daughter(wide), only_daughter(narrow))]
    ):
        given = {constraint.feature: constraint for constraint in inner.constraints}
        for feature, values, variable in outer.constraints:
            _, own, own_variable = given.get(feature) or Constraint(feature, full[feature])
            if own & ~values:
                return False
            value = (
                (own,) if own.bit_count() == 1 else (place, feature) if own_variable is None else own_variable
            )
            if variable is not None and linked.setdefault(variable, value) != value:
                return False
    return True
