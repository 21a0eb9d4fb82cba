"""Value spaces: their declarations, the values that stand for others, and what an expression denotes."""

from collections import defaultdict
from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter
from math import prod
from typing import Any, NamedTuple

from ...grammars.regulus import Space
from ...support.errors import LimitError
from ...support.files import Warn
from .items import Items
from .macros import Macros
from .syntax import Clause, Term, Variable, shown

MAX_SPACE_VALUES = 4096

Value = str | int


class ValueSpace(NamedTuple):
    """`masks` has the meaning of each name. `categories` are the values declared as `syn_term(Category)`."""

    space: Space
    everything: int
    masks: dict[Value, int]
    categories: tuple[str, ...]

    def mask(self, expression: Term, feature: str, clause: Clause, warn: Warn) -> int:
        """The values that an expression allows."""
        if isinstance(expression, str | int) and expression in self.masks:
            return self.masks[expression]
        if isinstance(expression, Variable):
            warn(f"{clause.place(feature, expression)}: a variable inside an expression is not shared")
            return self.everything
        if isinstance(expression, tuple) and len(expression) == 2 and expression[0] == "\\":
            return self.everything & ~self.mask(expression[1], feature, clause, warn)
        if isinstance(expression, tuple) and len(expression) > 2 and expression[0] in ("\\/", "/\\"):
            found, *others = [self.mask(part, feature, clause, warn) for part in expression[1:]]
            for other in others:
                found = found | other if expression[0] == "\\/" else found & other
            return found
        cause = f"{shown(expression)} is not a value of {feature}, which takes {shown(list(self.masks))}"
        raise clause.error(cause, feature, expression)


def read_spaces(items: Items, macros: Macros, warn: Warn) -> dict[str, ValueSpace]:
    """The spaces by name. Several declarations of one space add up, dimension by dimension."""
    declared: dict[str, list[dict[Value, bool]]] = {}
    for clause in items["feature_value_space"]:
        for _, name, written in macros.expansions(clause)[:1]:
            if not (isinstance(name, str) and _is_list_of_lists(written)):
                raise clause.error("a value space is declared as feature_value_space(name, [[a, b], ...])")
            dimensions = declared.setdefault(name, [{} for _ in written])
            if len(dimensions) != len(written):
                raise clause.error(f"{name} was declared before with {len(dimensions)} dimension(s)", name)
            for dimension, values in zip(dimensions, written):
                dimension.update(_value(value, clause) for value in values)
            if prod(len(dimension) or 1 for dimension in dimensions) > MAX_SPACE_VALUES:
                cause = f"{name} has more than the limit of {MAX_SPACE_VALUES} values"
                raise LimitError(cause, clause.place(name))
    aliases: dict[str, dict[Value, list[Value]]] = {name: defaultdict(list) for name in declared}
    places = {}
    for name, alias, meant, clause in _aliases(items, declared, warn):
        aliases[name][alias].append(meant)
        places[name, alias] = clause
    spaces = {}
    for name, dimensions in declared.items():
        try:
            spaces[name] = _space(name, dimensions, aliases[name])
        except CycleError as error:
            cycle = error.args[1]
            cause = f"values of {name} stand for each other in a circle: {', '.join(map(str, cycle))}"
            raise places[name, cycle[0]].error(cause) from None
    return spaces


def _is_list_of_lists(term: Term) -> bool:
    return isinstance(term, list) and bool(term) and all(isinstance(part, list) for part in term)


def _value(term: Term, clause: Clause) -> tuple[Value, bool]:
    """A value, and whether it is a category."""
    match term:
        case str() | int():
            return term, False
        case tuple(("syn_term", str() as category)):
            return category, True
    raise clause.error(f"{shown(term)} cannot be a feature's value: that is an atom or an integer", term)


def _aliases(
    items: Items, declared: dict[str, list[dict[Value, bool]]], warn: Warn
) -> Iterator[tuple[str, Value, Value, Clause]]:
    """A space, a value that leaves it, one of the values that it then stands for, and the declaration."""
    cancelled: list[Any] = [clause.term for clause in items["ignore_specialises"]]
    for clause in items["specialises"] + items["feature_value_space_substitution"]:
        match clause.term:
            case (kind, str() | int() as first, str() | int() as second, str() as name) if name in declared:
                together = any(first in dimension and second in dimension for dimension in declared[name])
                cause = f"{first} and {second} are not values of one dimension of {name}"
                if kind == "feature_value_space_substitution":
                    if together:
                        yield name, first, second, clause
                    else:
                        warn(f"{clause.place()}: {cause}, so this substitution is ignored")
                elif not together:
                    raise clause.error(cause)
                elif ("ignore_specialises", first, second, name) not in cancelled:
                    yield name, second, first, clause
            case _:
                raise clause.error("this declaration takes two values and the name of a declared value space")


def _space(name: str, dimensions: list[dict[Value, bool]], aliases: dict[Value, list[Value]]) -> ValueSpace:
    kept = [tuple(value for value in dimension if value not in aliases) for dimension in dimensions]
    space = Space(name, tuple(kept))
    masks = {value: 0 for dimension in dimensions for value in dimension}
    for bit, values in enumerate(space.values):
        for value in values:
            masks[value] |= 1 << bit
    for alias in TopologicalSorter(aliases).static_order():
        for meant in aliases.get(alias, ()):
            masks[alias] |= masks[meant]
    categories = tuple(str(value) for value, is_category in dimensions[0].items() if is_category)
    return ValueSpace(space, space.everything, masks, categories)
