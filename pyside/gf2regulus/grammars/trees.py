"""Abstract syntax trees, and GF's way of writing them."""

from __future__ import annotations

import re
from dataclasses import dataclass
from math import isinf

from ..support.errors import InputError, LimitError

MAX_DEPTH = 200
MAX_DIGITS = 300

_NAME = r"[^\W\d][\w']*"
_TOKEN = re.compile(
    rf"""\s*(?:(?P<name>{_NAME}|\?)\d*|'(?P<quoted>(?:[^'\\]|\\.)+)'|"(?P<string>(?:[^"\\]|\\.)*)"
    |(?P<float>-?\d+\.\d+(?:e[-+]?\d+)?)|(?P<int>-?\d+)|(?P<bracket>[()])|(?P<other>\S))""",
    re.VERBOSE,
)


@dataclass(frozen=True, slots=True)
class Tree:
    """A function with its arguments. An `int`, `float` or `str` argument is a literal.

    `Tree("?")` is an argument that the sentence does not show. `str(tree)` is GF's notation.
    """

    function: str
    arguments: tuple[Tree | int | float | str, ...] = ()

    @property
    def size(self) -> int:
        """The number of nodes."""
        return 1 + sum(a.size if isinstance(a, Tree) else 1 for a in self.arguments)

    def __str__(self) -> str:
        plain = self.function == "?" or re.fullmatch(_NAME, self.function)
        return " ".join([self.function if plain else _quote(self.function, "'"), *map(_show, self.arguments)])

    @staticmethod
    def read(text: str) -> Tree:
        """The tree that `text` spells, such as `Pred (This Wine) Warm`."""
        open_lists: list[list[Node]] = [[]]
        for token in _TOKEN.finditer(text):
            if token["bracket"] == "(":
                open_lists.append([])
                if len(open_lists) > MAX_DEPTH:
                    raise LimitError(f"a tree is nested deeper than the limit of {MAX_DEPTH}")
            elif token["other"] == "\\":
                cause = "trees that bind variables are not supported"
                raise InputError(f"{cause}, and one is bound at column {token.end()} of the tree {text}")
            elif token["other"] or (token["bracket"] and len(open_lists) == 1):
                raise InputError(
                    f"unexpected '{token[0].strip()}' at column {token.end()} of the tree {text}"
                )
            else:
                node = _applied(open_lists.pop(), text) if token["bracket"] else _leaf(token)
                open_lists[-1].append(node)
        if len(open_lists) > 1:
            raise InputError(f"a bracket is not closed in the tree {text}")
        tree = _applied(open_lists[0], text)
        if not isinstance(tree, Tree):
            raise InputError(f"a tree begins with a function, and {text} is a literal")
        return tree


Node = Tree | int | float | str
HOLE = Tree("?")


def has_hole(node: Node) -> bool:
    return isinstance(node, Tree) and (node == HOLE or any(map(has_hole, node.arguments)))


def _quote(text: str, mark: str) -> str:
    return mark + text.replace("\\", "\\\\").replace(mark, "\\" + mark) + mark


def _show(node: Node) -> str:
    if isinstance(node, Tree):
        return f"({node})" if node.arguments else str(node)
    if isinstance(node, str):
        return _quote(node, '"')
    return re.sub(r"^(-?\d)e", r"\1.0e", repr(node)).replace("e+", "e")


def _leaf(token: re.Match[str]) -> Node:
    kind = token.lastgroup
    text = re.sub(r"\\(.)", r"\1", token[kind or 0])
    if kind in ("int", "float") and (len(text) > MAX_DIGITS or isinf(float(text))):
        raise LimitError(f"a number in a tree is past the limit of {MAX_DIGITS} digits")
    if kind == "int":
        return int(text)
    if kind == "float":
        return float(text)
    return text if kind == "string" else Tree(text)


def _applied(nodes: list[Node], text: str) -> Node:
    if len(nodes) == 1:
        return nodes[0]
    if not nodes or not isinstance(nodes[0], Tree):
        raise InputError(f"a function is missing in the tree '{text}'")
    return Tree(nodes[0].function, (*nodes[0].arguments, *nodes[1:]))
