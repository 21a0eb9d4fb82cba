"""Keeping `sem` right while productions are joined and split.

Without meanings every `sem` is None, and these functions only move symbols. Removing left recursion turns a
derivation inside out, so that a category means a function of the phrase to its left: a `CLOSURE`, in whose
body `HOLE` is that phrase's meaning. A closure has no hole but its own, so substitution never captures one.
"""

from collections.abc import Mapping

from ...grammars.cfg import Nonterminal, Production, Symbol
from ...grammars.regulus import Call, Sem, SemVariable, Slot
from ...grammars.sem import NULL, SLOT, variables

CLOSURE = "gf_closure"
APPLY = "gf_apply"
HOLE = Call("gf_hole", ())

_Values = Mapping[SemVariable | Call, Sem]


def substitute(sem: Sem, values: _Values) -> Sem:
    """`sem` with these values for its variables, or for its own hole."""
    match sem:
        case SemVariable():
            return values.get(sem, sem)
        case tuple():
            return tuple([substitute(item, values) for item in sem])
        case Slot(key, value):
            return Slot(key, substitute(value, values))
        case Call(function, ()):
            return values.get(sem, sem)
        case Call(function, arguments):
            if function == CLOSURE and HOLE in values:
                values = {key: value for key, value in values.items() if key != HOLE}
            return _reduced(function, tuple(substitute(argument, values) for argument in arguments))
    return sem


def _reduced(function: str, arguments: tuple[Sem, ...]) -> Sem:
    first = arguments[0]
    if function == APPLY and isinstance(first, Call) and first.function == CLOSURE:
        return substitute(first.arguments[0], {HOLE: arguments[1]})
    if function == SLOT and isinstance(first, tuple):
        for item in first:
            if isinstance(item, Slot) and item.key == arguments[1]:
                return item.value
    return Call(function, arguments)


def _variables(symbols: tuple[Symbol, ...]) -> list[int]:
    return [symbol.sem for symbol in symbols if type(symbol) is Nonterminal and symbol.sem is not None]


def free_variable(production: Production) -> int:
    return max(_variables(production.rhs), default=-1) + 1


def _renumbered(production: Production, numbers: Mapping[int, int]) -> Production:
    """A variable without a new number is dropped from its daughter."""
    lhs, rhs, sem = production
    rhs = tuple(
        Nonterminal(s.name, numbers.get(s.sem)) if type(s) is Nonterminal and s.sem is not None else s
        for s in rhs
    )
    values: _Values = {SemVariable(old): SemVariable(new) for old, new in numbers.items()}
    return Production(lhs, rhs, None if sem is None else substitute(sem, values))


def canonical(production: Production) -> Production:
    """The production with only the variables that it uses, numbered from the left."""
    if not (numbers := _variables(production.rhs)):
        return production
    used = set(variables(production.sem))
    return _renumbered(production, {old: new for new, old in enumerate(v for v in numbers if v in used)})


def splice(parent: Production, position: int, child: Production) -> Production:
    """`parent`, with the daughter at `position` rewritten by `child`."""
    lhs, rhs, sem = parent
    if numbers := _variables(child.rhs):
        first = free_variable(parent)
        child = _renumbered(child, {old: first + offset for offset, old in enumerate(numbers)})
    daughter = rhs[position]
    if sem is not None and type(daughter) is Nonterminal and daughter.sem is not None:
        sem = substitute(sem, {SemVariable(daughter.sem): NULL if child.sem is None else child.sem})
    return Production(lhs, rhs[:position] + child.rhs + rhs[position + 1 :], sem)


def passing(lhs: str, daughter: str, meant: bool) -> Production:
    """`lhs -> daughter`, which means what its daughter does if the grammar has meanings."""
    if meant:
        return Production(lhs, (Nonterminal(daughter, 0),), SemVariable(0))
    return Production(lhs, (Nonterminal(daughter),))


def split(production: Production, position: int, helper: str) -> tuple[Production, Production]:
    """The production up to `position` and then `helper`, and the helper's production for the rest."""
    lhs, rhs, sem = production
    moved = _variables(rhs[position:])
    if sem is None or not moved:
        return Production(lhs, (*rhs[:position], Nonterminal(helper)), sem), Production(
            helper, rhs[position:]
        )
    bundle = SemVariable(moved[0])
    values: _Values = {SemVariable(n): Call(SLOT, (bundle, f"v{n}")) for n in moved}
    return (
        Production(lhs, (*rhs[:position], Nonterminal(helper, bundle.number)), substitute(sem, values)),
        Production(helper, rhs[position:], tuple(Slot(f"v{n}", SemVariable(n)) for n in moved)),
    )


def after_first(production: Production, lhs: str, meant: bool) -> Production:
    """`lhs` derives all but the first symbol, and means a function of that symbol's meaning."""
    if not meant:
        return Production(lhs, production.rhs[1:])
    holes: _Values = {SemVariable(number): HOLE for number in _variables(production.rhs[:1])}
    body = NULL if production.sem is None else substitute(production.sem, holes)
    return Production(lhs, production.rhs[1:], Call(CLOSURE, (body,)))


def followed(production: Production, tail: str, meant: bool) -> Production:
    """The production and then `tail`, whose meaning is applied to the production's result."""
    lhs, rhs, sem = production
    if not meant:
        return Production(lhs, (*rhs, Nonterminal(tail)))
    function = SemVariable(free_variable(production))
    if isinstance(sem, Call) and sem.function == CLOSURE:
        sem = Call(CLOSURE, (Call(APPLY, (function, sem.arguments[0])),))
    else:
        sem = Call(APPLY, (function, NULL if sem is None else sem))
    return Production(lhs, (*rhs, Nonterminal(tail, function.number)), sem)


def identity(lhs: str, meant: bool) -> Production:
    """`lhs` is empty, and leaves the meaning to its left as it is."""
    return Production(lhs, (), Call(CLOSURE, (HOLE,)) if meant else None)
