"""Functions whose rules differ only in their words share a macro (Ljunglöf 2007, section 4.2.2)."""

from collections.abc import Mapping, Sequence
from itertools import groupby

from ..grammars.names import lettered, unused
from ..grammars.regulus import Rule, Sem, Symbol
from ..support.slotted import slotted

Words = tuple[str, ...]


class Blank(str):
    """A macro's parameter, by its name, in the place of a function's name or of a run of words.

    The name has an `_`, which no other variable of a rule has.
    """


_FUNCTION = Blank("The_function")


@slotted
class Macro:
    name: str
    blanks: tuple[Blank, ...]
    rules: tuple[Rule, ...]


def _without_name(sem: Sem, function: str) -> Sem:
    if isinstance(sem, tuple):
        return tuple(_without_name(part, function) for part in sem)
    return _FUNCTION if sem == function else sem


def _pattern(function: str, rules: Sequence[Rule]) -> tuple[tuple[Rule, ...], list[Words]]:
    """The rules with a blank for each distinct run of words, and those runs."""
    runs: dict[Words, Blank] = {}
    pattern = []
    for rule in rules:
        body: list[Symbol] = []
        for is_word, symbols in groupby(rule.body, lambda symbol: isinstance(symbol, str)):
            if is_word:
                body.append(runs.setdefault(tuple(map(str, symbols)), Blank(f"Form_{len(runs) + 1}")))
            else:
                body.extend(symbols)
        sem = None if rule.sem is None else _without_name(rule.sem, function)
        pattern.append(Rule(rule.head, tuple(body), sem))
    return tuple(pattern), list(runs)


def find_macros(groups: Mapping[str, Sequence[Rule]]) -> dict[str, tuple[Macro, list[Words]]]:
    """For each function that shares its pattern with another, the macro and its arguments."""
    alike: dict[tuple[Rule, ...], dict[str, list[Words]]] = {}
    for function, rules in groups.items():
        if function and rules:
            pattern, runs = _pattern(function, rules)
            alike.setdefault(pattern, {})[function] = runs
    calls = {}
    names: set[str] = set()
    for pattern, functions in alike.items():
        if len(functions) > 1:
            name = unused(pattern[0].head.category.removeprefix("gf_") + "_entry", names)
            names.add(name)
            count = len(next(iter(functions.values())))
            blanks = (_FUNCTION, *(Blank(f"Form_{n + 1}") for n in range(count)))
            macro = Macro(lettered(name, "m"), blanks, pattern)
            calls.update({function: (macro, [(function,), *runs]) for function, runs in functions.items()})
    return calls
