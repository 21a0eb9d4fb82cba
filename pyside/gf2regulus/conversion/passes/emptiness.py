"""Remove the empty rules, on which the toolkit's left-corner parser loops. The language is unchanged.

A daughter that can be empty is either kept, and then has a word, or replaced by one of the ways in which it
is empty. Those keep their meanings while they are few, so that a tense without a word still shows in `sem`.
A rule that this would multiply too much is cut into helpers first.
"""

from collections.abc import Iterator
from dataclasses import replace

from ...grammars.names import unused
from ...grammars.regulus import (
    MAIN,
    MERGE,
    UNKNOWN,
    Category,
    Constraint,
    Grammar,
    Phrase,
    Rule,
    Sem,
    SemVariable,
)
from ...grammars.rewriting import (
    by_head,
    daughter_graph,
    everything,
    is_lexicalised,
    merged,
    nullable_categories,
    substituted,
    tidy,
    unfold,
    with_rules,
)
from ...support import activity
from ...support.errors import LimitError
from ...support.graphs import components, grouped, reachable
from .nullable import nullable_phrases, projected

_MOST_VERSIONS = 12  # of one rule
_MOST_MEANINGS = 128  # of an empty daughter
_MOST_FURTHER_VIEWS = 4  # of an empty daughter, when another daughter shows the same argument


def _merged_variables(sem: Sem | None) -> Iterator[int]:
    if isinstance(sem, tuple):
        for part in sem:
            if sem[0] == MERGE and isinstance(part, SemVariable):
                yield part.number
            yield from _merged_variables(part)


class _Remover:
    """`empty` has the rules without a body and without a meaning, and `telling` those with their meanings."""

    def __init__(self, grammar: Grammar, nullable: set[str]) -> None:
        self.features = dict(grammar.features)
        self.categories = dict(grammar.categories)
        self.full = everything(grammar)
        unlexicalised = (rule for rule in grammar.rules if not is_lexicalised(rule))
        candidates = [rule for rule in unlexicalised if all(d.category in nullable for d in rule.daughters)]
        self.empty = by_head(nullable_phrases(grammar, candidates))
        self._projections: dict[tuple[str, tuple[str, ...]], list[Rule]] = {}

        above = grouped((d.category, rule.head.category) for rule in grammar.rules for d in rule.daughters)
        self.with_words = set(reachable(above, (r.head.category for r in grammar.rules if is_lexicalised(r))))

        self.telling: dict[str, list[Rule]] = {}
        rules = by_head(candidates)
        below = daughter_graph(candidates)
        for name, *others in components(below):
            if not others and name not in below[name]:
                self._find_meanings(name, rules[name])

    def _find_meanings(self, name: str, rules: list[Rule]) -> None:
        found: dict[Rule, None] = {}
        for rule in rules:
            versions = [rule._replace(function="")]
            for place in reversed(range(len(rule.body))):
                versions = self._emptied(versions, place, self._ways(rule, place))
                if len(found) + len(versions) > _MOST_MEANINGS:
                    return
            found.update(dict.fromkeys(versions))
        if len(found) <= _MOST_MEANINGS:
            self.telling[name] = list(found)

    def _ways(self, rule: Rule, place: int) -> list[Rule]:
        """The ways in which the symbol at `place` is empty."""
        daughter = rule.body[place]
        if type(daughter) is not Phrase or daughter.category not in self.empty:
            return []
        name = daughter.category
        if daughter.sem is not None and (telling := self.telling.get(name)) is not None:
            is_further = not self.categories[name].helper and daughter.sem in _merged_variables(rule.sem)
            if not is_further or len(telling) <= _MOST_FURTHER_VIEWS:
                return telling
        key = name, tuple(constraint.feature for constraint in daughter.constraints)
        if key not in self._projections:
            self._projections[key] = projected(self.empty[name], *key, self.full)
        return self._projections[key]

    def _emptied(self, rules: list[Rule], place: int, ways: list[Rule]) -> list[Rule]:
        offers = [(way, {feature: mask for feature, mask, _ in way.head.constraints}) for way in ways]
        found: dict[Rule, None] = {}
        for rule in rules if ways else ():
            daughter = rule.body[place]
            assert type(daughter) is Phrase
            asked = [(f, mask) for f, mask, _ in daughter.constraints if mask != self.full[f]]
            for way, offer in offers:
                for feature, mask in asked:  # Most ways clash, and `unfold` is slow to see it.
                    if not offer.get(feature, mask) & mask:
                        break
                else:
                    if new := unfold(rule, place, way, self.full):
                        found[new] = None
        return list(found)

    def _is_kept(self, rule: Rule, place: int) -> bool:
        symbol = rule.body[place]
        return type(symbol) is not Phrase or symbol.category in self.with_words

    def versions(self, rule: Rule) -> list[Rule]:
        """The rules that stand for `rule`, with those of its new helpers. Some may have no body."""
        ways = [self._ways(rule, place) for place in range(len(rule.body))]
        count, choices = 1, 0
        for place, own in enumerate(ways):
            if (factor := len(own) + self._is_kept(rule, place)) > 1:
                if choices > 1 and count * factor > _MOST_VERSIONS:
                    return self._cut(rule, place)
                count, choices = count * factor, choices + 1
        versions = [rule]
        for place, own in reversed(list(enumerate(ways))):
            versions = [
                *(versions if self._is_kept(rule, place) else ()),
                *self._emptied(versions, place, own),
            ]
        return versions

    def _cut(self, rule: Rule, place: int) -> list[Rule]:
        """Give the symbols before `place` to a helper, which is another view of the rule's tree."""
        start, rest = rule.body[:place], rule.body[place:]
        inside = [symbol for symbol in start if type(symbol) is Phrase]
        outside = [rule.head, *(symbol for symbol in rest if type(symbol) is Phrase)]
        needed = {c.variable for phrase in outside for c in phrase.constraints} - {None}
        shared = {c.variable: c for phrase in inside for c in phrase.constraints if c.variable in needed}
        passed: dict[str, Constraint] = {}
        for feature, values, variable in shared.values():
            name = self._feature_like(feature, passed)
            passed[name] = Constraint(name, values, variable)
        constraints = tuple(passed[name] for name in sorted(passed))

        inner = outer = rule.sem
        number = next((phrase.sem for phrase in inside if phrase.sem is not None), None)
        if rule.sem is not None and number is not None:
            inner = substituted(rule.sem, {p.sem: UNKNOWN for p in outside if p.sem is not None})
            outer = substituted(rule.sem, {p.sem: UNKNOWN for p in inside if p.sem is not None})
            outer = merged([outer, SemVariable(number)])
        else:
            inner = None
        name = unused(f"{rule.head.category.partition('_start')[0]}_start", self.categories, "")
        self.categories[name] = Category(tuple(sorted(passed)), None if inner is None else "sem", helper=True)

        own = self.versions(tidy(Rule(Phrase(name, constraints), start, inner, rule.function), self.full))
        if empty := [
            version._replace(function="")
            for version in own
            if version.head.category == name and not version.body
        ]:
            self.empty[name] = empty
            if len(empty) <= _MOST_MEANINGS:
                self.telling[name] = empty
        if any(version.body for version in own):
            self.with_words.add(name)
        shorter = rule._replace(body=(Phrase(name, constraints, number), *rest), sem=outer)
        return [*own, *self.versions(tidy(shorter, self.full))]

    def _feature_like(self, feature: str, taken: dict[str, Constraint]) -> str:
        space = self.features[feature]
        others = (
            {name for name, other in self.features.items() if other != space} if feature in taken else set()
        )
        name = unused(feature, others.union(taken))
        self.features[name], self.full[name] = space, space.everything
        return name

    def top(self, rule: Rule) -> list[Rule]:
        """The empty sentence keeps an empty rule, in a category that only the top rule uses."""
        ways = self._ways(rule, 0)
        if not ways:
            return [rule]
        name = unused("gf_sentence_or_nothing", self.categories)
        self.categories[name] = Category((), "sem")
        nothing = dict.fromkeys(Rule(Phrase(name), (), way.sem or UNKNOWN) for way in ways)
        start = next(rule.daughters)
        something = Rule(Phrase(name), (start._replace(sem=0),), SemVariable(0))
        return [rule._replace(body=(start._replace(category=name),)), something, *nothing]


def remove_empty_rules(grammar: Grammar, most: int | None = None) -> Grammar:
    """Takes a spelled grammar. To make more than the `most` rules is a `LimitError`."""
    activity.step("removing empty rules")
    nullable = nullable_categories(grammar)
    if not nullable:
        return grammar
    remover = _Remover(grammar, nullable)
    rules = []
    for rule in grammar.rules:
        if rule.head.category == MAIN:
            rules += remover.top(rule)
        elif any(daughter.category in nullable for daughter in rule.daughters):
            activity.check()
            rules += (version for version in remover.versions(rule) if version.body)
            if most is not None and len(rules) > most:
                raise LimitError(f"removing the empty rules makes over {most} rules of {len(grammar.rules)}")
        elif rule.body:
            rules.append(rule)
    return with_rules(replace(grammar, features=remover.features, categories=remover.categories), rules)
