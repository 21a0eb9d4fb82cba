"""Small context-free grammars for tests: written as text or made at random, and their bounded languages."""

import random
from itertools import product

from gf2regulus.compilation.transforms.meanings import APPLY, CLOSURE, HOLE
from gf2regulus.compilation.transforms.useless import remove_useless
from gf2regulus.grammars.cfg import Cfg, Nonterminal, Production
from gf2regulus.grammars.regulus import Call, SemVariable, Slot
from gf2regulus.grammars.sem import NULL, evaluate


def cfg(text, **symbols):
    """`S -> a S | ; ...`: a capital begins a category, and the keywords name other symbols."""
    productions = []
    for rule in text.split(";"):
        lhs, bodies = rule.split("->")
        for body in bodies.split("|"):
            rhs = [symbols.get(s) or (Nonterminal(s) if s[0].isupper() else s) for s in body.split()]
            productions.append(Production(lhs.strip(), tuple(rhs)))
    return Cfg(productions[0].lhs, tuple(productions))


def random_cfg(seed, terminals=("a", "b"), meant=False):
    """A grammar with a sentence, and often with empty rules, cycles and every kind of recursion.

    With `meant`, a production means its number and its daughters' meanings.
    """
    chance = random.Random(seed)
    while True:
        categories = "SABCD"[: chance.randint(1, 5)]
        productions = []
        for lhs in categories:
            for _ in range(chance.randint(1, 3)):
                rhs = tuple(
                    Nonterminal(chance.choice(categories), position if meant else None)
                    if chance.random() < 0.55
                    else chance.choice(terminals)
                    for position in range(chance.choice([0, 1, 1, 1, 2, 2, 2, 3, 3, 5]))
                )
                daughters = [SemVariable(s.sem) for s in rhs if type(s) is Nonterminal]
                productions.append(
                    Production(lhs, rhs, (f"p{len(productions)}", *daughters) if meant else None)
                )
        grammar = remove_useless(Cfg("S", tuple(productions)))
        if len(grammar.productions) > 1:
            return grammar


def readings(grammar, longest):
    """Each sentence of at most `longest` symbols, with the meaning of one of its derivations."""
    found = {production.lhs: {} for production in grammar.productions}
    changed = True
    while changed:
        changed = False
        for lhs, rhs, sem in grammar.productions:
            partial = {(): {}}
            for symbol in rhs:
                is_category = type(symbol) is Nonterminal
                phrases = found.get(symbol.name, {}) if is_category else {(symbol,): None}
                partial = {
                    left + right: {**values, symbol.sem: value} if is_category and sem is not None else values
                    for (left, values), (right, value) in product(partial.items(), phrases.items())
                    if len(left) + len(right) <= longest
                }
            for phrase, values in partial.items():
                if phrase not in found[lhs]:
                    found[lhs][phrase], changed = _value(sem, values), True
    return found.get(grammar.start, {})


def language(grammar, longest):
    return set(readings(grammar, longest))


def sentences(grammar, longest):
    return {" ".join(sentence) for sentence in readings(grammar, longest)}


def begins_with_itself(grammar):
    """Left recursion by its definition, sharing nothing with the passes."""
    empty = {c for c in grammar.by_category() if language(Cfg(c, grammar.productions), 0)}
    corners = {category: set() for category in grammar.by_category()}
    for _ in corners:
        before = sum(map(len, corners.values()))
        for lhs, rhs, _ in grammar.productions:
            for symbol in rhs:
                if type(symbol) is Nonterminal:
                    corners[lhs] |= {symbol.name} | corners[symbol.name]
                if getattr(symbol, "name", None) not in empty:
                    break
        if sum(map(len, corners.values())) == before:
            break
    return any(category in found for category, found in corners.items())


def _value(sem, values, hole=None):
    match sem:
        case None:
            return NULL
        case SemVariable(number):
            return values[number]
        case Slot(key, inner):
            return Slot(key, _value(inner, values, hole))
        case tuple():
            return tuple(_value(part, values, hole) for part in sem)
        case Call() if sem == HOLE:
            return hole
        case Call(function, (body,)) if function == CLOSURE:
            return lambda argument: _value(body, values, argument)
        case Call(function, arguments):
            given = [_value(argument, values, hole) for argument in arguments]
            if function == APPLY:
                return given[0](given[1])
            return evaluate(
                Call(function, tuple(map(SemVariable, range(len(given))))), dict(enumerate(given))
            )
    return sem


def derived(grammar, meaning):
    """The sentence of the derivation that a meaning of `random_cfg` stands for."""

    def phrase(category, node):
        (production,) = (p for p in grammar.productions if p.sem[0] == node[0])
        assert production.lhs == category and len(node) == len(production.sem)
        daughters = iter(node[1:])
        parts = (phrase(s.name, next(daughters)) if type(s) is Nonterminal else (s,) for s in production.rhs)
        return sum(parts, ())

    return phrase(grammar.start, meaning)
