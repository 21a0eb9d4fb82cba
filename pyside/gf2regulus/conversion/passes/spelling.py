"""Turn GF's tokens into the words of a file, one rule at a time."""

from functools import cache

from ...grammars.core import FLOAT
from ...grammars.numbers import CAPITAL_E
from ...grammars.regulus import Grammar, Rule
from ...grammars.rewriting import functions_of, with_rules
from ...grammars.sem import subterms
from ...grammars.words import spell
from ...support.slotted import slotted

UNWRITABLE = "xxx"


@slotted
class Spelled:
    """`doubts` pairs functions with a reason why their words are not exactly GF's.

    `dropped` are the functions that lost a rule because Regulus cannot hold it.
    """

    grammar: Grammar
    doubts: tuple[tuple[str, str], ...]
    dropped: tuple[str, ...]


def spell_rules(grammar: Grammar, spoken: bool, keep_unwritable: bool = False) -> Spelled:
    rules: list[Rule] = []
    doubted: dict[str, list[Rule]] = {}
    dropped: list[Rule] = []
    holds_unwritable = cache(lambda sem: UNWRITABLE in subterms(sem))
    for rule in grammar.rules:
        if rule.function == FLOAT and CAPITAL_E in rule.body:
            continue  # GF reads 1E3 but never prints it, and a capital breaks the toolkit's Nuance output
        reasons: set[str] = set()
        for body in spell(rule.body, spoken, reasons, grammar.say):
            if not keep_unwritable and (UNWRITABLE in body or holds_unwritable(rule.sem)):
                dropped.append(rule)
            else:
                rules.append(rule if body == rule.body else rule._replace(body=body))
        for reason in reasons:
            doubted.setdefault(reason, []).append(rule)
    doubts = [(name, reason) for reason in sorted(doubted) for name in functions_of(grammar, doubted[reason])]
    lost = functions_of(grammar, dropped) if dropped else []
    return Spelled(with_rules(grammar, rules), tuple(doubts), tuple(lost))
