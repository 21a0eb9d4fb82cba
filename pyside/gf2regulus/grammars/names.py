"""Names that Prolog, Regulus and Nuance all leave alone: lower-case ASCII, and no two alike."""

import re
import unicodedata
from collections.abc import Container, Iterable, Sequence
from itertools import count
from os.path import commonprefix

from .regulus import BELOW, FLOAT, MERGE, STRING, UNKNOWN, Space

# Regulus gives these a meaning of its own, and Nuance's wildcard is `any`.
RESERVED = frozenset(("sem", "gsem", "xxx", "any", "no_value"))

_ESCAPE = "gf_fun_"
_OURS = (UNKNOWN, MERGE, BELOW, FLOAT, STRING, "gf_fill", "gf_call", "gf_hole")
_EVALUATED = frozenset((*_OURS, "apply", "lambda", "xxx", "no_value", "[]"))
# Regulus's own markers stand between stars, and Nuance returns a name of digits as a number.
_LIKE_A_VALUE = re.compile(r"\*.*\*|[-+]?[0-9.][0-9.eE+-]*", re.DOTALL)


def atom_of(function: str) -> str:
    """What stands for a GF function in `sem`: its name, after `gf_fun_` if it would mean something there."""
    is_special = function in _EVALUATED or function.startswith(_ESCAPE) or _LIKE_A_VALUE.fullmatch(function)
    return _ESCAPE + function if is_special else function


def function_of(atom: object) -> str:
    return str(atom).removeprefix(_ESCAPE)


def plain(words: Iterable[object]) -> str:
    """Words joined by `_`. Accents are dropped, and other letters outside ASCII become their code."""
    text = unicodedata.normalize("NFKD", "_".join(map(str, words)).lower()).lower()
    if not text.isascii():
        text = "".join(c if c.isascii() else f"u{ord(c):x}" for c in text if not unicodedata.combining(c))
    return re.sub(r"[^a-z0-9]+", "_", text).strip("_")


def lettered(name: str, lead: str) -> str:
    return name if name[:1].isalpha() else lead + name


def unused(
    name: str, taken: Container[str], separator: str = "_", reserved: Container[str] = RESERVED
) -> str:
    """`name`, with a number after it if it is taken."""
    if name not in taken and name not in reserved:
        return name
    return next(numbered for n in count(2) if (numbered := f"{name}{separator}{n}") not in taken)


class FreshNames:
    """As `unused`, for many names from one wish: it remembers what it gave, and where to go on counting."""

    def __init__(self, taken: Iterable[str], separator: str) -> None:
        self._taken, self._separator = dict.fromkeys(taken, 1), separator

    def fresh(self, wish: str) -> str:
        name = wish
        while name in self._taken:
            self._taken[wish] += 1
            name = f"{wish}{self._separator}{self._taken[wish]}"
        self._taken[name] = 1
        return name


def space_of(name: str, constructors: Sequence[str]) -> Space:
    """Values have no `_`, so that the name Nuance makes of a category and its values reads one way."""
    module = commonprefix(constructors).rpartition("_")[0] if len(constructors) > 1 else ""
    values: dict[str, None] = {}
    for constructor in constructors:
        word = lettered(plain([constructor.removeprefix(module)]).replace("_", ""), "v")
        values[unused(word, values, "")] = None
    return Space(name, (tuple(values),))
