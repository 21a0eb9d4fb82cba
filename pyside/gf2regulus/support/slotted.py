"""A dataclass that costs a tenth as much to define, for the modules that every run imports."""

from collections.abc import Callable
from functools import cache
from operator import attrgetter
from types import CodeType, FunctionType
from typing import Any, TypeVar, dataclass_transform

T = TypeVar("T")


@dataclass_transform(eq_default=False)
def slotted(cls: type[T]) -> type[T]:
    """Like `dataclass(slots=True, eq=False)`. `__match_args__` has the fields, and defaults are plain values.

    Only a slotted base has fields to inherit, and those without their defaults.
    """
    body = {name: value for name, value in vars(cls).items() if name not in ("__dict__", "__weakref__")}
    own = tuple(cls.__annotations__)
    fields = (*getattr(cls, "__match_args__", ()), *own)
    defaults = tuple([body.pop(name) for name in own if name in body])
    code = _initialiser(len(fields)).replace(co_varnames=("self", *fields), co_names=fields)
    body |= {"__slots__": own, "__match_args__": fields}
    body["__init__"] = FunctionType(code, {}, "__init__", defaults)
    body.setdefault("__repr__", _shown)
    make: Callable[..., type[T]] = type(cls)
    return make(cls.__name__, cls.__bases__, body)


@dataclass_transform(frozen_default=True)
def valued(cls: type[T]) -> type[T]:
    """Like `slotted`, but objects with equal fields are equal. Only the type checker keeps them frozen."""
    made: Any = slotted(cls)
    key = attrgetter("__class__.__name__", *made.__match_args__)  # A class would hash by its address.
    made.__eq__ = lambda self, other: key(self) == key(other) if type(other) is made else NotImplemented
    made.__hash__ = lambda self: hash(key(self))
    result: type[T] = made
    return result


@cache
def _initialiser(count: int) -> CodeType:
    """Compiling is what takes time, so classes with as many fields share this, each under its own names."""
    names = [f"field{position}" for position in range(count)]
    assignments = "".join(f"self.{name} = {name}; " for name in names)
    scope: dict[str, Any] = {}
    exec(f"def __init__(self, {', '.join(names)}): {assignments}pass", scope)
    code: CodeType = scope["__init__"].__code__
    return code


def _shown(self: Any) -> str:
    return f"{type(self).__name__}({', '.join(repr(getattr(self, name)) for name in self.__match_args__)})"
