"""Break every cycle, as Regulus's parsers loop on a category that derives itself. The language is unchanged.

A *unit cycle* is a set of categories that derive each other by unit rules, its *steps*. The other rules of
such a category are its *base*. The category goes straight to each base that its steps can reach. The
functions on the way are not recorded: the meaning is `gf_below` the base's.
"""

from dataclasses import replace

from ...grammars.names import unused
from ...grammars.regulus import BELOW, Constraint, Grammar, Phrase, Rule, SemVariable
from ...grammars.rewriting import everything, functions_of, tidy, with_rules
from ...support import activity
from ...support.graphs import grouped, reachable
from .joining import joined
from .nullable import unit_closure
from .steps import only_daughter, steps_of


def functions_in_cycles(grammar: Grammar) -> list[str]:
    """The functions that `break_cycles` may hide above a `gf_below`."""
    steps, _ = steps_of(grammar)
    return [*functions_of(grammar, steps), *(rule.function for rule in steps if rule.function)]


def break_cycles(grammar: Grammar) -> Grammar:
    """Takes a spelled grammar without empty rules."""
    activity.step("breaking cycles")
    steps, others = steps_of(grammar)
    if not steps:
        return grammar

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
