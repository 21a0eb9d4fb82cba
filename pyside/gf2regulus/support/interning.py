"""Hash-consing: equal values are one object, so that they compare and hash by identity."""

from typing import Any, TypeVar

T = TypeVar("T")


class Interner:
    def __init__(self) -> None:
        self._made: dict[tuple[object, ...], Any] = {}

    def make(self, kind: type[T], *fields: Any) -> T:
        key = (kind, *fields)
        made: T | None = self._made.get(key)
        if made is None:
            made = self._made[key] = kind(*fields)
        return made
