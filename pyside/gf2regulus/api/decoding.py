"""The `sem` values that Regulus or Nuance returns, to trees."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Unpack

from ..conversion.finishing import cyclic_functions
from ..grammars import regulus
from ..grammars.sem import read, reduced
from ..grammars.trees import Tree
from ..runtime.parsing.decoding import Clash, Typing, as_tree, decode_value, typing_of
from ..support.files import FilePath
from .loading import Grammar, LoadOptions, loaded


@dataclass(frozen=True, slots=True)
class Decoding:
    """What `decode` found: a `tree`, and then it is true, or else how the views `clash`."""

    tree: Tree | None
    clash: str | None = None

    def __bool__(self) -> bool:
        return self.tree is not None


def decode(grammar: Grammar | FilePath | None, sem: str, **options: Unpack[LoadOptions]) -> Decoding:
    """The smallest tree that fits all the views in a converted grammar's `sem` value.

    `sem` is text as Regulus prints it, as Nuance returns it, or JSON. Without the GF grammar types are not
    checked, and where a cycle of rules hid some functions the tree has `?`.
    """
    typing = None if grammar is None else _typing(loaded(grammar, **options), regulus.BELOW in sem)
    found = decode_value(reduced(read(sem)), typing)
    return Decoding(None, found.reason) if isinstance(found, Clash) else Decoding(as_tree(found))


def _typing(grammar: Grammar, with_cycles: bool) -> Typing | None:
    """Only a conversion tells which functions are in cycles, so they are found when a value needs them."""
    if isinstance(grammar._content, regulus.Grammar):
        return None
    typing = grammar._once("typing", lambda: typing_of(grammar._core("decode")))
    if not with_cycles:
        return typing
    return typing._replace(cyclic=grammar._once("cyclic", lambda: cyclic_functions(grammar._rules())))
