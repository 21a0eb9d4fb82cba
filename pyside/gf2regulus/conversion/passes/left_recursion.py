"""Remove left recursion with the left-corner transform. The language and the trees are unchanged.

A *group* is a set of categories that are left corners of each other. A rule whose left corner is in its own
group is a *step*, and the other rules of a category go to a helper. A *goal* is a member that is used other
than as the corner of a step. The *tail* `A_after_B` makes an `A` of a `B`, and has the features of both.

    A --> B_corner, A_after_B.        A_after_B --> rest, A_after_C.    for each step C --> B, rest

The last tail would be empty, so a copy of the rule before it goes without. A tail means a context, as
`grammars/holes.py` has them.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from ...grammars.holes import FILL, HOLE
from ...grammars.names import unused
from ...grammars.regulus import Category, Constraint, Grammar, Phrase, Rule, Sem, SemVariable
from ...grammars.rewriting import by_head, everything, functions_of, substituted, tidy, unfold, with_rules
from ...support import activity
from ...support.graphs import cycles, grouped
from .joining import joined

Groups = Mapping[str, list[str]]


def _corner(rule: Rule) -> Phrase | None:
    return rule.body[0] if rule.body and type(rule.body[0]) is Phrase else None


def _groups(grammar: Grammar) -> Groups:
    corners = grouped((rule.head.category, c.category) for rule in grammar.rules if (c := _corner(rule)))
    return {name: members for members in cycles(corners) for name in members}


def _is_step(rule: Rule, groups: Groups) -> bool:
    corner = _corner(rule)
    return corner is not None and groups.get(corner.category, ()) is groups.get(rule.head.category)


def left_recursive_functions(grammar: Grammar) -> list[str] | None:
    """The functions of the steps, or `None` if there is no step. Features are not looked at."""
    groups = _groups(grammar)
    return functions_of(grammar, (r for r in grammar.rules if _is_step(r, groups))) if groups else None


def remove_left_recursion(grammar: Grammar) -> Grammar:
    """Takes a spelled grammar without cycles, in which only the whole sentence can be empty."""
    groups = _groups(grammar)
    if not groups:
        return grammar
    activity.step("removing left recursion")
    transform = _Transform(grammar, groups)
    rules = []
    goals: dict[str, None] = {}
    for rule in grammar.rules:
        is_step = _is_step(rule, groups)
        goals.update((d.category, None) for d in [*rule.daughters][is_step:] if d.category in groups)
        if not is_step:
            rules.append(
                rule._replace(head=transform.base(rule.head)) if rule.head.category in groups else rule
            )
    for goal in goals:
        rules += transform.rules(goal, groups[goal])
    return with_rules(replace(grammar, features=transform.features, categories=transform.categories), rules)


def _filling(context: Phrase, value: Sem | None) -> Sem | None:
    if context.sem is None:
        return None
    whole = SemVariable(context.sem)
    return whole if value is None or value == HOLE else (FILL, whole, value)


def _context(step: Rule) -> Sem | None:
    """The step's meaning, with a hole for that of its corner."""
    number = next(step.daughters).sem
    return step.sem if step.sem is None or number is None else substituted(step.sem, {number: HOLE})


class _Transform:
    def __init__(self, grammar: Grammar, groups: Groups) -> None:
        self.features, self.categories = dict(grammar.features), dict(grammar.categories)
        self._full = everything(grammar)
        self._steps = by_head(rule for rule in grammar.rules if _is_step(rule, groups))
        self._bases: dict[str, str] = {}
        self._tails: dict[tuple[str, str], str] = {}
        self._goal_features: dict[str, str] = {}
        for name in groups:
            self._bases[name] = unused(f"{name}_corner", self.categories)
            self.categories[self._bases[name]] = replace(self.categories[name], helper=True)
            for feature in self.categories[name].features:
                if feature not in self._goal_features:
                    self._goal_features[feature] = copy = unused(f"goal_{feature}", self.features)
                    self.features[copy], self._full[copy] = self.features[feature], self._full[feature]

    def base(self, phrase: Phrase) -> Phrase:
        return phrase._replace(category=self._bases[phrase.category])

    def rules(self, name: str, group: Sequence[str]) -> Iterator[Rule]:
        """The rules of the goal `name` and of its tails."""
        goal = self._open(name, -1)
        for member in group:
            corner = self._open(member, 1)
            tail = self._tail(goal, corner, 1)
            sem = _filling(tail, None if corner.sem is None else SemVariable(corner.sem))
            yield tidy(Rule(goal._replace(sem=None), (self.base(corner), tail), sem), self._full)
            for step in self._steps[member]:
                activity.check()
                tail = self._tail(goal, step.head, 1 + max(d.sem or 0 for d in step.daughters))
                head = self._tail(goal, next(step.daughters))
                body, sem = (*step.body[1:], tail), _filling(tail, _context(step))
                yield tidy(Rule(head, body, sem, step.function), self._full)
        for path in self._unit_paths(name):
            end = next(path.daughters)
            yield path._replace(body=(self.base(end),))
            for step in self._steps[end.category]:
                if len(step.body) > 1 and (last := unfold(path, 0, step, self._full)):
                    head = self._tail(last.head, next(last.daughters))
                    yield tidy(Rule(head, last.body[1:], _context(last), step.function), self._full)

    def _unit_paths(self, name: str) -> Iterator[Rule]:
        """A unit rule for each way down from `name` by unit steps, or by none."""
        same = self._open(name, 1)
        sem = None if same.sem is None else SemVariable(same.sem)
        paths = [tidy(Rule(same._replace(sem=None), (same,), sem), self._full)]
        while paths:
            activity.check()
            yield from paths
            longer = (
                unfold(path, 0, step, self._full)
                for path in paths
                for step in self._steps[next(path.daughters).category]
                if len(step.body) == 1
            )
            paths = joined(filter(None, longer), self._full)

    def _open(self, name: str, sign: int) -> Phrase:
        """The category with a variable on each feature. No rule has negative ones of its own."""
        category = self.categories[name]
        constraints = (Constraint(f, self._full[f], sign * n) for n, f in enumerate(category.features, 1))
        return Phrase(name, tuple(constraints), 0 if category.meaning else None)

    def _tail(self, goal: Phrase, corner: Phrase, sem: int | None = None) -> Phrase:
        above, below = self.categories[goal.category], self.categories[corner.category]
        if (key := (goal.category, corner.category)) not in self._tails:
            ending = (
                "tail" if goal.category == corner.category else f"after_{corner.category.removeprefix('gf_')}"
            )
            self._tails[key] = name = unused(f"{goal.category}_{ending}", self.categories)
            features = sorted([*below.features, *(self._goal_features[f] for f in above.features)])
            self.categories[name] = Category(tuple(features), above.meaning, helper=True)
        wanted = (c._replace(feature=self._goal_features[c.feature]) for c in goal.constraints)
        constraints = tuple(sorted([*corner.constraints, *wanted]))
        return Phrase(self._tails[key], constraints, sem if above.meaning else None)
