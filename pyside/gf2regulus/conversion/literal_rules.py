"""The rules of GF's built-in categories `Int`, `Float` and `String`."""

from ..grammars import core
from ..grammars.core import Mark
from ..grammars.numbers import CAPITAL_E, MINUS, PLUS, POINT, SMALL_E
from ..grammars.regulus import FLOAT, STRING, AnyWord, Call, Phrase, Rule, Sem, SemVariable

_A, _B, _C = map(SemVariable, range(3))


def literal_rules(category: str, name: str) -> list[Rule]:
    """Rules for the Regulus category `name`. Those that they need besides have names that begin with it."""
    if category == core.STRING:
        return [Rule(Phrase(name), (AnyWord(),), (STRING,), category)]
    rules = _int_rules(name) if category == core.INT else _float_rules(name)
    return [rule._replace(function=category) for rule in rules]


def _int_rules(name: str) -> list[Rule]:
    digit, digits = f"{name}_digit", f"{name}_digits"
    longer = Call("add", (Call("mul", (_A, 10)), _B))
    return [
        Rule(Phrase(name), (Phrase(digits, sem=0),), _A),
        Rule(Phrase(name), (MINUS, Phrase(digits, sem=0)), Call("neg", (_A,))),
        Rule(Phrase(digits), (Phrase(digit, sem=0),), _A),
        Rule(Phrase(digits), (Phrase(digits, sem=0), Mark.BIND, Phrase(digit, sem=1)), longer),
        *(Rule(Phrase(digit), (str(value),), value) for value in range(10)),
    ]


def _float_rules(name: str) -> list[Rule]:
    """The toolkit's `strcat` makes a number of any text that reads as one, so `05` would lose its zero.

    A fraction therefore grows from its point, and joins the digits before it only when it is whole.
    """
    digit, digits, fraction, exponent, power = (
        f"{name}_{part}" for part in ("digit", "digits", "fraction", "exponent", "power")
    )

    def rule(head: str, sem: Sem, *body: str | Mark | Phrase) -> Rule:
        return Rule(Phrase(head), body, sem)

    whole, small = Phrase(digits, sem=0), Phrase(power, sem=0)
    first, second = Phrase(digit, sem=0), Phrase(digit, sem=1)
    forms: list[tuple[Sem, tuple[Phrase, ...]]] = [
        (_A, (whole,)),
        (_joined(_A, _B), (whole, Phrase(fraction, sem=1))),
        (_joined(_A, _B), (whole, Phrase(exponent, sem=1))),
        (_joined(_A, _joined(_B, _C)), (whole, Phrase(fraction, sem=1), Phrase(exponent, sem=2))),
    ]
    return [
        *(rule(name, (FLOAT, text), *body) for text, body in forms),
        *(rule(name, (FLOAT, _joined("-", text)), MINUS, *body) for text, body in forms),
        rule(fraction, _joined(".", _A), POINT, first),
        rule(fraction, _joined(_A, _B), Phrase(fraction, sem=0), Mark.BIND, second),
        *(
            rule(exponent, _joined(text, _A), letter, *rest)
            for letter in (SMALL_E, CAPITAL_E)
            for text, rest in (("e", (small,)), ("e", (PLUS, small)), ("e-", (MINUS, whole)))
        ),
        # A power of ten stays below 300, as a number that overflows has no tree.
        rule(power, _A, first),
        rule(power, _joined(_A, _B), first, Mark.BIND, second),
        *(rule(power, _joined(_joined(h, _A), _B), h, Mark.BIND, first, Mark.BIND, second) for h in "012"),
        rule(digits, _A, first),
        rule(digits, _joined(_A, _B), whole, Mark.BIND, second),
        *(rule(digit, value, value) for value in "0123456789"),
    ]


def _joined(left: Sem, right: Sem) -> Call:
    return Call("strcat", (left, right))
