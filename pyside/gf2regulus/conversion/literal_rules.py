"""The rules of GF's built-in categories `Int`, `Float` and `String`."""

from ..grammars import core
from ..grammars.core import Mark
from ..grammars.regulus import FLOAT, STRING, AnyWord, Call, Phrase, Rule, SemVariable

_A, _B = SemVariable(0), SemVariable(1)


def literal_rules(category: str, name: str) -> list[Rule]:
    """Rules for the Regulus category `name`. Those that they need besides have names that begin with it."""
    if category == core.STRING:
        return [Rule(Phrase(name), (AnyWord(),), (STRING,), category)]
    digit, digits = f"{name}_digit", f"{name}_digits"
    if category == core.INT:
        longer = Call("add", (Call("mul", (_A, 10)), _B))
        rules = [
            Rule(Phrase(name), (Phrase(digit, sem=0),), _A),
            Rule(Phrase(name), (Phrase(name, sem=0), Mark.BIND, Phrase(digit, sem=1)), longer),
            *(Rule(Phrase(digit), (str(value),), value) for value in range(10)),
        ]
    else:
        body = (Phrase(digits, sem=0), Mark.BIND, ".", Mark.BIND, Phrase(digits, sem=1))
        rules = [
            Rule(Phrase(name), body, (FLOAT, Call("strcat", (_A, Call("strcat", (".", _B)))))),
            Rule(Phrase(digits), (Phrase(digit, sem=0),), _A),
            Rule(
                Phrase(digits),
                (Phrase(digits, sem=0), Mark.BIND, Phrase(digit, sem=1)),
                Call("strcat", (_A, _B)),
            ),
            *(Rule(Phrase(digit), (value,), value) for value in "0123456789"),
        ]
    return [rule._replace(function=category) for rule in rules]
