"""The words of `String` literals, which a grammar leaves open and a recogniser must be told."""

from collections.abc import Sequence
from dataclasses import replace

from .regulus import STRING, AnyWord, Grammar, Rule
from .rewriting import functions_of


def needing_literals(grammar: Grammar) -> tuple[str, ...]:
    """The functions with a rule that has a `String` in it."""
    strings = {rule.head.category for rule in grammar.rules if rule.body == (AnyWord(),)}
    users = (
        [rule for rule in grammar.rules if any(d.category in strings for d in rule.daughters)]
        if strings
        else []
    )
    return tuple(functions_of(grammar, users))


def with_literals(grammar: Grammar, phrases: Sequence[str] | None) -> tuple[Grammar, tuple[str, ...]]:
    """The grammar with `phrases` for its `String` literals, and a warning if it needs some and gets none."""
    texts = dict.fromkeys(text for phrase in phrases or () if (text := " ".join(phrase.split())))
    rules: list[Rule] = []
    for rule in grammar.rules:
        if rule.body == (AnyWord(),):
            rules.extend(rule._replace(body=tuple(text.split()), sem=(STRING, text)) for text in texts)
        else:
            rules.append(rule)
    warnings = []
    if not texts and (affected := needing_literals(grammar)):
        warnings.append(
            f"the rules of {', '.join(affected)} that take a String are left out, "
            "as no phrases were given for it: list them in a file for --literals"
        )
    return replace(grammar, rules=tuple(rules)), tuple(warnings)
