"""Terms, rules and reports as bytes for the cache: a pickle that can name nothing but their classes.

An object that is shared within one value is still shared after loading, as core terms must be.
"""

import gc
import io
import pickle
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from enum import Enum
from functools import partial
from importlib import import_module
from operator import attrgetter
from typing import Any

_PACKAGE = __name__.partition(".")[0]
_HOMES = (
    "grammars.core",
    "grammars.paradigms",
    "grammars.regulus",
    "conversion.exactness",
    "conversion.report",
    "conversion.result",
)
_MODULES = {f"{_PACKAGE}.{home}" for home in _HOMES}

_Reducer = Callable[[Any], tuple[Any, ...]]


class Unreadable(Exception):
    """The bytes are not those of `encode`."""


def _is_data(kind: object) -> bool:
    return (
        isinstance(kind, type)
        and kind.__module__ in _MODULES
        and (issubclass(kind, Enum) or hasattr(kind, "__match_args__"))
    )


class _Reducers(dict[type, _Reducer]):
    """An object is stored as its class and its fields, which is several times as fast as pickle's own way."""

    def __missing__(self, kind: type[Any]) -> _Reducer:
        if not _is_data(kind):
            raise KeyError(kind)
        self[kind] = reducer = _reducer(kind)
        return reducer


def _reducer(kind: type[Any]) -> _Reducer:
    if issubclass(kind, tuple):
        return lambda value: (kind, (value[:],))
    names = ("value",) if issubclass(kind, Enum) else kind.__match_args__
    if not names:
        return lambda value: (kind, ())
    read = attrgetter(*names)
    return (lambda value: (kind, read(value))) if len(names) > 1 else lambda value: (kind, (read(value),))


class _Unpickler(pickle.Unpickler):
    def find_class(self, module: str, name: str) -> Callable[..., object]:
        kind: Any = vars(import_module(module)).get(name) if module in _MODULES else None
        if not _is_data(kind):
            raise pickle.UnpicklingError(f"{module}.{name} is not data")
        return partial(tuple.__new__, kind) if issubclass(kind, tuple) else partial(kind)


def encode(value: object) -> bytes | None:
    """None if the value is nested too deep."""
    pickler = pickle.Pickler(stream := io.BytesIO(), pickle.HIGHEST_PROTOCOL)
    pickler.dispatch_table = _Reducers()
    try:
        with _without_collecting():
            pickler.dump(value)
    except RecursionError:
        return None
    return stream.getvalue()


def decode(data: bytes | None) -> Any:
    if not data:
        raise Unreadable
    try:
        with _without_collecting():
            return _Unpickler(io.BytesIO(data)).load()
    except (pickle.UnpicklingError, EOFError, LookupError, ValueError, TypeError, AttributeError):
        raise Unreadable from None


@contextmanager
def _without_collecting() -> Iterator[None]:
    """The garbage collector would walk the new objects again and again, and find nothing."""
    if was_collecting := gc.isenabled():
        gc.disable()
    try:
        yield
    finally:
        if was_collecting:
            gc.enable()
