"""Nuance's Grammar Specification Language, with meanings as `return` commands and slots.

GSL has no functions as values, so a closure is written as data, in Regulus's form
`(apply (lambda X Body) (Argument))`.
"""

import re

from ...grammars.cfg import Cfg, Nonterminal, Production
from ...grammars.regulus import Call, Sem, SemVariable, Slot
from ...grammars.sem import NULL, SLOT, subterms
from ...support.errors import InputError
from ...support.graphs import grouped, reachable
from ..transforms.building import with_own_start
from ..transforms.meanings import APPLY, CLOSURE, HOLE
from .expressions import CHOICE, Item, Items, Tag, Weight, factored_rules, without_weight
from .heading import Heading
from .names import ROOT, refuse, require_token

_BOUND = "gf_x"


def write(grammar: Cfg, heading: Heading) -> str:
    _require_plain_applications(grammar)
    grammar = with_own_start(grammar)
    slots = _top_slots(grammar)
    lines = [";GSL2.0", ""]
    for name, alternatives in factored_rules(grammar).items():
        lines.append(".MAIN [" if name == ROOT else f"{name.capitalize()} [")
        for weight, items in map(without_weight, alternatives):
            likely = f"~{weight}" * bool(weight and len(alternatives) > 1)
            if items and type(tag := items[-1]) is Tag:
                command = _filling(tag.sem, slots) if name == ROOT else _returning(tag.sem)
                lines.append(f"  ({' '.join(map(_item, items[:-1]))}){likely}{command}")
            else:
                lines.append("  " + _sequence(items) + likely)
        lines.append("]")
    return "\n".join(lines) + "\n"


def _sequence(items: Items) -> str:
    return _item(items[0]) if len(items) == 1 else f"({' '.join(map(_item, items))})"


def _item(item: Item) -> str:
    assert not isinstance(item, Tag | Weight)
    match item:
        case str():
            return _word(item)
        case Nonterminal(name, sem):
            return name.capitalize() + ("" if sem is None else f":v{sem}")
    texts = [_sequence(items) for items in item.alternatives]
    inner = texts[0] if len(texts) == 1 else f"[{' '.join(texts)}]"
    return inner if item.operator == CHOICE else item.operator + inner


def _word(word: str) -> str:
    require_token(word, "GSL")
    if word != word.lower():
        raise refuse(word, "GSL", "Nuance reads a word with a capital as a category; use --words spoken")
    return word if re.fullmatch(r"\w[\w'.-]*", word) else _quoted(word)


def _quoted(text: str) -> str:
    if '"' in text or "\n" in text:
        raise refuse(text, "GSL", "it has no way to write a double quote or a line break")
    return f'"{text}"'


# Meanings


def _require_plain_applications(grammar: Cfg) -> None:
    """An application is only a list until the sentence is decoded, so GSL cannot compute with its result."""
    calls = [(p, part) for p in grammar.productions for part in subterms(p.sem) if isinstance(part, Call)]
    if all(call.function != APPLY for _, call in calls):
        return
    mothers = grouped((daughter, p.lhs) for p in grammar.productions for daughter in _sources(p, p.sem))
    applying = (p.lhs for p, call in calls if call is p.sem and call.function in (APPLY, SLOT))
    delayed = set(reachable(mothers, applying))
    for production, call in calls:
        if call.function in (APPLY, CLOSURE, HOLE.function):
            continue
        whole = call.arguments[0]
        is_applied = isinstance(whole, Call) and whole.function != SLOT
        if call.function != SLOT or is_applied or delayed.intersection(_sources(production, whole)):
            raise InputError(
                f"tags cannot be kept in GSL: without left recursion, {call.function} may need a value "
                "that is not known yet; use SRGS, or leave out --tags and parse the recognised words"
            )


def _sources(production: Production, sem: Sem | None) -> list[str]:
    """The daughter whose meaning `sem` is, if any."""
    daughters = (symbol for symbol in production.rhs if type(symbol) is Nonterminal)
    return [
        daughter.name for daughter in daughters if isinstance(sem, SemVariable) and daughter.sem == sem.number
    ]


def _slots(sem: Sem | None) -> list[Slot]:
    """The parts of a list that holds only slots."""
    items = sem if isinstance(sem, tuple) else ()
    slots = [item for item in items if isinstance(item, Slot)]
    return slots if len(slots) == len(items) else []


def _top_slots(grammar: Cfg) -> list[str]:
    """The slots that the start category's meanings have, also where it takes them from a daughter."""
    passed = grouped((p.lhs, daughter) for p in grammar.productions for daughter in _sources(p, p.sem))
    tops = set(reachable(passed, [grammar.start]))
    return list(
        dict.fromkeys(slot.key for p in grammar.productions if p.lhs in tops for slot in _slots(p.sem))
    )


def _filling(sem: Sem | None, keys: list[str]) -> str:
    if sem is None:
        return ""
    slots = _slots(sem)
    if not slots and isinstance(sem, SemVariable):
        slots = [Slot(key, Call(SLOT, (sem, key))) for key in keys]
    return " {" + " ".join(map(_slot, slots or [Slot("value", sem)])) + "}"


def _returning(sem: Sem | None) -> str:
    return "" if sem is None else f" {{return({_value(sem)})}}"


def _slot(slot: Slot) -> str:
    return f"<{_key(slot.key)} {_value(slot.value)}>"


def _key(key: Sem) -> str:
    if not (isinstance(key, str) and re.fullmatch(r"[\w-]+", key)):
        raise InputError(f"tags cannot be kept in GSL: {key!r} is no name for a slot")
    return key


def _value(sem: Sem) -> str:
    match sem:
        case str():
            return "()" if sem == NULL else sem if re.fullmatch("[a-z][a-z0-9_]*", sem) else _quoted(sem)
        case SemVariable(number):
            return f"$v{number}"
        case Slot():
            return f"[{_slot(sem)}]"
        case Call() if sem == HOLE:
            return _BOUND
        case Call(function, (body,)) if function == CLOSURE:
            return f"(lambda {_BOUND} {_value(body)})"
        case Call(function, (closure, argument)) if function == APPLY:
            return f"(apply {_value(closure)} ({_value(argument)}))"
        case Call("slot", (value, key)):
            return f"{_value(value)}.{_key(key)}" if not isinstance(value, str | tuple) else "()"
        case Call(function, arguments):
            return f"{function.replace('_', '-')}({' '.join(map(_value, arguments))})"
        case tuple() if slots := _slots(sem):
            return f"[{' '.join(map(_slot, slots))}]"
        case tuple():
            return f"({' '.join(map(_value, sem))})"
    return str(sem)
