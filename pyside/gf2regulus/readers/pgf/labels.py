"""Fields, tables and parameter types, found again in the labels of a category's cells.

The label `nn (AgPl P1) p2` is the cell `AgPl P1` of the field `nn.p2`. A label does not say which of its
steps are record labels, nor which type a value has, so both are guessed. A wrong guess costs rules, and
never changes the language.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from ...grammars import core
from ...grammars.names import FreshNames
from ...grammars.parameters import Value
from ...support.graphs import components, grouped

_PIECE = re.compile(r"[(){};=]|[^\s(){};=]+")
_MOST_PIECES = 100  # A label with more is taken as one name.
_NAMING_CONSTRUCTORS = 2


@dataclass(frozen=True, slots=True, eq=False)
class Field:
    """One string of a lincat, with the tables above it. `cells` has the indices of each, by its number."""

    label: str
    cells: dict[int, tuple[Value, ...]]

    def columns(self) -> list[list[Value]]:
        """The values of each index."""
        return [list(dict.fromkeys(column)) for column in zip(*self.cells.values())]


def fields_of(labels: Sequence[str]) -> list[Field]:
    paths = [_steps(label) for label in labels]
    if len(set(paths)) < len(paths):
        paths = [((f"s{cell + 1}",),) for cell in range(len(paths))]
    names = FreshNames((), "_")
    fields = []
    # Each step of a route is a record label, or None for a table.
    waiting: list[tuple[tuple[str | None, ...], list[int]]] = [((), list(range(len(paths))))]
    for route, cells in waiting:
        depth = len(route)
        if ended := [cell for cell in cells if len(paths[cell]) == depth]:
            indices = {c: tuple(step for step, label in zip(paths[c], route) if label is None) for c in ended}
            fields.append(Field(names.fresh(".".join(filter(None, route)) or "s"), indices))
        if not (longer := [cell for cell in cells if len(paths[cell]) > depth]):
            continue
        if _is_table(grouped((paths[cell][:depth], paths[cell][depth]) for cell in longer).values()):
            waiting.append(((*route, None), longer))
        else:
            by_label = grouped((paths[cell][depth][0], cell) for cell in longer)
            waiting += [((*route, label), group) for label, group in by_label.items()]
    return sorted(fields, key=lambda field: min(field.cells))


def _is_table(siblings: Iterable[list[Value]]) -> bool:
    """Record labels are plain words, seldom with capitals, and GF sorts them with `s` first."""
    capitals = True
    for steps in siblings:
        names = list(dict.fromkeys(step[0] for step in steps))
        if any(len(step) > 1 for step in steps) or any(name.isdigit() for name in names):
            return True
        if any((one != "s", one) > (other != "s", other) for one, other in pairwise(names)):
            return True
        capitals = capitals and all(name[0].isupper() for name in names)
    return capitals


def _steps(label: str) -> tuple[Value, ...]:
    pieces = _PIECE.findall(label)
    return ((label.strip(),),) if len(pieces) > _MOST_PIECES else tuple(_values(iter(pieces))[0])


def _values(pieces: Iterator[str]) -> tuple[list[Value], str]:
    """The values up to the next closing sign, and that sign."""
    values: list[Value] = []
    for piece in pieces:
        if piece in ")};=":
            return values, piece
        if piece == "(":
            values.append(_applied(_values(pieces)[0]))
        else:
            values.append(_record(pieces) if piece == "{" else (piece,))
    return values, ""


def _applied(values: list[Value]) -> Value:
    if len(values) < 2:
        return values[0] if values else ("()",)
    arguments = (*values[0][1:], *values[1:])
    # Two modules may give one name to constructors of different arity. Spaces keep them apart.
    return (values[0][0].rstrip() + " " * len(arguments), *arguments)


def _record(pieces: Iterator[str]) -> Value:
    """A record of parameters is as good as a constructor with its labels for a name."""
    labels, values, sign = [], [], ";"
    while sign == ";":
        before, sign = _values(pieces)
        if sign == "=":
            after, sign = _values(pieces)
            labels.append(_applied(before)[0])
            values.append(_applied(after))
    return ("{" + ";".join(labels) + "}" + " " * len(values), *values)


class ParameterTypes:
    """Values that stand in one place have one type, and so have values with one constructor.

    `--optimize-pgf` leaves each table only some of its cells, and this gives them a common type again.
    """

    def __init__(self, columns: Iterable[list[Value]]) -> None:
        links: dict[object, list[object]] = {}
        values: dict[Value, None] = {}

        def link(place: object, value: Value) -> None:
            constructor = value[0]
            links.setdefault(place, []).append(constructor)
            links.setdefault(constructor, []).append(place)
            if value not in values:
                values[value] = None
                for position, argument in enumerate(value[1:]):
                    link((constructor, position), argument)

        for number, column in enumerate(columns):
            for value in column:
                link(number, value)
        self._family = {node: number for number, nodes in enumerate(components(links)) for node in nodes}
        self._values = grouped((self._family[value[0]], value) for value in values)
        self._types: dict[int, core.ParamType] = {}
        self._open: set[int] = set()
        self._numbered: dict[int, core.ParamType] = {}
        self._names = FreshNames((), "x")

    def of(self, values: list[Value]) -> core.ParamType:
        """The type of the values in one place."""
        family = self._family[values[0][0]]
        if family in self._open or len(self._open) > _MOST_PIECES:
            # Two modules have a constructor of one name, and a type may not hold itself.
            return self._made(values)
        if family not in self._types:
            self._open.add(family)
            self._types[family] = self._made(self._values[family])
            self._open.remove(family)
        return self._types[family]

    def numbered(self, size: int) -> core.ParamType:
        """A type for values that the file has no names for."""
        if size not in self._numbered:
            constructors = tuple(core.Constructor(f"v{n + 1}") for n in range(size))
            self._numbered[size] = core.ParamType(self._names.fresh(f"Class{size}"), constructors)
        return self._numbered[size]

    def is_numbered(self, type_: core.ParamType) -> bool:
        return self._numbered.get(len(type_.constructors)) is type_

    def _made(self, values: list[Value]) -> core.ParamType:
        constructors = tuple(
            core.Constructor(name, tuple(self.of(list(column)) for column in zip(*arguments)))
            for name, arguments in grouped((value[0], value[1:]) for value in values).items()
        )
        name = "-".join(re.sub(r"[\W_]", "", c.name) for c in constructors[:_NAMING_CONSTRUCTORS])
        return core.ParamType(self._names.fresh(name), constructors)
