"""The values of `sem`: computing them as Regulus does, and their text.

A *value* is a `Sem` without variables or calls. `NULL` is the value of a daughter that is absent or that has
no meaning.
"""

from __future__ import annotations

import operator
import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import repeat

from ..support.errors import InputError, LimitError
from ..support.slotted import valued
from .regulus import UNKNOWN, Call, Rule, Sem, SemVariable, Slot

NULL = "*null_value*"
SLOT = "slot"  # Call(SLOT, (value, key)): what `key=` holds in a list of slots
MAX_NESTING = 400

_ARITHMETIC: dict[str, Callable[[float, float], float]] = {
    "add": operator.add,
    "sub": operator.sub,
    "mul": operator.mul,
    "div": lambda x, y: x / y if x % y else x // y,
}


@valued
class Compound(Call):
    """A Prolog term such as `not(A)`, in a grammar with `prolog_semantics`. It is data, and never called."""


def evaluate(sem: Sem | None, daughters: Mapping[int, Sem]) -> Sem:
    """The value of a rule's `sem`, given the values of its variables by number."""
    match sem:
        case None:
            return NULL
        case SemVariable(number):
            return daughters.get(number, NULL)
        case Slot(key, value):
            return Slot(key, evaluate(value, daughters))
        case Compound(function, arguments):
            return Compound(function, tuple(evaluate(argument, daughters) for argument in arguments))
        case Call(function, arguments):
            return _called(function, tuple(evaluate(argument, daughters) for argument in arguments))
        case tuple():
            return tuple(evaluate(part, daughters) for part in sem)
    return sem


def _called(function: str, values: tuple[Sem, ...]) -> Sem:
    """A call on values of the wrong kind stays as it is, as it does in Regulus."""
    match function, *values:
        case "strcat", str() | int() | float() as left, str() | int() | float() as right:
            return "".join(str(part) for part in (left, right) if part != NULL)
        case "add" | "sub" | "mul" | "div" | "concat", left, right if NULL in values:
            return right if left == NULL else left
        case _, int() | float() as x, int() | float() as y if function in _ARITHMETIC:
            if y or function != "div":
                return _ARITHMETIC[function](x, y)
        case "neg", int() | float() as x:
            return -x
        case "concat", tuple() as front, tuple() as back:
            return front + back
        case "insert_begin" | "insert_end", tuple() | "*null_value*" as given, element:
            others = given if isinstance(given, tuple) else ()
            return (element, *others) if function == "insert_begin" else (*others, element)
        case "first" | "last" | "rest", tuple() as parts:
            return parts[1:] if function == "rest" else parts[-(function == "last")] if parts else NULL
        case "slot", tuple() as parts, key:
            return next((part.value for part in parts if isinstance(part, Slot) and part.key == key), NULL)
        case "neg" | "first" | "last" | "rest" | "slot", "*null_value*", *_:
            return NULL
    return Call(function, values)


def unified(daughters: Iterable[tuple[int, Sem]]) -> dict[int, Sem] | None:
    """The value of each variable, or None if two daughters give one different values. `NULL` fits any."""
    values: dict[int, Sem] = {}
    for number, value in daughters:
        if values.get(number, NULL) == NULL:
            values[number] = value
        elif value not in (NULL, values[number]):
            return None
    return values


def of_derivation(rules: Sequence[Rule]) -> Sem | None:
    """The value of the derivation that has these rules in preorder, or None if it cannot be `unified`."""
    done: list[Sem] = []
    for rule in reversed(rules):
        daughters = [(daughter.sem, done.pop()) for daughter in rule.daughters]
        bound = unified((number, value) for number, value in daughters if number is not None)
        if bound is None:
            return None
        done.append(evaluate(rule.sem, bound))
    return reduced(done[0])


def without_compounds(sem: Sem) -> Sem:
    """`sem` with the list `[f, A]` for each term `f(A)`."""
    match sem:
        case Compound(function, arguments):
            return (function, *map(without_compounds, arguments))
        case Call(function, arguments):
            return Call(function, tuple(map(without_compounds, arguments)))
        case Slot(key, value):
            return Slot(key, without_compounds(value))
        case tuple():
            return tuple(map(without_compounds, sem))
    return sem


def subterms(sem: Sem | None) -> Iterator[Sem]:
    """`sem` and all that it holds, from left to right."""
    waiting = [] if sem is None else [sem]
    while waiting:
        yield (part := waiting.pop())
        match part:
            case tuple(items) | Call(_, items):
                waiting.extend(reversed(items))
            case Slot(_, value):
                waiting.append(value)


def variables(sem: Sem | None) -> Iterator[int]:
    """The numbers of the variables in `sem`, from left to right."""
    return (part.number for part in subterms(sem) if type(part) is SemVariable)


def reduced(value: Sem) -> Sem:
    """A whole sentence's value, with each `[apply, [lambda, X, Body], Argument]` carried out.

    `X` is an atom. A GF tree whose functions are called `apply` and `lambda` has a subtree there, and stays.
    """
    match value:
        case ("apply", ("lambda", str() as name, body), tuple() as argument) if name != UNKNOWN:
            whole = reduced(argument)
            return _spliced(reduced(body), name, whole if isinstance(whole, tuple) else (whole,))
        case Slot(key, inner):
            return Slot(key, reduced(inner))
        case tuple():
            return tuple(map(reduced, value))
    return value


def _spliced(body: Sem, name: Sem, argument: tuple[Sem, ...]) -> Sem:
    if isinstance(body, Slot):
        return Slot(body.key, _spliced(body.value, name, argument))
    if not isinstance(body, tuple):
        return body
    return tuple(x for part in body for x in (argument if part == name else [_spliced(part, name, argument)]))


def _plain(value: Sem) -> str:
    if not isinstance(value, str):
        return repr(value)
    if re.fullmatch(r"[a-z][a-zA-Z0-9_]*", value):
        return value
    return "'" + value.replace("\\", "\\\\").replace("'", "\\'") + "'"


def show(value: Sem, atomic: Callable[[Sem], str] = _plain) -> str:
    """A value in Prolog's syntax, which `read` reads back. `atomic` writes atoms, numbers and variables."""
    match value:
        case Slot(key, inner):
            return f"{atomic(key)}={show(inner, atomic)}"
        case Call(function, arguments):
            return f"{_plain(function)}({','.join(map(show, arguments, repeat(atomic)))})"
        case tuple():
            return f"[{','.join(map(show, value, repeat(atomic)))}]"
    return atomic(value)


_TOKEN = re.compile(
    r"""'(?P<quoted>(?:[^'\\]|\\.|'')*)'|"(?P<string>(?:[^"\\]|\\.)*)"
    |(?P<sign>[][(){}<>,=:])|(?P<bare>[^][(){}<>,=:\s'"][^][(){}<>,=:\s"]*)|(?P<other>\S)""",
    re.VERBOSE,
)
_CLOSERS = {"[": "]", "(": ")", "{": "}", "<": ">"}


def read(text: str) -> Sem:
    """The value in `text`, as Regulus prints it, as Nuance returns it, or as JSON.

    So `[value=[[f,[a]]]]`, `{<value ((f (a)))>}` and `{"value": [["f", ["a"]]]}` are one value. A name with a
    capital needs no quotes.
    """
    levels: list[tuple[str, list[Sem | None]]] = [("", [])]  # the closer and the parts; None is a `=`
    for token in _TOKEN.finditer(text.strip().removesuffix(".")):
        sign, (closer, parts) = token["sign"], levels[-1]
        if sign in _CLOSERS:
            levels.append((_CLOSERS[sign], []))
            if len(levels) > MAX_NESTING:
                raise LimitError(f"a sem value is nested deeper than the limit of {MAX_NESTING}")
        elif sign == closer:
            levels.pop()
            levels[-1][1].extend(
                _slotted([*parts[:1], None, *parts[1:]], text, 1) if sign == ">" else [_slotted(parts, text)]
            )
        elif sign in ("=", ":"):
            parts.append(None)
        elif token["other"] or sign not in (None, ","):
            raise InputError(f"unexpected {token[0]} at column {token.end()} of the sem value {text}")
        elif not sign:
            parts.append(_atom(token))
    if len(levels) > 1:
        raise InputError(f"a closing {levels[-1][0]} is missing in the sem value {text}")
    return _slotted(levels[0][1], text, 1)[0]


def _slotted(parts: list[Sem | None], text: str, count: int | None = None) -> tuple[Sem, ...]:
    """The parts with each `key = value` made one. `count` is how many there must then be."""
    done: list[Sem] = []
    rest = iter(parts)
    for part in rest:
        if part is None:
            value = next(rest, None)
            if value is None or not done or not isinstance(done[-1], str):
                raise InputError(f"a slot lacks its name or its value in the sem value {text}")
            done[-1] = Slot(done[-1], value)
        else:
            done.append(part)
    if count not in (None, len(done)):
        raise InputError(f"one value is expected where there are {len(done)} in the sem value '{text}'")
    return tuple(done)


def _atom(token: re.Match[str]) -> Sem:
    if (bare := token["bare"]) is None:
        escape = r"\\(.)" if token["quoted"] is None else r"\\(.)|'(')"
        return re.sub(escape, lambda found: found[found.lastindex or 0], token[token.lastgroup or 0])
    if re.fullmatch(r"-?[0-9]{1,4000}", bare):
        return int(bare)
    return float(bare) if re.fullmatch(r"-?[0-9]+\.[0-9]+([eE][-+]?[0-9]+)?", bare) else bare
