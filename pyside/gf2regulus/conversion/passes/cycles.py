"""Break every cycle, as Regulus's parsers loop on a category that derives itself. The language is unchanged.

A *unit cycle* is a set of categories that derive each other by unit rules, its *steps*. The other rules of
such a category are its *base*. The category goes straight to each base that its steps can reach. The
functions on the way are not recorded: the meaning is `gf_below` the base's.
"""

from collections.abc import Mapping
from dataclasses import replace

from ...grammars.names import unused
from ...grammars.regulus import BELOW, Constraint, Grammar, Phrase, Rule, SemVariable
from ...grammars.rewriting import everything, functions_of, tidy, with_rules
from ...support import activity
from ...support.graphs import cycles, grouped, reachable
from .joining import joined
from .nullable import unit_closure


def _only_daughter(rule: Rule) -> str | None:
    return rule.body[0].category if len(rule.body) == 1 and type(rule.body[0]) is Phrase else None


def _unit_cycles(grammar: Grammar) -> dict[str, list[str]]:
    """Each category that is in a unit cycle, with that cycle."""
    units = grouped((rule.head.category, only) for rule in grammar.rules if (only := _only_daughter(rule)))
    return {name: members for members in cycles(units) for name in members}


def _is_step(rule: Rule, cycle: Mapping[str, list[str]]) -> bool:
    name = rule.head.category
    return name in cycle and cycle.get(_only_daughter(rule) or "") is cycle[name]


def functions_in_cycles(grammar: Grammar) -> list[str]:
    """The functions that `break_cycles` may hide above a `gf_below`."""
    cycle = _unit_cycles(grammar)
    return functions_of(grammar, (rule for rule in grammar.rules if _is_step(rule, cycle)))


def break_cycles(grammar: Grammar) -> Grammar:
    """Takes a spelled grammar without empty rules."""
    activity.step("breaking cycles")
    cycle = _unit_cycles(grammar)
    if not cycle:
        return grammar

    categories = dict(grammar.categories)
    base = {}
    for name in cycle:
        base[name] = unused(f"{name}_base", categories)
        categories[base[name]] = replace(categories[name], helper=True)
    steps, kept = [], []
    below = {name: [base[member] for member in members] for name, members in cycle.items()}
    for rule in grammar.rules:
        name = rule.head.category
        if _is_step(rule, cycle):
            steps.append(rule)
        else:
            kept.append(rule._replace(head=rule.head._replace(category=base.get(name, name))))
            below.setdefault(base.get(name, name), []).extend(d.category for d in rule.daughters)
    entries = [name for name in reachable(below, grammar.tops) if name in cycle]

    full = everything(grammar)
    paths = unit_closure(grammar, steps, entries)
    for name in entries:
        same = Phrase(name, tuple(Constraint(f, full[f], n) for n, f in enumerate(categories[name].features)))
        paths.append(tidy(Rule(same, (same,)), full))
    jumps = (
        Rule(path.head, (Phrase(base[end.category], end.constraints, 0),), (BELOW, SemVariable(0)))
        for path in paths
        for end in path.daughters
    )
    return with_rules(replace(grammar, categories=categories), [*kept, *joined(jumps, full)])
