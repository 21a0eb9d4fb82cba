"""The unit rules by which a category can derive itself: the *steps* of its cycles.

A unit rule is no step where its features keep it off every cycle, as when it makes a phrase negative that
was not. Each feature is followed alone, so a rule may be taken for a step that is none.
"""

from collections.abc import Iterator

from ...grammars.regulus import Constraint, Grammar, Phrase, Rule
from ...grammars.rewriting import Everything, everything, tidy
from ...support import activity
from ...support.graphs import components, cycles, grouped


def only_daughter(rule: Rule) -> Phrase:
    return next(rule.daughters)


def _on_cycles(units: list[Rule]) -> tuple[list[list[Rule]], list[Rule]]:
    """The unit rules of each cycle of categories, and the others."""
    found = cycles(grouped((rule.head.category, only_daughter(rule).category) for rule in units))
    number = {name: n for n, members in enumerate(found) for name in members}
    inside: list[list[Rule]] = [[] for _ in found]
    outside: list[Rule] = []
    for rule in units:
        own = number.get(rule.head.category, -1)
        (inside[own] if own == number.get(only_daughter(rule).category) else outside).append(rule)
    return inside, outside


class _OneFeature:
    """The graph of unit rules in which a node is a category with a value of one feature, or 0 without it."""

    def __init__(self, grammar: Grammar, feature: str, units: list[Rule], full: Everything) -> None:
        self._grammar, self._feature, self._full = grammar, feature, full
        edges: list[tuple[object, object]] = []
        for number, rule in enumerate(units):
            head, daughter = rule.head, only_daughter(rule)
            if self._is_passed(rule):
                edges += [((head.category, v), (daughter.category, v)) for v in self._values(head)]
            else:
                edges += [((head.category, v), number) for v in self._values(head)]
                edges += [(number, (daughter.category, v)) for v in self._values(daughter)]
        self._part = {node: n for n, part in enumerate(components(grouped(edges))) for node in part}

    def _constraint(self, phrase: Phrase) -> Constraint:
        own = (c for c in phrase.constraints if c.feature == self._feature)
        return next(own, Constraint(self._feature, self._full[self._feature]))

    def _values(self, phrase: Phrase) -> list[int]:
        if self._feature not in self._grammar.categories[phrase.category].features:
            return [0]
        mask = self._constraint(phrase).values
        return [1 << n for n in range(mask.bit_length()) if mask >> n & 1]

    def _is_passed(self, rule: Rule) -> bool:
        variable = self._constraint(rule.head).variable
        return variable is not None and variable == self._constraint(only_daughter(rule)).variable

    def _narrowed(self, rule: Rule, above: int, below: int) -> Rule:
        masks: dict[int, int] = {}

        def own(phrase: Phrase, mask: int) -> Phrase:
            if not mask:
                return phrase
            constraint = self._constraint(phrase)._replace(values=mask)
            if constraint.variable is not None:
                masks[constraint.variable] = mask
            others = (c for c in phrase.constraints if c.feature != self._feature)
            return phrase._replace(constraints=tuple(sorted([constraint, *others])))

        narrow = rule._replace(head=own(rule.head, above), body=(own(only_daughter(rule), below),))
        return tidy(narrow, self._full, masks)

    def cases(self, number: int, rule: Rule) -> Iterator[tuple[bool, Rule]]:
        """The rule cut by the feature's values, each piece with whether it may be on a cycle."""
        head, daughter = rule.head.category, only_daughter(rule).category
        above, below = self._values(rule.head), self._values(only_daughter(rule))
        is_passed = self._is_passed(rule)
        if is_passed:
            tops = bottoms = [v for v in above if self._part[head, v] == self._part[daughter, v]]
        else:
            tops = [v for v in above if self._part[head, v] == self._part[number]]
            bottoms = [v for v in below if self._part[daughter, v] == self._part[number]]
        if not tops or (tops, bottoms) == (above, below):
            yield bool(tops), rule
            return
        top, bottom = sum(tops), sum(bottoms)
        other_top, other_bottom = sum(above) - top, sum(below) - bottom
        yield True, self._narrowed(rule, top, bottom)
        if other_top:
            yield False, self._narrowed(rule, other_top, other_bottom if is_passed else sum(below))
        if other_bottom and not is_passed:
            yield False, self._narrowed(rule, top, other_bottom)


def cycles_of_categories(grammar: Grammar) -> list[list[Rule]]:
    """The unit rules of each cycle, whatever their features."""
    return _on_cycles([r for r in grammar.rules if len(r.body) == 1 and type(r.body[0]) is Phrase])[0]


def steps_of(grammar: Grammar) -> tuple[list[Rule], list[Rule]]:
    """The steps, and all other rules. A rule that is a step in some cases only is cut in pieces."""
    full = everything(grammar)
    inside = cycles_of_categories(grammar)
    candidates = {id(rule) for units in inside for rule in units}
    steps: list[Rule] = []
    others = [rule for rule in grammar.rules if id(rule) not in candidates]
    for units in inside:
        changed = {c.feature for r in units for c in {*r.head.constraints} ^ {*only_daughter(r).constraints}}
        for feature in sorted(changed):
            activity.check()
            graph = _OneFeature(grammar, feature, units, full)
            cases = [case for number, rule in enumerate(units) for case in graph.cases(number, rule)]
            units = [rule for may_cycle, rule in cases if may_cycle]
            others += [rule for may_cycle, rule in cases if not may_cycle]
        left, outside = _on_cycles(units)
        steps += [rule for cycle in left for rule in cycle]
        others += outside
    return steps, others
