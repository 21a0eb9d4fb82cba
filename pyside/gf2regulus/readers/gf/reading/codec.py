"""Syntax trees as JSON text, so that a definition costs nothing until it is used.

The text is a flat list in postfix order, which needs no recursion. A string, a number or null stands for
itself. `[maker, count, value, ...]` is a node or tuple made of those values and the `count` items before it.
"""

import json
import sys
from collections.abc import Callable
from operator import attrgetter
from typing import Any

from .. import syntax

_CLASSES = [c for c in vars(syntax).values() if isinstance(c, type) and issubclass(c, syntax.Node)]
_MAKERS: list[Callable[..., Any]] = [lambda *items: items, *_CLASSES]
_dump = json.JSONEncoder(separators=(",", ":"), ensure_ascii=False, check_circular=False).encode
_load = json.JSONDecoder().raw_decode


def _reader(node: type[syntax.Node]) -> Callable[[Any], tuple[Any, ...]]:
    names = node.__match_args__
    return attrgetter(*names) if len(names) > 1 else lambda node: (node.at,)


_LAYOUTS: dict[type, tuple[int, Callable[[Any], tuple[Any, ...]]]] = {
    tuple: (0, tuple),
    **{node: (number, _reader(node)) for number, node in enumerate(_CLASSES, 1)},
}


class TooDeep(Exception):
    """A tree is nested deeper than `syntax.MAX_NESTING`."""


class TooLarge(Exception):
    """A tree has more items than it was allowed. A shared subtree counts every time."""


class _Fresh(str):
    """The text of a tree that is still at hand, and need not be decoded."""

    __slots__ = ("tree",)
    tree: syntax.Node


def encode(node: syntax.Node, most_items: int = sys.maxsize) -> str:
    items: list[Any] = []
    waiting: list[tuple[Any, int]] = [(node, 1)]
    while waiting:
        value, depth = waiting.pop()
        layout = _LAYOUTS.get(type(value))
        if not layout:
            items.append(value)
            continue
        maker, read = layout
        if maker:
            if depth > syntax.MAX_NESTING:
                raise TooDeep
            if len(items) > most_items:
                raise TooLarge
            depth += 1
        item = [maker, 0]
        for part in read(value):
            if item[1] or type(part) in _LAYOUTS:
                waiting.append((part, depth))
                item[1] += 1
            else:
                item.append(part)
        items.append(item)
    items.reverse()
    text = _Fresh(_dump(items))
    text.tree = node
    return text


def decode(text: str) -> Any:
    if type(text) is _Fresh:
        return text.tree
    stack: list[Any] = []
    for item in _load(text)[0]:
        if type(item) is not list:
            stack.append(item)
        elif count := item[1]:
            stack[-count:] = [_MAKERS[item[0]](*item[2:], *stack[-count:])]
        else:
            stack.append(_MAKERS[item[0]](*item[2:]))
    return stack[0]


def alike(one: str, other: str) -> bool:
    """Whether two encoded trees differ in their offsets at most."""

    def shape(text: str) -> list[Any]:
        return [i[:2] + i[3:] if type(i) is list and i[0] else i for i in json.loads(text)]

    return one == other or shape(one) == shape(other)
