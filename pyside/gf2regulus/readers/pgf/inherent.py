"""Inherent parameters, made up as they are needed.

The file numbers a category's concrete categories, and does not say which parameters they stand for. So a
*feature* here is any function of that number. Where a verb is read at `Sg` for some subjects and at `Pl`
for the others, subjects get a feature with just those values, and the lin selects with it. Each function of
the category must then compute the feature, which may ask for features of its arguments in turn.

Features made only so would overlap, and the reduction would try all their combinations. So the grammar is
folded twice. The first time shows what the lins depend on, and that picks out the digits of the number.
The second time, a `Case` looks only at those.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from ...grammars import core
from ...grammars.names import FreshNames
from ...grammars.parameters import Value
from .digits import deciding, digits_of
from .labels import ParameterTypes
from .limits import Budget

_MOST_FEATURES = 24  # Of one category. After that it gets only those that a `Case` cannot do without.
_LARGEST_RADIX = 64  # A larger digit has only the values that occur.

Classes = Sequence[frozenset[int]]


@dataclass(frozen=True, slots=True, eq=False)
class Feature:
    """`values` has a value for each concrete category with trees."""

    type: core.ParamType
    values: Mapping[int, Value]


class Features:
    """Those of one category, for the first folding. `labels` has those in use, and only grows."""

    def __init__(self, live: frozenset[int], fields: Sequence[str], types: ParameterTypes) -> None:
        self.labels: dict[Feature, str] = {}
        self._live = sorted(live)
        self._names = FreshNames(fields, "_")
        self._types = types
        self._known: list[Feature] = []

    def label(self, feature: Feature) -> str:
        if feature not in self.labels:
            self.labels[feature] = self._names.fresh(feature.type.name)
        return self.labels[feature]

    def giving(self, type_: core.ParamType, wanted: Mapping[int, Value]) -> Feature | None:
        """A feature with these values, if one is worth having."""
        for feature in (*self.labels, *self._known):
            if feature.type is type_ and wanted.items() <= feature.values.items():
                return feature
        return self._new(type_, wanted) if self._has_room(type_, wanted) else None

    def separating(self, groups: Classes, classes: Classes) -> list[Feature]:
        """Features that together tell the groups apart. Each group is a union of `classes`."""
        for feature in sorted(self.labels, key=lambda feature: len(set(feature.values.values()))):
            values = [{feature.values[number] for number in group} for group in groups]
            if sum(map(len, values)) == len(set().union(*values)):
                return [feature]
        if len(self.labels) >= _MOST_FEATURES:
            classes = [frozenset([number]) for number in self._live]
        return [self._numbered(len(classes), _group_numbers(classes))]

    def _has_room(self, type_: core.ParamType, wanted: Mapping[int, Value]) -> bool:
        return len(self.labels) < _MOST_FEATURES

    def _numbered(self, size: int, values: Mapping[int, int]) -> Feature:
        type_ = self._types.numbered(size)
        return self._new(type_, {number: (type_.constructors[n].name,) for number, n in values.items()})

    def _new(self, type_: core.ParamType, wanted: Mapping[int, Value]) -> Feature:
        other = wanted[min(wanted)]
        return Feature(type_, {number: wanted.get(number, other) for number in self._live})


class DigitFeatures(Features):
    """For the second folding. `uses` are the features of the first."""

    def __init__(
        self,
        live: frozenset[int],
        fields: Sequence[str],
        types: ParameterTypes,
        numbers: range,
        uses: Sequence[Feature],
        budget: Budget,
    ) -> None:
        super().__init__(live, fields, types)
        self._budget = budget
        digits = []
        for radix, values in digits_of(numbers, self._live, [use.values for use in uses], budget):
            if radix > _LARGEST_RADIX:
                rank = {value: n for n, value in enumerate(sorted(set(values.values())))}
                radix, values = len(rank), {number: rank[value] for number, value in values.items()}
            digits.append(self._numbered(radix, values))
        # A feature of an index's type that is just some of the digits can stand for them.
        named = []
        for use in uses:
            if not types.is_numbered(use.type):
                needed = [digits[n] for n in deciding([digit.values for digit in digits], use.values)]
                combinations = {tuple(digit.values[number] for digit in needed) for number in live}
                if len(combinations) == len(set(use.values.values())):
                    named.append(use)
        self._known = [*named, *digits]

    def separating(self, groups: Classes, classes: Classes) -> list[Feature]:
        spare_first = self._known[::-1]
        wanted = _group_numbers(groups)
        self._budget.spend(len(wanted) * len(spare_first))
        return [spare_first[n] for n in deciding([feature.values for feature in spare_first], wanted)]

    def _has_room(self, type_: core.ParamType, wanted: Mapping[int, Value]) -> bool:
        is_whole_index = len(wanted) == len(self._live) and not self._types.is_numbered(type_)
        return is_whole_index and super()._has_room(type_, wanted)


def _group_numbers(groups: Classes) -> dict[int, int]:
    return {number: n for n, group in enumerate(groups) for number in group}
