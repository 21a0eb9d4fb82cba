"""Spelling as features, so that unification alone decides whether a sentence can be finished.

Each phrase gets what is seen ahead (see `spacers`) from its start and from its end, and a daughter's end is
the next daughter's start. In `NP --> a_or_an N`, the form "an" thus asks of `N` that it begin with a vowel.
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
from .spacers import Capitals, Spacer, Spacing
from .tokens import BEGINNING, START, Tokenised


class Aspect(NamedTuple):
    """One of the things that are seen ahead. Its values have the bits from `shift` up of a context's mask."""

    name: str
    values: tuple[Hashable, ...]
    before: Callable[[Spacer, Any], Hashable | None]
    shift: int

    def mask(self, values: Iterable[Hashable]) -> int:
        return sum(1 << self.values.index(value) for value in set(values) if value in self.values)

    def context(self, values: Iterable[Hashable]) -> int:
        return self.mask(values) << self.shift

    def part(self, context: int) -> int:
        return context >> self.shift & (1 << len(self.values)) - 1


def _aspects(tokenised: Tokenised) -> Iterator[Aspect]:
    spacers = tokenised.spacers.values()
    spacings = {Spacing.SPACE, *(spacer.spacing for spacer in spacers)}
    spacings |= {Spacing.APART} if len(spacings) > 1 else set()
    spacings |= {Spacing.HOLED} if Spacing.DROPPED in spacings else set()
    capitals = {Capitals.NONE, *(spacer.capitals for spacer in spacers)}
    kinds = len(tokenised.kinds)
    yield Aspect("kind", tuple(range(kinds)), Spacer.kind_before, 0)
    yield Aspect("spacing", tuple(j for j in Spacing if j in spacings), Spacer.spacing_before, kinds)
    yield Aspect(
        "capitals", tuple(c for c in Capitals if c in capitals), Spacer.capitals_before, kinds + len(spacings)
    )


class Lookahead:
    """`grammar` has the new features last: first those of a phrase's start, and then those of its end.

    A token has those of its end only. A *right context* is a mask over the values of all aspects. `ends`
    has those that may be seen from the end of each category, if features are ignored.
    """

    def __init__(self, original: Grammar, tokenised: Tokenised) -> None:
        self._kind, self.spacing, self.capitals = self._all = list(_aspects(tokenised))
        self.aspects = [aspect for aspect in self._all if len(aspect.values) > 1]
        self._spacers = tokenised.spacers
        kinds = {BEGINNING: 0, **{name: tokens[0].kind for name, tokens in tokenised.tokens.items()}}
        self._tokens = {name: self._plain_context(kind, Spacing.SPACE) for name, kind in kinds.items()}
        self._bodies = [(r.head.category, [d.category for d in r.daughters]) for r in tokenised.rules]
        self.nullable = set(productive([*self._bodies, *((name, []) for name in self._spacers)]))
        self._starts = self._seen_from_starts()
        self.ends = self._seen_from_ends()
        rules = [threaded for rule in tokenised.rules if (threaded := self._threaded(rule))]
        rules += (rule for name, spacer in self._spacers.items() for rule in self._spacer_rules(name, spacer))
        starts, ends = ([f"{a.name} at the {side}" for a in self.aspects] for side in ("start", "end"))
        spaces = [Space(a.name, (tuple(range(len(a.values))),)) for a in self.aspects]
        categories = {name: Category(tuple(ends)) for name in self._tokens}
        for name in dict.fromkeys(p.category for rule in rules for p in (rule.head, *rule.daughters)):
            own = original.categories.get(name, Category()).features
            categories.setdefault(name, Category((*own, *starts, *ends)))
        features = {**original.features, **dict(zip(starts + ends, spaces * 2))}
        self.grammar = Grammar(original.name, features, categories, (START,), tuple(rules))

    def context(self, spacings: Iterable[Spacing], capitals: Iterable[Capitals]) -> int:
        """That of a token of any kind."""
        return (
            self._kind.context(self._kind.values)
            | self.spacing.context(spacings)
            | self.capitals.context(capitals)
        )

    def open_ended(self) -> set[str]:
        """The categories that may end in something other than a token, and so depend on what follows."""
        mothers = grouped((body[-1], head) for head, body in self._bodies if body)
        return set(reachable(mothers, self.nullable))

    def bindable(self) -> set[str]:
        """The categories that may follow a spacer that binds."""
        edges = []
        for head, body in self._bodies:
            lefts = [("start", head)]
            for name in body:
                edges += [(left, ("start", name)) for left in lefts]
                lefts = [*lefts * (name in self.nullable), ("end", name)]
            edges += [(left, ("end", head)) for left in lefts if left[0] == "end"]
        binding = (Spacing.BIND, Spacing.SOFT_BIND, Spacing.SOFT_SPACE)
        marks = [("end", name) for name, spacer in self._spacers.items() if spacer.spacing in binding]
        return {name for side, name in reachable(grouped(edges), marks) if side == "start"}

    def _plain_context(self, kind: int, spacing: Spacing) -> int:
        spacing = spacing if spacing in self.spacing.values else Spacing.SPACE
        return sum(a.context([value]) for a, value in zip(self._all, (kind, spacing, Capitals.NONE)))

    def _seen_from_starts(self) -> dict[str, int]:
        """The contexts that a category makes itself, as opposed to those that an empty one passes on."""
        made = dict(self._tokens)
        for name, spacer in self._spacers.items():
            changes = ((a, v, a.before(spacer, v)) for a in self._all for v in a.values)
            made[name] = reduce(or_, (a.context([new]) for a, old, new in changes if new != old), 0)
        mothers: dict[str, set[str]] = {}
        for head, body in self._bodies:
            for name in body:
                mothers.setdefault(name, set()).add(head)
                if name not in self.nullable:
                    break
        return spread(made, mothers)

    def _seen_from_ends(self) -> dict[str, int]:
        seen = {START: self._plain_context(0, Spacing.APART)}
        lasts: dict[str, set[str]] = {}
        for head, body in self._bodies:
            context, is_last = 0, True
            for name in reversed(body):
                seen[name] = seen.get(name, 0) | context
                if is_last:
                    lasts.setdefault(head, set()).add(name)
                context, is_last = self._before(name, context), is_last and name in self.nullable
        return spread(seen, lasts)

    def _before(self, name: str, context: int) -> int:
        return self._starts.get(name, 0) | (context if name in self.nullable else 0)

    def _constraints(self, side: str, place: int, context: int) -> Iterator[Constraint]:
        """The rule's own variables count up from 0, and these count down."""
        for number, aspect in enumerate(self.aspects):
            variable = -1 - number - place * len(self.aspects)
            yield Constraint(f"{aspect.name} at the {side}", aspect.part(context), variable)

    def _threaded(self, rule: Rule) -> Rule | None:
        activity.check()
        daughters = list(rule.daughters)
        contexts = [self.ends.get(rule.head.category, 0)]
        for daughter in reversed(daughters):
            contexts.insert(0, self._before(daughter.category, contexts[0]))
        if not all(aspect.part(context) for context in contexts for aspect in self._all):
            return None

        def spanning(phrase: Phrase, start: int, end: int) -> Phrase:
            added = (
                *self._constraints("start", start, contexts[start]),
                *self._constraints("end", end, contexts[end]),
            )
            return Phrase(phrase.category, (*phrase.constraints, *added))

        body = tuple(spanning(daughter, n, n + 1) for n, daughter in enumerate(daughters))
        return Rule(spanning(rule.head, 0, len(daughters)), body)

    def _spacer_rules(self, name: str, spacer: Spacer) -> Iterator[Rule]:
        for options in product(
            *(_passages(number, aspect, spacer) for number, aspect in enumerate(self.aspects))
        ):
            if spacer.kinds != frozenset():
                yield Rule(Phrase(name, tuple(c for option in options for c in option)), ())


def _passages(variable: int, aspect: Aspect, spacer: Spacer) -> Iterator[Sequence[Constraint]]:
    """Values that pass the spacer unchanged share a variable. The others have an option for each result."""
    start, end = f"{aspect.name} at the start", f"{aspect.name} at the end"
    pairs = [(aspect.before(spacer, value), value) for value in aspect.values]
    if kept := aspect.mask(old for new, old in pairs if new == old):
        yield Constraint(start, kept, variable), Constraint(end, kept, variable)
    for new, olds in grouped((new, old) for new, old in pairs if new not in (old, None)).items():
        yield Constraint(start, aspect.mask([new])), Constraint(end, aspect.mask(olds))
