"""Choosing among the alternatives of an overloaded oper, by the types of its arguments and of its result."""

from collections.abc import Sequence

from ....support.slotted import slotted
from ..scopes import Definition
from . import types
from .types import Type, Universe

MAX_SHOWN_ALTERNATIVES = 12


@slotted
class Alternative:
    """`results[n]` is the type that is left after `n` of the `arguments`."""

    definition: Definition
    position: int
    arguments: tuple[Type, ...]
    unlocked: tuple[Type, ...]
    results: tuple[Type, ...]


def alternative(definition: Definition, position: int, type_: Type, universe: Universe) -> Alternative:
    arguments, results = [], [type_]
    while isinstance(type_, types.Function):
        arguments.append(type_.argument)
        results.append(type_ := type_.result)
    return Alternative(
        definition, position, tuple(arguments), tuple(map(universe.unlocked, arguments)), tuple(results)
    )


def resolve(
    alternatives: Sequence[Alternative],
    given: tuple[Type, ...],
    expected: Type | None,
    trust_locks: bool,
    universe: Universe,
) -> Alternative | None:
    """The alternative that GF takes.

    The arguments must have the alternative's types, with the same locks if any alternative has them. Of
    several, the first that has all its arguments wins. Subtypes count only where GF finds nothing.
    """
    count, unlocked, fits = len(given), universe.unlocked, universe.fits
    long_enough = [option for option in alternatives if len(option.arguments) >= count]
    bare = tuple(map(unlocked, given))
    alike = [option for option in long_enough if option.unlocked[:count] == bare]

    def gives(option: Alternative) -> bool:
        return expected is None or fits(option.results[count], expected)

    found = (
        [o for o in alike if expected in (None, o.results[count], unlocked(o.results[count]))]
        or [o for o in alike if gives(o)]
        or [o for o in long_enough if all(map(fits, given, o.arguments)) and gives(o)]
    )
    exact = [option for option in found if trust_locks and option.arguments[:count] == given]
    if len(exact) == 1:
        return exact[0]
    ranked = exact + found
    saturated = [option for option in ranked if len(option.arguments) == count]
    return next(iter(saturated or ranked), None)


def complaint(
    definition: Definition,
    alternatives: Sequence[Alternative],
    given: Sequence[Type],
    expected: Type | None,
    universe: Universe,
) -> str:
    """Say that no alternative fits. Unless the cause is plain, list those with as many arguments first."""
    wanted = " -> ".join([*map(types.show_operand, given), types.show(expected) if expected else "?"])
    cause = f"no alternative of {definition.name} has the type {wanted}"
    if not definition.module.complete:
        return f"{cause}; it is from {definition.module.name}, which needs an instance here"
    for option in alternatives:
        if list(map(types.show, option.arguments)) == list(map(types.show, given)):
            for position, (found, needed) in enumerate(zip(given, option.arguments), 1):
                if misfit := universe.misfit(found, needed):
                    return f"{cause}; argument {position} is another kind of {types.show(found)}: {misfit}"
    nearest = sorted(alternatives, key=lambda option: len(option.arguments) != len(given))
    lines = [types.show(option.results[0]) for option in nearest[:MAX_SHOWN_ALTERNATIVES]]
    if len(nearest) > len(lines):
        lines.append(f"and {len(nearest) - len(lines)} more")
    return "\n  ".join([f"{cause}; it has", *lines])
