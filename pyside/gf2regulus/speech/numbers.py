"""`Int` and `Float` as English speakers say them, in place of the rules that spell them in digits."""

import re
from collections.abc import Iterator
from dataclasses import replace

from ..grammars import core
from ..grammars.regulus import (
    FLOAT,
    Call,
    Category,
    Grammar,
    Phrase,
    Rule,
    Sem,
    SemVariable,
    SpokenForms,
)

DIGITS = tuple("0123456789")

_UNITS = ("zero", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine")
_TEENS = (
    "eleven",
    "twelve",
    "thirteen",
    "fourteen",
    "fifteen",
    "sixteen",
    "seventeen",
    "eighteen",
    "nineteen",
)
_TENS = ("twenty", "thirty", "forty", "fifty", "sixty", "seventy", "eighty", "ninety")
_SCALES = {"thousand": 10**3, "million": 10**6}
_PREFIX = "spoken number "  # no category of a grammar has a space
_A, _B = SemVariable(0), SemVariable(1)

_Line = tuple[str, str, Sem]
"""A category, its right-hand side with each daughter as `<name>`, and its value from theirs in order."""


def has_numbers(grammar: Grammar, category: str) -> bool:
    """Whether a sentence can show an `Int`, or a `Float`."""
    return category in _literal_categories(grammar).values()


def with_spoken_numbers(grammar: Grammar, *, numerals: bool = False, whole_floats: bool = True) -> Grammar:
    """The conversion of a GF grammar, with English words for its numbers.

    With `numerals`, the word for seven is "7". With `whole_floats`, "twenty" is a `Float` too.
    """
    if not (literal := _literal_categories(grammar)):
        return grammar
    lines = [*_digits(grammar.say, numerals), *_cardinals(), *_signed(grammar.say, whole_floats)]
    added = [_rule(*line) for line in dict.fromkeys(lines)]
    categories = {rule.head.category: Category((), "sem") for rule in added}
    for name, kind in literal.items():
        added += [r._replace(head=Phrase(name)) for r in added if r.head.category == _PREFIX + kind]
    kept = [rule for rule in grammar.rules if rule.head.category not in literal]
    return replace(grammar, categories={**grammar.categories, **categories}, rules=(*kept, *added))


def in_words(token: str) -> list[str]:
    """The usual words for a numeral such as -23.5. Any other token stays as it is."""
    if not (parts := re.fullmatch(r"(-?)([0-9]+)(?:\.([0-9]+))?", token)):
        return [token]
    sign, whole, decimals = parts.groups("")
    is_cardinal = whole[0] != "0" and len(whole) < len(str(1000 * max(_SCALES.values())))
    words = _cardinal(int(whole)) if is_cardinal else [_UNITS[int(digit)] for digit in whole]
    return ["minus"] * bool(sign) + words + ["point"] * bool(decimals) + [_UNITS[int(d)] for d in decimals]


def _cardinal(number: int) -> list[str]:
    """No words for 0."""
    for word, scale in reversed({"hundred": 100, **_SCALES}.items()):
        if number >= scale:
            return [*_cardinal(number // scale), word, *_cardinal(number % scale)]
    if number >= 20:
        return [_TENS[number // 10 - 2], *_cardinal(number % 10)]
    return [(*_UNITS, "ten", *_TEENS)[number]] if number else []


def _literal_categories(grammar: Grammar) -> dict[str, str]:
    """`Int` or `Float`, for each category through which the grammar's own functions read one."""
    kinds = (core.INT, core.FLOAT)
    used = {d.category for rule in grammar.rules if rule.function not in kinds for d in rule.daughters}
    found = {r.head.category: r.function for r in grammar.rules if r.function in kinds and r.body}
    shown = (name for name, kind in grammar.categories.items() if not (kind.silent or kind.helper))
    return {name: found[name] for name in shown if name in found and name in used}


def _rule(name: str, text: str, sem: Sem) -> Rule:
    body: list[str | Phrase] = []
    for word in text.split():
        place = sum(type(symbol) is Phrase for symbol in body)
        body.append(Phrase(_PREFIX + word[1:-1], sem=place) if word[0] + word[-1] == "<>" else word)
    return Rule(Phrase(_PREFIX + name), tuple(body), sem)


def _forms(token: str, usual: str, say: SpokenForms) -> list[str]:
    return [usual, " ".join(say[token])] if say.get(token) else [usual]


def _scaled(count: Sem, scale: int, rest: Sem = 0) -> Sem:
    return Call("add", (Call("mul", (count, scale)), rest))


def _joined(first: Sem, *others: Sem) -> Sem:
    return Call("strcat", (first, _joined(*others))) if others else first


def _digits(say: SpokenForms, numerals: bool) -> Iterator[_Line]:
    """A number digit by digit, and the text after a point, which keeps its zeros."""
    for value, digit in enumerate(DIGITS):
        for words in _forms(digit, digit if numerals else _UNITS[value], say):
            yield "unit" if value else "digit", words, value
    yield "digit", "oh", 0
    yield "digit", "<unit>", _A
    yield "digits", "<digit>", _A
    yield "digits", "<digits> <digit>", _scaled(_A, 10, _B)
    yield "decimals", "<digit>", _A
    yield "decimals", "<decimals> <digit>", _joined(_A, _B)


def _cardinals() -> Iterator[_Line]:
    """From one up. Only a number's first word may be "a", and "and" stands before its last tens and units."""
    yield from (("tens", word, 10 * value) for value, word in enumerate(_TENS, 2))
    yield from (("two_digits", word, value) for value, word in enumerate(("ten", *_TEENS), 10))
    yield "two_digits", "<tens>", _A
    yield "two_digits", "<tens> <unit>", Call("add", (_A, _B))
    yield "small", "<unit>", _A
    yield "small", "<two_digits>", _A
    yield "end", "<small>", _A
    yield "end", "and <small>", _A
    yield "a", "a", 1
    for name, count in (("hundreds", "<unit>"), ("first_hundreds", "<a>"), ("cardinal", "<two_digits>")):
        yield name, f"{count} hundred", _scaled(_A, 100)
        yield name, f"{count} hundred <end>", _scaled(_A, 100, _B)
    yield "group", "<small>", _A
    yield "group", "<hundreds>", _A
    yield "first_group", "<group>", _A
    yield "first_group", "<first_hundreds>", _A
    yield "cardinal", "<first_group>", _A
    rests = ["<end>", "<hundreds>"]
    for word, scale in _SCALES.items():
        for name, count in ((word, "<group>"), ("cardinal", "<first_group>"), ("cardinal", "<a>")):
            yield name, f"{count} {word}", _scaled(_A, scale)
            yield from ((name, f"{count} {word} {rest}", _scaled(_A, scale, _B)) for rest in rests)
        rests.append(f"<{word}>")


def _signed(say: SpokenForms, whole_floats: bool) -> Iterator[_Line]:
    yield "whole", "<digits>", _A
    yield "whole", "<cardinal>", _A
    for point in _forms(".", "point", say):
        yield "decimal", f"<whole> {point} <decimals>", _joined(_A, ".", _B)
        yield "decimal", f"{point} <decimals>", _joined("0.", _A)
    if whole_floats:
        yield "decimal", "<whole>", _joined(_A, ".0")
    yield core.INT, "<whole>", _A
    yield core.FLOAT, "<decimal>", (FLOAT, _A)
    for minus in _forms("-", "minus", say):
        yield core.INT, f"{minus} <whole>", Call("neg", (_A,))
        yield core.FLOAT, f"{minus} <decimal>", (FLOAT, _joined("-", _A))
