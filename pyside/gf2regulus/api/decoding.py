"""The `sem` values that Regulus or Nuance returns, to trees."""

from dataclasses import dataclass
from typing import Unpack

from ..grammars import regulus
from ..grammars.holes import filled
from ..grammars.sem import read, reduced
from ..grammars.trees import Tree
from ..runtime.parsing.decoding import Clash, as_tree, decode_value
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
    """A smallest tree that fits all the views in a converted grammar's `sem` value.

    `sem` is text as Regulus prints it, as Nuance returns it, or JSON. Without the GF grammar types are not
    checked, and where a cycle of rules hid some functions the tree has `?`.
    """
    value, has_cycles = filled(reduced(read(sem))), regulus.BELOW in sem
    source = None if grammar is None else loaded(grammar, **options)
    found = decode_value(value, source._typing(has_cycles) if source else None)
    if isinstance(found, Clash) and has_cycles and source and source._typing(False):
        # A file without ties has other cycles, and the value may be from one.
        found = decode_value(value, source._with_rules("decode")._with_tie(False)._typing(True))
    return Decoding(None, found.reason) if isinstance(found, Clash) else Decoding(as_tree(found))
