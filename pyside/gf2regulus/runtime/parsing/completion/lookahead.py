"""Spelling as features, so that unification alone decides whether a sentence can be finished.

Each phrase gets what is seen ahead (see `gaps`) from its start and from its end, and a daughter's end is the
next daughter's start. In `NP --> a_or_an N`, the form "an" thus asks of `N` that it begin with a vowel.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from functools import reduce
from itertools import product
from operator import or_
from typing import Any, NamedTuple

from ....grammars.regulus import Category, Constraint, Grammar, Phrase, Rule, Space
from ....support import activity
from ....support.graphs import grouped, productive, reachable
from ....support.masks import spread
from .gaps import Capitals, Gap, Joint
from .tokens import BEGINNING, START, Tokenised


class Aspect(NamedTuple):
    """One of the things that are seen ahead. Its values have the bits from `shift` up of a view's mask."""

    name: str
    values: tuple[Hashable, ...]
    before: Callable[[Gap, Any], Hashable | None]
    shift: int

    def mask(self, values: Iterable[Hashable]) -> int:
        return sum(1 << self.values.index(value) for value in set(values) if value in self.values)

    def view(self, values: Iterable[Hashable]) -> int:
        return self.mask(values) << self.shift

    def part(self, view: int) -> int:
        return view >> self.shift & (1 << len(self.values)) - 1


def _aspects(tokenised: Tokenised) -> Iterator[Aspect]:
    gaps = tokenised.gaps.values()
    joints = {Joint.SPACE, *(gap.joint for gap in gaps)}
    joints |= {Joint.APART} if len(joints) > 1 else set()
    joints |= {Joint.HOLED} if Joint.DROPPED in joints else set()
    capitals = {Capitals.NONE, *(gap.capitals for gap in gaps)}
    kinds = len(tokenised.kinds)
    yield Aspect("kind", tuple(range(kinds)), Gap.kind_before, 0)
    yield Aspect("joint", tuple(j for j in Joint if j in joints), Gap.joint_before, kinds)
    yield Aspect(
        "capitals", tuple(c for c in Capitals if c in capitals), Gap.capitals_before, kinds + len(joints)
    )


class Lookahead:
    """`grammar` has the new features last: first those of a phrase's start, and then those of its end.

    A token has those of its end only. A *view* is a mask over the values of all aspects. `ends` has the views
    that may be seen from the end of each category, if features are ignored.
    """

    def __init__(self, original: Grammar, tokenised: Tokenised) -> None:
        self._kind, self.joint, self.capitals = self._all = list(_aspects(tokenised))
        self.aspects = [aspect for aspect in self._all if len(aspect.values) > 1]
        self._gaps = tokenised.gaps
        kinds = {BEGINNING: 0, **{name: tokens[0].kind for name, tokens in tokenised.tokens.items()}}
        self._tokens = {name: self._plain_view(kind, Joint.SPACE) for name, kind in kinds.items()}
        self._bodies = [(r.head.category, [d.category for d in r.daughters]) for r in tokenised.rules]
        self.nullable = set(productive([*self._bodies, *((name, []) for name in self._gaps)]))
        self._starts = self._seen_from_starts()
        self.ends = self._seen_from_ends()
        rules = [threaded for rule in tokenised.rules if (threaded := self._threaded(rule))]
        rules += (rule for name, gap in self._gaps.items() for rule in self._gap_rules(name, gap))
        starts, ends = ([f"{a.name} at the {side}" for a in self.aspects] for side in ("start", "end"))
        spaces = [Space(a.name, (tuple(range(len(a.values))),)) for a in self.aspects]
        categories = {name: Category(tuple(ends)) for name in self._tokens}
        for name in dict.fromkeys(p.category for rule in rules for p in (rule.head, *rule.daughters)):
            own = original.categories.get(name, Category()).features
            categories.setdefault(name, Category((*own, *starts, *ends)))
        features = {**original.features, **dict(zip(starts + ends, spaces * 2))}
        self.grammar = Grammar(original.name, features, categories, (START,), tuple(rules))

    def view(self, joints: Iterable[Joint], capitals: Iterable[Capitals]) -> int:
        """That of a token of any kind."""
        return self._kind.view(self._kind.values) | self.joint.view(joints) | self.capitals.view(capitals)

    def open_ended(self) -> set[str]:
        """The categories that may end in something other than a token, and so depend on what follows."""
        mothers = grouped((body[-1], head) for head, body in self._bodies if body)
        return set(reachable(mothers, self.nullable))

    def bindable(self) -> set[str]:
        """The categories that may follow a gap with a joint."""
        edges = []
        for head, body in self._bodies:
            lefts = [("start", head)]
            for name in body:
                edges += [(left, ("start", name)) for left in lefts]
                lefts = [*lefts * (name in self.nullable), ("end", name)]
            edges += [(left, ("end", head)) for left in lefts if left[0] == "end"]
        binding = (Joint.BIND, Joint.SOFT_BIND, Joint.SOFT_SPACE)
        marks = [("end", name) for name, gap in self._gaps.items() if gap.joint in binding]
        return {name for side, name in reachable(grouped(edges), marks) if side == "start"}

    def _plain_view(self, kind: int, joint: Joint) -> int:
        joint = joint if joint in self.joint.values else Joint.SPACE
        return sum(a.view([value]) for a, value in zip(self._all, (kind, joint, Capitals.NONE)))

    def _seen_from_starts(self) -> dict[str, int]:
        """The views that a category makes itself, as opposed to those that an empty one passes on."""
        made = dict(self._tokens)
        for name, gap in self._gaps.items():
            changes = ((a, v, a.before(gap, v)) for a in self._all for v in a.values)
            made[name] = reduce(or_, (a.view([new]) for a, old, new in changes if new != old), 0)
        mothers: dict[str, set[str]] = {}
        for head, body in self._bodies:
            for name in body:
                mothers.setdefault(name, set()).add(head)
                if name not in self.nullable:
                    break
        return spread(made, mothers)

    def _seen_from_ends(self) -> dict[str, int]:
        seen = {START: self._plain_view(0, Joint.APART)}
        lasts: dict[str, set[str]] = {}
        for head, body in self._bodies:
            view, is_last = 0, True
            for name in reversed(body):
                seen[name] = seen.get(name, 0) | view
                if is_last:
                    lasts.setdefault(head, set()).add(name)
                view, is_last = self._before(name, view), is_last and name in self.nullable
        return spread(seen, lasts)

    def _before(self, name: str, view: int) -> int:
        return self._starts.get(name, 0) | (view if name in self.nullable else 0)

    def _constraints(self, side: str, place: int, view: int) -> Iterator[Constraint]:
        """The rule's own variables count up from 0, and these count down."""
        for number, aspect in enumerate(self.aspects):
            variable = -1 - number - place * len(self.aspects)
            yield Constraint(f"{aspect.name} at the {side}", aspect.part(view), variable)

    def _threaded(self, rule: Rule) -> Rule | None:
        activity.check()
        daughters = list(rule.daughters)
        views = [self.ends.get(rule.head.category, 0)]
        for daughter in reversed(daughters):
            views.insert(0, self._before(daughter.category, views[0]))
        if not all(aspect.part(view) for view in views for aspect in self._all):
            return None

        def spanning(phrase: Phrase, start: int, end: int) -> Phrase:
            added = (
                *self._constraints("start", start, views[start]),
                *self._constraints("end", end, views[end]),
            )
            return Phrase(phrase.category, (*phrase.constraints, *added))

        body = tuple(spanning(daughter, n, n + 1) for n, daughter in enumerate(daughters))
        return Rule(spanning(rule.head, 0, len(daughters)), body)

    def _gap_rules(self, name: str, gap: Gap) -> Iterator[Rule]:
        for options in product(
            *(_passages(number, aspect, gap) for number, aspect in enumerate(self.aspects))
        ):
            if gap.kinds != frozenset():
                yield Rule(Phrase(name, tuple(c for option in options for c in option)), ())


def _passages(variable: int, aspect: Aspect, gap: Gap) -> Iterator[Sequence[Constraint]]:
    """The values that pass the gap unchanged share a variable. The others have an option for each result."""
    start, end = f"{aspect.name} at the start", f"{aspect.name} at the end"
    pairs = [(aspect.before(gap, value), value) for value in aspect.values]
    if kept := aspect.mask(old for new, old in pairs if new == old):
        yield Constraint(start, kept, variable), Constraint(end, kept, variable)
    for new, olds in grouped((new, old) for new, old in pairs if new not in (old, None)).items():
        yield Constraint(start, aspect.mask([new])), Constraint(end, aspect.mask(olds))
