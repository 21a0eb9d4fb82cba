"""The words of `String` literals, which a grammar leaves open and a recogniser must be told."""

from collections.abc import Sequence
from dataclasses import replace

from .core import LITERAL_CATEGORIES
from .regulus import STRING, AnyWord, Grammar, Rule
from .rewriting import functions_of, useful_rules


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
    filled = replace(grammar, rules=tuple(rules))
    warnings: list[str] = []
    if not texts and (affected := needing_literals(grammar)):
        warnings.append(
            f"the rules of {', '.join(affected)} that take a String are left out, "
            "as no phrases were given for it: list them in a file for --literals"
        )
        warnings += stranded_warnings(grammar, filled, affected, "a String")
    return filled, tuple(warnings)


def stranded_warnings(before: Grammar, after: Grammar, named: Sequence[str], lacking: str) -> tuple[str, ...]:
    """Warn of the functions, beside those `named`, that have no use without the rules that `after` lacks."""
    lost = _useful_functions(before)
    for function in (*_useful_functions(after), *named, *LITERAL_CATEGORIES):
        lost.pop(function, None)
    return (f"no rule is left of {', '.join(lost)}: there is no use without {lacking}",) * bool(lost)


def _useful_functions(grammar: Grammar) -> dict[str, None]:
    """The functions with a rule in some sentence, if there were no features."""
    own = (rule for rule in useful_rules(grammar) if rule.function)
    return dict.fromkeys(r.function for r in own if not grammar.categories[r.head.category].helper)
