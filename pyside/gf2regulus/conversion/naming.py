"""Regulus names for the features and categories that the reduction numbered, taken from the GF grammar."""

from collections.abc import Iterable, Mapping
from itertools import chain, count
from typing import Any

from ..grammars import core
from ..grammars.names import RESERVED, lettered, plain, space_of, unused
from ..grammars.regulus import Category, Space

_LONGEST = 32  # characters in the name of a class


class Names:
    """Collects the declarations as it hands out names. Features of one name and space are one feature."""

    def __init__(self, features: list[Any], params: Mapping[str, core.ParamType]) -> None:
        self.features: dict[str, Space] = {}
        self.categories: dict[str, Category] = {}
        self.full: dict[str, int] = {}
        self._described = {number: rest for number, *rest in features}
        self._params = params
        self._spaces: dict[object, Space] = {}
        self._wanted: dict[int, str] = {}
        self._parts: dict[str, int] = {}

    def category(self, words: Iterable[object]) -> str:
        """A new category, to be declared later."""
        name = unused(plain(["gf", *words]), self.categories)
        self.categories[name] = Category()
        return name

    def helper(self, function: str) -> str:
        self._parts[function] = self._parts.get(function, 0) + 1
        return self.category([function, f"part{self._parts[function]}"])

    def of_field(self, features: Iterable[int]) -> dict[int, str]:
        """Inherent features are named by their labels, and an index by `at` and its type."""
        names: dict[int, str] = {}
        for feature in features:
            kind, _, words = self._described[feature]
            if feature not in self._wanted:
                self._wanted[feature] = plain(["at", *map(_unqualified, words)] if kind == "index" else words)
            names[feature] = self._feature(self._wanted[feature], self._space(feature), names.values())
        return names

    def of_helper(self, features: Iterable[int]) -> list[str]:
        """A helper's features are named by their types alone, so that equal helpers look equal."""
        names: list[str] = []
        for feature in features:
            names.append(self._feature("", self._space(feature), names))
        return names

    def _space(self, feature: int) -> Space:
        """A parameter type, the alternatives of a variant, or the classes of a tie."""
        kind, param, words = self._described[feature]
        key = (kind, feature) if kind == "tie" else param
        if key not in self._spaces:
            if kind == "tie":
                wanted, values = plain(words), [_class_name(name) for name in param]
            elif isinstance(param, int):
                wanted, values = f"one_of_{param}", [f"v{n + 1}" for n in range(param)]
            else:
                wanted = plain([_unqualified(param)])
                values = [c.name for c in self._params[param].constructors]
            name = unused(lettered(wanted, "p"), {space.name for space in self._spaces.values()})
            self._spaces[key] = Space(name, space_of(name, values or ["none"]).dimensions, kind == "tie")
        return self._spaces[key]

    def _feature(self, wanted: str, space: Space, beside: Iterable[str]) -> str:
        wanted = lettered(wanted or space.name, "f")
        taken = RESERVED.union(beside)
        candidates = chain([wanted], [] if wanted.endswith(space.name) else [f"{wanted}_{space.name}"])
        for name in chain(candidates, (f"{wanted}_{n}" for n in count(2))):
            if name not in taken and self.features.setdefault(name, space) is space:
                self.full[name] = space.everything
                break
        return name


def _unqualified(word: object) -> str:
    """GF's canonical export writes `Module_Name`."""
    return str(word).rpartition("_")[2] or str(word)


def _class_name(words: Iterable[object]) -> str:
    """`wait_V2` and `for` give `waitfor`: a value has no `_`, and what follows one is mostly a category."""
    return plain(str(word).partition("_")[0] for word in words).replace("_", "")[:_LONGEST] or "sign"
