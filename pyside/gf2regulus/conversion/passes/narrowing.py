"""Drop the rules that no sentence uses, and the constraints that cannot fail. The language is unchanged.

Both analyses follow each feature alone: the values that a category's rules can give it, from the words up,
and the values that its uses can ask for, from the top down.
"""

from collections.abc import Iterable, Mapping, Sequence

from ...grammars.regulus import Constraint, Grammar, Phrase, Rule
from ...grammars.rewriting import Everything, by_head, daughter_graph, everything, tidy, with_rules
from ...support import activity
from ...support.graphs import components

Values = dict[str, dict[str, int]]
"""For each category that has any, the mask of each of its features."""


class _Analysis:
    def __init__(self, grammar: Grammar, rules: Sequence[Rule]) -> None:
        self.full = everything(grammar)
        self.free = {name: {f: self.full[f] for f in c.features} for name, c in grammar.categories.items()}
        self.tops = grammar.tops
        self.rules = by_head(rules)
        self.below = daughter_graph(rules)
        self.parts = components(self.below)

    def _widen(self, values: Values, phrase: Phrase, masks: Mapping[int, int]) -> bool:
        """Add what `phrase` allows to its category's values, and say whether they grew."""
        allowed = self.free[phrase.category].copy()
        for feature, mask, variable in phrase.constraints:
            allowed[feature] = mask if variable is None else masks.get(variable, mask)
        known = values.get(phrase.category)
        if known is None:
            values[phrase.category] = allowed
            return True
        grew = False
        for feature, mask in allowed.items():
            if mask & ~known[feature]:
                known[feature] |= mask
                grew = True
        return grew

    def possible(self) -> Values:
        values: Values = {}
        for part in self.parts:
            activity.check()
            grown: set[str] | None = None
            while grown is None or grown:
                changed, grown = grown, set()
                for name in part:
                    if changed is not None and changed.isdisjoint(self.below.get(name, ())):
                        continue
                    for rule in self.rules.get(name, ()):
                        if changed is not None and not any(d.category in changed for d in rule.daughters):
                            continue
                        masks: dict[int, int] = {}
                        if _meet(rule.daughters, values, masks) and self._widen(values, rule.head, masks):
                            grown.add(name)
        return values

    def wanted(self, possible: Values) -> Values:
        values: Values = {top: self.free[top].copy() for top in self.tops}
        pending = set(self.tops)
        for part in reversed(self.parts):
            activity.check()
            while not pending.isdisjoint(part):
                for name in part:
                    if name not in pending:
                        continue
                    pending.remove(name)
                    for rule in self.rules.get(name, ()):
                        daughters = [*rule.daughters]
                        masks: dict[int, int] = {}
                        if (
                            daughters
                            and _meet([rule.head], values, masks)
                            and _meet(daughters, possible, masks)
                        ):
                            pending.update([d.category for d in daughters if self._widen(values, d, masks)])
        return values


def _meet(phrases: Iterable[Phrase], values: Values, masks: dict[int, int]) -> bool:
    """Whether the phrases fit their categories' values. `masks` is narrowed to what each variable keeps."""
    for category, constraints, _ in phrases:
        known = values.get(category)
        if known is None:
            return False
        for feature, mask, variable in constraints:
            mask &= known[feature]
            if variable is not None:
                mask = masks[variable] = masks.get(variable, mask) & mask
            if not mask:
                return False
    return True


def _loosened(phrase: Phrase, values: Values) -> Phrase:
    """Without the unshared constraints that all of the category's values meet."""
    known = values[phrase.category]
    kept = tuple(c for c in phrase.constraints if c.variable is not None or known[c.feature] & ~c.values)
    return phrase if len(kept) == len(phrase.constraints) else Phrase(phrase.category, kept, phrase.sem)


def _given(rule: Rule, side: list[Phrase], values: Values, full: Everything) -> Rule:
    """The rule with its variables simplified by the `values` that reach them through the phrases of `side`.

    A variable that only one value reaches becomes that value, and a mask that rules none out is dropped.
    """
    reaching: dict[int, int] = {}
    stated: dict[int, Constraint] = {}
    for category, constraints, _ in side:
        for constraint in constraints:
            if (variable := constraint.variable) is not None:
                reaching[variable] = reaching.get(variable, -1) & values[category][constraint.feature]
                stated[variable] = constraint
    masks = {}
    for variable, (feature, mask, _) in stated.items():
        left = reaching[variable] & mask
        if not left & (left - 1):
            masks[variable] = left
        elif left == reaching[variable] and mask != full[feature]:
            masks[variable] = full[feature]
    return tidy(rule, full, masks) if masks else rule


def narrow(grammar: Grammar) -> Grammar:
    analysis = _Analysis(grammar, grammar.rules)
    full = analysis.full
    possible = analysis.possible()
    wanted = analysis.wanted(possible)
    live = []
    for rule in grammar.rules:
        masks: dict[int, int] = {}
        daughters = [*rule.daughters]
        if _meet([rule.head], wanted, masks) and _meet(daughters, possible, masks):
            if daughters:
                rule = _given(rule, daughters, possible, full)
                body = tuple(_loosened(s, possible) if type(s) is Phrase else s for s in rule.body)
                rule = rule._replace(body=body)
            live.append(rule)

    # A head may lose only the constraints that the loosened uses make true by themselves.
    analysis = _Analysis(grammar, live)
    wanted = analysis.wanted(analysis.free)
    rules = []
    for rule in live:
        if _meet([rule.head], wanted, {}):
            rule = _given(rule, [rule.head], wanted, full)
            head = _loosened(rule.head, wanted)
            rules.append(rule if head is rule.head else rule._replace(head=head))
    return with_rules(grammar, rules)


def values_in_use(grammar: Grammar) -> Values:
    """For each category, the values that a feature may have in the derivation of some sentence."""
    analysis = _Analysis(grammar, grammar.rules)
    possible = analysis.possible()
    return {
        name: {feature: mask & possible[name][feature] for feature, mask in masks.items()}
        for name, masks in analysis.wanted(possible).items()
        if name in possible
    }
