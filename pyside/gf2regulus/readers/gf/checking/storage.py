"""Checked code as bytes for the cache. It is a pickle that can name nothing but the classes of `code`."""

import io
import pickle
from collections.abc import Callable
from functools import partial

from .. import code

_CLASSES = [c for c in vars(code).values() if isinstance(c, type) and issubclass(c, tuple)]
# A node is stored as its class and one plain tuple, so that loading skips the class's `__new__` in Python.
_MAKERS = {c.__name__: partial(tuple.__new__, c) for c in _CLASSES}


class _Unpickler(pickle.Unpickler):
    def find_class(self, module: str, name: str) -> Callable[..., object]:
        return _MAKERS[name]


def encode(definitions: dict[str, code.Checked]) -> bytes:
    pickler = pickle.Pickler(stream := io.BytesIO())
    pickler.dispatch_table = dict.fromkeys(_CLASSES, lambda node: (type(node), (tuple(node),)))
    pickler.dump(definitions)
    return stream.getvalue()


def decode(data: bytes | None) -> dict[str, code.Checked]:
    try:
        return dict(_Unpickler(io.BytesIO(data)).load()) if data else {}
    except (pickle.UnpicklingError, EOFError, LookupError, ValueError, TypeError, AttributeError):
        return {}
