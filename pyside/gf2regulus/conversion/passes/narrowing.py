"""Drop the rules that no sentence uses, and the constraints that cannot fail. The language is unchanged.

Both analyses follow each feature alone: the values that a category's rules can give it, from the words up,
and the values that its uses can ask for, from the top down.

A *binding* has the masks of all of a rule's variables side by side in one integer, each with a clear bit
above it. So one `&` meets two phrases, and a binding of 0 is a phrase that cannot be.
"""

from collections.abc import Iterable, Iterator, Mapping

from ...grammars.regulus import Grammar, Phrase
from ...grammars.rewriting import everything, with_rules
from ...grammars.skeletons import Memo, Skeleton, Skeletons
from ...support import activity
from ...support.graphs import components, grouped

Values = dict[str, dict[str, int]]
"""For each category that has any, the mask of each of its features."""

Bindings = Mapping[int, int]
"""For each phrase, by its number, what its category's values leave to its variables."""


class _Analysis:
    def __init__(self, grammar: Grammar, skeletons: Skeletons) -> None:
        self.full = everything(grammar)
        self.free = {name: {f: self.full[f] for f in c.features} for name, c in grammar.categories.items()}
        self._tops = grammar.tops
        self._phrases = phrases = skeletons.phrases
        self._rules = grouped((phrases[skeleton[0]].category, skeleton) for skeleton in skeletons.distinct)
        self._below = {
            name: dict.fromkeys([phrases[daughter].category for rule in rules for daughter in rule[1:]])
            for name, rules in self._rules.items()
        }
        self._parts = components(self._below)

        variables = 1 + max([c.variable or 0 for phrase in phrases for c in phrase.constraints], default=0)
        self._width = 1 + max(self.full.values(), default=1).bit_length()
        lowest = sum(1 << variable * self._width for variable in range(variables))
        self._carries = lowest << self._width - 1
        self._unbound = self._carries - lowest

    def bindings(self, values: Values) -> Memo[int, int]:
        phrases, width, unbound = self._phrases, self._width, self._unbound
        ones = (1 << width) - 1

        def binding(number: int) -> int:
            category, constraints, _ = phrases[number]
            known = values.get(category)
            if known is None:
                return 0
            found = unbound
            for feature, mask, variable in constraints:
                mask &= known[feature]
                if not mask:
                    return 0
                if variable is not None:
                    found &= ~((ones ^ mask) << variable * width)
            return found

        return Memo(binding)

    def holds(self, binding: int) -> bool:
        """Whether each variable has a value left: adding ones to its mask then carries."""
        return (binding + self._unbound) & self._carries == self._carries

    def met(self, rules: Iterable[Skeleton], bindings: Bindings) -> dict[Skeleton, int]:
        """The rules whose daughters agree, each with its binding."""
        unbound, carries = self._unbound, self._carries
        found = {}
        for rule in rules:
            binding = unbound
            for daughter in rule[1:]:
                binding &= bindings[daughter]
            if (binding + unbound) & carries == carries:
                found[rule] = binding
        return found

    def _widen(self, values: Values, seen: dict[int, int], bindings: Bindings) -> set[str]:
        """Add what the phrases allow to their categories' values, and return the categories that grew."""
        grown = set()
        for number, binding in bindings.items():
            if not binding & ~seen.get(number, 0):
                continue
            seen[number] = seen.get(number, 0) | binding
            category, constraints, _ = self._phrases[number]
            known, free = values.get(category), self.free[category]
            if known == free:
                continue
            allowed = free.copy()
            for feature, mask, variable in constraints:
                before = known[feature] if known else 0
                if variable is not None and mask & ~before:
                    mask &= binding >> variable * self._width
                allowed[feature] = mask | before
            if allowed != known:
                values[category] = allowed
                grown.add(category)
        return grown

    def _visited(self, parts: Iterable[list[str]], pending: set[str]) -> Iterator[str]:
        """Takes the categories of each part out of `pending`, for as long as the caller puts any back."""
        for part in parts:
            activity.check()
            while not pending.isdisjoint(part):
                for name in part:
                    if name in pending:
                        pending.remove(name)
                        yield name

    def possible(self) -> tuple[Values, Bindings]:
        values: Values = {}
        bindings = self.bindings(values)
        above = grouped((low, high) for high, below in self._below.items() for low in below)
        uses = grouped((phrase.category, number) for number, phrase in enumerate(self._phrases))
        seen: dict[int, int] = {}
        pending = set(self._rules)
        for name in self._visited([part[::-1] for part in self._parts], pending):
            heads: dict[int, int] = {}
            for rule, binding in self.met(self._rules[name], bindings).items():
                heads[rule[0]] = heads.get(rule[0], 0) | binding
            if self._widen(values, seen, heads):
                pending.update(above.get(name, ()))
                for number in uses[name]:
                    bindings.pop(number, None)
        return values, bindings

    def wanted(self, met: Mapping[Skeleton, int]) -> Values:
        unbound, carries = self._unbound, self._carries
        rules = grouped((self._phrases[pair[0][0]].category, pair) for pair in met.items() if pair[0][1:])
        values: Values = {top: self.free[top] for top in self._tops}
        heads = self.bindings(values)
        seen: dict[int, int] = {}
        pending = set(self._tops)
        for name in self._visited(reversed(self._parts), pending):
            heads.clear()
            daughters: dict[int, int] = {}
            for rule, binding in rules.get(name, ()):
                binding &= heads[rule[0]]
                if (binding + unbound) & carries == carries:
                    for daughter in rule[1:]:
                        daughters[daughter] = daughters.get(daughter, 0) | binding
            pending |= self._widen(values, seen, daughters)
        return values


class _Side:
    """Simplifies heads, or else daughters, by the `values` that reach the rule through them."""

    def __init__(self, skeletons: Skeletons, values: Values, full: Mapping[str, int]) -> None:
        self._skeletons, self._values, self._full = skeletons, values, full
        self.loosened = Memo(self._loosened)
        self._variables = Memo(self._variables_of)

    def _loosened(self, number: int) -> int:
        """The phrase without the unshared constraints that all of the category's values meet."""
        category, constraints, sem = self._skeletons.phrases[number]
        known = self._values[category]
        kept = [c for c in constraints if c.variable is not None or known[c.feature] & ~c.values]
        if len(kept) == len(constraints):
            return number
        return self._skeletons.numbers[Phrase(category, tuple(kept), sem)]

    def _variables_of(self, number: int) -> list[tuple[int, int, int, int]]:
        """Each with the values that reach it, those that it is stated to have, and all of its feature's."""
        category, constraints, _ = self._skeletons.phrases[number]
        known, full = self._values[category], self._full
        return [(v, known[f], mask, full[f]) for f, mask, v in constraints if v is not None]

    def given(self, rule: Skeleton, side: Skeleton) -> Skeleton:
        """A variable that only one value reaches becomes that value, and a mask that rules none out goes."""
        reaching: dict[int, int] = {}
        masks = {}
        for number in side:
            for variable, values, stated, full in self._variables[number]:
                values = reaching[variable] = reaching.get(variable, -1) & values
                left = values & stated
                if not left & (left - 1):
                    masks[variable] = left
                elif left == values and stated != full:
                    masks[variable] = full
        return self._skeletons.tidy(rule, self._full, masks) if masks else rule


def narrow(grammar: Grammar) -> Grammar:
    skeletons = Skeletons(grammar.rules)
    narrow_skeletons(grammar, skeletons)
    return with_rules(grammar, skeletons.rules())


def narrow_skeletons(grammar: Grammar, skeletons: Skeletons) -> None:
    analysis = _Analysis(grammar, skeletons)
    possible, bindings = analysis.possible()
    met = analysis.met(skeletons.distinct, bindings)
    heads = analysis.bindings(analysis.wanted(met))
    below = _Side(skeletons, possible, analysis.full)

    def with_looser_daughters(rule: Skeleton) -> Skeleton | None:
        if not analysis.holds(heads[rule[0]] & met.get(rule, 0)):
            return None
        head, *daughters = below.given(rule, rule[1:])
        return (head, *map(below.loosened.__getitem__, daughters))

    skeletons.rewrite(with_looser_daughters)

    # A head may lose only the constraints that the loosened uses make true by themselves.
    wanted = analysis.wanted(analysis.met(skeletons.distinct, analysis.bindings(analysis.free)))
    heads = analysis.bindings(wanted)
    above = _Side(skeletons, wanted, analysis.full)

    def with_looser_head(rule: Skeleton) -> Skeleton | None:
        if not analysis.holds(heads[rule[0]]):
            return None
        rule = above.given(rule, rule[:1])
        return (above.loosened[rule[0]], *rule[1:])

    skeletons.rewrite(with_looser_head)


def values_in_use(grammar: Grammar, skeletons: Skeletons) -> Values:
    """For each category, the values that a feature may have in the derivation of some sentence."""
    analysis = _Analysis(grammar, skeletons)
    possible, bindings = analysis.possible()
    return {
        name: {feature: mask & possible[name][feature] for feature, mask in masks.items()}
        for name, masks in analysis.wanted(analysis.met(skeletons.distinct, bindings)).items()
        if name in possible
    }
