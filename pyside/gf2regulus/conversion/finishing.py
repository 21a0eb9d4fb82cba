"""From the unspelled rules to a grammar that the Regulus toolkit takes."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from ..grammars import core
from ..grammars.literals import needing_literals, stranded_warnings, with_literals
from ..grammars.numbers import MINUS, is_said, sign_notices
from ..grammars.regulus import MAIN, Grammar, Rule
from ..grammars.rewriting import functions_of, has_ties, useful_rules, with_rules
from ..support import activity
from ..support.listing import listed
from .exactness import Approximation
from .followers import with_followers
from .passes.cycles import break_cycles, functions_in_cycles
from .passes.emptiness import remove_empty_rules
from .passes.lexicon import with_stand_ins
from .passes.simplify import simplify
from .passes.spaces import drop_unused_values, split_wide_spaces
from .passes.spelling import UNWRITABLE, spell_rules
from .passes.toolkit import carry_agreement, part_nuance_names
from .result import Followers

_MOST_FEATURES = _MOST_VARIABLES = 255
# Empty classes can multiply a tied grammar. Past both of these, the caller goes on without ties.
_FEW_RULES, _MOST_GROWTH = 10_000, 6
# A large grammar is simplified again only if breaking its cycles added this share of its rules.
_LARGE, _WORTH_SIMPLIFYING = 2500, 0.2
_BRACKET = re.compile(r"[][(){};]")


@dataclass(frozen=True, slots=True)
class Finished:
    """`approximations` add sentences to the unspelled grammar's, and `losses` take some away."""

    grammar: Grammar
    approximations: tuple[Approximation, ...]
    losses: tuple[Approximation, ...]
    warnings: tuple[str, ...]

    @property
    def is_empty(self) -> bool:
        return not any(rule.head.category == MAIN for rule in self.grammar.rules)


def cyclic_functions(unspelled: Grammar) -> frozenset[str]:
    """The functions that a `gf_below` may hide in any file of this grammar. Spoken words have most cycles."""
    spelled = spell_rules(with_literals(unspelled, ["any"])[0], spoken=True, keep_unwritable=True)
    filled = with_stand_ins(spelled.grammar, lambda grammar: simplify(remove_empty_rules(grammar)))
    return frozenset(functions_in_cycles(filled))


def finish(
    unspelled: Grammar, spoken: bool, literals: Sequence[str] | None, followers: Followers
) -> Finished:
    """The `followers` must be fit `for_spelling`, and get their rules here."""
    activity.step("spelling")
    filled, warnings = with_literals(unspelled, literals)
    spelled = spell_rules(filled, spoken)
    unnamed: list[str] = []
    fitted = with_stand_ins(spelled.grammar, lambda rules: _fitted(rules, unnamed), followers)
    grammar = with_followers(fitted, followers)

    unfilled = needing_literals(unspelled) if warnings else ()
    losses = [Approximation(function, "no phrases were given for its String") for function in unfilled]
    losses += [
        Approximation(function, f"Regulus cannot hold the atom {UNWRITABLE}") for function in spelled.dropped
    ]
    if spelled.dropped:
        cause = f"Regulus drops every rule that holds the atom {UNWRITABLE}"
        advice = "respell it" + ", or keep its capitals with --words written" * spoken
        warnings += (f"{cause}, so sentences of {listed(spelled.dropped)} are left out: {advice}",)
        warnings += stranded_warnings(filled, spelled.grammar, spelled.dropped, "those sentences")
    if spoken:
        numbers = _number_rules(unspelled, fitted)
        warnings += tuple(sign_notices({symbol for rule in numbers for symbol in rule.body}, unspelled.say))
        if not is_said(MINUS, unspelled.say):
            signed = dict.fromkeys(rule.function for rule in numbers if MINUS in rule.body)
            losses += [
                Approximation(category, "the sign of a negative number is left out") for category in signed
            ]
    approximations = [Approximation(*doubt) for doubt in spelled.doubts]
    warnings += (*_cycle_warnings(unnamed), *_toolkit_warnings(grammar))
    return Finished(grammar, tuple(approximations), tuple(losses), warnings)


def _fitted(spelled: Grammar, unnamed: list[str]) -> Grammar:
    """Adds to `unnamed` the functions of cycles that the meanings do not record."""
    most = max(_FEW_RULES, _MOST_GROWTH * len(spelled.rules)) if has_ties(spelled) else None
    grammar = simplify(remove_empty_rules(spelled, most))
    acyclic, functions = break_cycles(grammar)
    unnamed += functions
    if acyclic is not grammar:
        is_much_changed = len(acyclic.rules) - len(grammar.rules) > _WORTH_SIMPLIFYING * len(grammar.rules)
        if is_much_changed or len(grammar.rules) < _LARGE:
            grammar = simplify(acyclic)
        else:
            grammar = with_rules(acyclic, useful_rules(acyclic))
    activity.step("fitting to Regulus")
    for step in (drop_unused_values, split_wide_spaces, carry_agreement, part_nuance_names):
        grammar = step(grammar)
    return grammar


def _number_rules(unspelled: Grammar, finished: Grammar) -> list[Rule]:
    """The unspelled rules of `Int` and `Float`, where the finished grammar still has such numbers."""
    used = {rule.function for rule in finished.rules} & {core.INT, core.FLOAT}
    return [rule for rule in unspelled.rules if rule.function in used]


def _cycle_warnings(unnamed: Sequence[str]) -> Iterator[str]:
    if functions := list(dict.fromkeys(unnamed)):
        cause = f"a unit cycle has too many ways through {listed(functions)} to record them"
        yield f"{cause}, so decode guesses that part of a tree"


def _toolkit_warnings(grammar: Grammar) -> Iterator[str]:
    """What loads, but goes wrong in one part of the toolkit."""
    words = dict.fromkeys([s for rule in grammar.rules for s in rule.body if isinstance(s, str)])
    if unsafe := [word for word in words if word != word.lower() or _BRACKET.search(word)]:
        yield f"the toolkit's Nuance output breaks on capitals, brackets and semicolons: {listed(unsafe)}"
    if "[]" in words:
        yield "SICStus Prolog reads the word [] as the empty string"
    if wide := [word for word in words if not word.isascii() and max(word) > "\xff"]:
        yield f"the toolkit writes Nuance files in Latin-1, which cannot spell {listed(wide)}"
    if crowded := [name for name, c in grammar.categories.items() if len(c.features) >= _MOST_FEATURES]:
        yield f"Regulus allows {_MOST_FEATURES} features on a category; these have more: {listed(crowded)}"
    sizes = {name: 1 + len(category.features) for name, category in grammar.categories.items()}
    widest = max(sizes.values(), default=0)
    long_rules = [
        rule
        for rule in grammar.rules
        if (1 + len(rule.body)) * widest > _MOST_VARIABLES
        and sum(sizes[phrase.category] for phrase in (rule.head, *rule.daughters)) > _MOST_VARIABLES
    ]
    if long_rules:
        names = listed(functions_of(grammar, long_rules) or [rule.head.category for rule in long_rules])
        yield f"the Nuance compiler takes {_MOST_VARIABLES} variables in a rule, and {names} may have more"
