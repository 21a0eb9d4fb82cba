"""Inherent parameters, made up as they are needed.

The file numbers a category's concrete categories, and does not say which parameters they stand for. So a
*feature* here is any function of the concrete category that some lin depends on. Where a verb is read at
`Sg` for some subjects and at `Pl` for the others, subjects get a feature with just those values, and the
lin selects with it. Each function of the category must then compute the feature, which may ask for
features of its arguments in turn.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from ...grammars import core
from ...grammars.names import FreshNames
from ...grammars.parameters import Value
from .labels import ParameterTypes

# A category with this many gets only one more, which tells all its concrete categories apart.
_MOST_FEATURES = 24

Classes = Sequence[frozenset[int]]


@dataclass(frozen=True, slots=True, eq=False)
class Feature:
    """`values` has a value for each concrete category with trees."""

    label: str
    type: core.ParamType
    values: Mapping[int, Value]


class Features:
    """Those of one category. `made` only grows."""

    def __init__(self, live: frozenset[int], labels: Sequence[str], types: ParameterTypes) -> None:
        self.made: list[Feature] = []
        self._live = sorted(live)
        self._labels = FreshNames(labels, "_")
        self._types = types

    def giving(self, type_: core.ParamType, wanted: Mapping[int, Value]) -> Feature | None:
        """A feature with these values, unless there are too many."""
        for feature in self.made:
            if feature.type is type_ and wanted.items() <= feature.values.items():
                return feature
        return self._new(type_, wanted) if len(self.made) < _MOST_FEATURES else None

    def separating(self, groups: Classes, classes: Classes) -> tuple[Feature, list[set[Value]]]:
        """A feature with no value in two groups, and its values in each. A new one tells `classes` apart."""
        for feature in sorted(self.made, key=lambda feature: len(set(feature.values.values()))):
            values = [{feature.values[number] for number in group} for group in groups]
            if sum(map(len, values)) == len(set().union(*values)):
                return feature, values
        if len(self.made) >= _MOST_FEATURES:
            classes = [frozenset([number]) for number in self._live]
        type_ = self._types.numbered(len(classes))
        wanted = {number: (c.name,) for c, members in zip(type_.constructors, classes) for number in members}
        feature = self._new(type_, wanted)
        return feature, [{feature.values[number] for number in group} for group in groups]

    def _new(self, type_: core.ParamType, wanted: Mapping[int, Value]) -> Feature:
        other = wanted[min(wanted)]
        values = {number: wanted.get(number, other) for number in self._live}
        self.made.append(Feature(self._labels.fresh(type_.name), type_, values))
        return self.made[-1]
