"""A finished grammar in the form from which the toolkit's `NUANCE` makes a grammar that Nuance takes."""

from dataclasses import replace

from ...grammars.holes import deferred
from ...grammars.regulus import MERGE, Grammar, Rule, Sem, SemVariable, Slot
from .idle import drop_idle_features
from .joining import join_rules
from .left_recursion import remove_left_recursion
from .narrowing import narrow
from .toolkit import carry_agreement, part_nuance_names


def for_nuance(grammar: Grammar) -> Grammar:
    """The language and the trees are unchanged."""
    if (transformed := remove_left_recursion(grammar)) is not grammar:
        grammar = transformed
        # No pass that unfolds a rule may run here, as it would take a context for a view and merge it.
        for step in (narrow, drop_idle_features, join_rules, carry_agreement, part_nuance_names):
            grammar = step(grammar)
    return replace(grammar, rules=tuple(map(_without_slots, grammar.rules)))


def _without_slots(rule: Rule) -> Rule:
    return rule if rule.sem is None else rule._replace(sem=_hidden(deferred(rule.sem)))


def _hidden(sem: Sem) -> Sem:
    """The toolkit takes a variable in the outermost list for a slot, so the list goes into a merge of one.

    A `concat` would hide it too, but the toolkit's generator then takes the arguments in any order.
    """
    match sem:
        case (Slot(key, (tree,)),):
            return (Slot(key, ((MERGE, tree),)),)
        case tuple() if any(type(part) is SemVariable for part in sem):
            return (MERGE, sem)
    return sem
