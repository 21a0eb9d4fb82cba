"""The opers of the module Predef."""

import operator
from collections.abc import Callable
from typing import Any

from ....grammars import core
from .matching import shown
from .splitting import branch, strictly
from .store import Store
from .values import Environment, Failure, Frozen, Function, Unknown, Value


def _each(change: Callable[[str], str]) -> Callable[[str], str]:
    """GF changes case a character at a time, and never makes one into two."""
    return lambda string: "".join([new if len(new := change(old)) == 1 else old for old in string])


_NONE = core.Mark.NON_EXIST

# The Python types of the arguments, what is done with them, and the result if one of them is nonExist.
_OPERS: dict[str, tuple[tuple[type, ...], Callable[..., Any], Any]] = {
    "take": ((int, str), lambda count, string: string[: max(0, count)], _NONE),
    "drop": ((int, str), lambda count, string: string[max(0, count) :], _NONE),
    "tk": ((int, str), lambda count, string: string[: max(0, len(string) - count)], _NONE),
    "dp": ((int, str), lambda count, string: string[max(0, len(string) - count) :], _NONE),
    "toUpper": ((str,), _each(str.upper), _NONE),
    "toLower": ((str,), _each(str.lower), _NONE),
    "length": ((str,), len, 0),
    "isUpper": ((str,), lambda string: all(map(str.isupper, string)), False),
    "eqStr": ((str, str), operator.eq, False),
    "occur": ((str, str), lambda part, string: part in string, False),
    "occurs": ((str, str), lambda characters, string: any(c in string for c in characters), False),
    "plus": ((int, int), lambda one, other: (one + other + 2**63) % 2**64 - 2**63, _NONE),
    "eqInt": ((int, int), operator.eq, False),
    "lessInt": ((int, int), operator.lt, False),
    "error": ((str,), lambda message: Failure(f"Predef.error: {message}"), _NONE),
}


def predefined(store: Store, name: str) -> Value:
    """The value of an oper of Predef."""
    if name in _OPERS:
        kinds, operation, _ = _OPERS[name]

        def cut(arguments: Environment) -> Value:
            """Paradigms spend much of their time here."""
            count, string = arguments
            if type(count) is int and type(string) is str:
                return operation(count, string).strip(" ")
            return _call(store, name, arguments)

        return Function(
            len(kinds), cut if kinds == (int, str) else lambda arguments: _call(store, name, arguments), ()
        )
    if name in (mark.value for mark in core.Mark):
        return core.Mark(name)
    return Failure(f"Predef.{name} is not implemented, here or in GF")


def _call(store: Store, name: str, arguments: Environment) -> Value:
    kinds, operation, otherwise = _OPERS[name]
    if tuple(map(type, arguments)) == kinds:
        return _result(store, operation(*arguments))

    def call(record: Frozen) -> Value:
        values = tuple(record.fields.values())
        if tuple(map(type, values)) == kinds:
            return _result(store, operation(*values))
        if _NONE in values:
            return _result(store, otherwise)
        for kind, unknown in zip(kinds, values):
            if kind is int and type(unknown) is Unknown:
                return split(values, unknown)
        given = " ".join(map(shown, values))
        return Failure(f"Predef.{name} {given}: the string must be known before run time")

    def split(values: Environment, unknown: Unknown) -> Value:
        return branch(
            store, unknown, lambda n: _call(store, name, tuple(n if v is unknown else v for v in values))
        )

    return strictly(store, store.frozen(("p1", "p2")[: len(arguments)], arguments), call)


def _result(store: Store, result: Any) -> Value:
    if type(result) is bool:
        return store.constructed("PTrue" if result else "PFalse")
    return result.strip(" ") if type(result) is str else result
