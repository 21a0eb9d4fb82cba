"""Python values as Prolog text. Only this package builds Prolog text, so a word never turns into a goal."""

import re
from collections.abc import Iterable
from functools import lru_cache
from typing import Any, NamedTuple


class Variable(NamedTuple):
    """A Prolog variable, shared by number within one fact."""

    number: int


class Written(NamedTuple):
    """A term, or a run of arguments, that this package has already made into text."""

    text: str


Term = str | int | float | Variable | Written | list[Any] | tuple[Any, ...]
"""A `str` is an atom, a `list` is a list, and `("f", a, b)` is the compound `f(a, b)`."""

_PLAIN = re.compile(r"[a-z][a-zA-Z0-9_]*")
_SYMBOLIC = re.compile(r"[-+*/\\^<>=~:.?@#&$]+|[,;|!]")
# Those of SWI-Prolog, and those of SICStus Prolog, which reads Regulus files.
_OPERATORS = re.compile(
    "as|block|discontiguous|div|divmod|do|dynamic|initialization|is|meta_predicate|mod|mode|module_transparent"
    "|multifile|nospy|public|rdiv|rem|spy|table|tdiv|thread_initialization|thread_local|tnot|volatile|xor"
)


def _escaped(match: re.Match[str]) -> str:
    character = match[0]
    return "\\" + character if character in "'\\" else f"\\x{ord(character):x}\\"


def quoted(name: str) -> str:
    """An atom in quotes."""
    return "'" + re.sub(r"['\\\x00-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff]", _escaped, name) + "'"


@lru_cache(maxsize=8192)
def atom(name: str) -> str:
    """An atom that reads as an operand anywhere."""
    if _PLAIN.fullmatch(name):
        return f"({name})" if _OPERATORS.fullmatch(name) else name
    return f"({quoted(name)})" if _SYMBOLIC.fullmatch(name) else quoted(name)


def text(term: Term) -> str:
    """One term, without a full stop."""
    if type(term) is tuple:
        return f"{term[0]}({_joined(term[1:])})"
    if type(term) is str:
        return atom(term)
    if type(term) is list:
        return f"[{_joined(term)}]"
    if type(term) is Variable:
        return f"_{term.number}"
    return term.text if type(term) is Written else repr(term)


def _joined(terms: Iterable[Term]) -> str:
    return ",".join([f"{t}" if type(t) is int else atom(t) if type(t) is str else text(t) for t in terms])


def rows(numbers: list[list[int]]) -> Written:
    """Lists of whole numbers, which Python prints as Prolog does."""
    return Written(repr(numbers))


def facts_text(facts: Iterable[Term]) -> str:
    """The facts, one a line, as a person could consult them."""
    return "".join([f"{text(fact)}.\n" for fact in facts])
