"""From a unification grammar to a context-free one (Dowding et al. 2001, section 3).

Prolog finds the nonterminals and the instances of rules. Here the grammar is made ready for it, and the words
and meanings are put back afterwards.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from difflib import get_close_matches
from itertools import chain
from typing import Literal, get_args

from ...engine import Session, Term
from ...grammars.cfg import Cfg
from ...grammars.regulus import Grammar
from ...grammars.rewriting import restricted
from ...support import activity
from ...support.errors import InputError
from ...support.listing import listed
from ..transforms.building import MAX_RULES, TooManyRules
from ..transforms.empty import remove_empty
from ..transforms.useless import remove_useless
from .assembly import assembled, sizes, without_repeats
from .grouping import group_rules
from .packing import Packed
from .relevance import value_classes, without_idle_features
from .rooting import rooted
from .splitting import COPY, split_rules

__all__ = ["METHODS", "Method", "advice_to_ignore", "known_features", "to_cfg"]

Method = Literal["kk", "mg", "hybrid"]
METHODS: tuple[Method, ...] = get_args(Method)

STEPS_PER_RULE = 300  # the work allowed, in unifications, for each rule allowed
_TENTATIVE_STEPS_PER_RULE = 100
_LEAST_ROOM = 50_000  # a method makes more than it returns, so a small `max_rules` does not stop it sooner
_ADVISED = 5

_MODULES = {"kk": "kiefer_krieger", "mg": "moore_gawron", "hybrid": "hybrid"}
_KK_NOTICE = "K&K keeps only the most general feature structures, so the result may accept more sentences"


def to_cfg(
    grammar: Grammar,
    method: Method,
    *,
    ignore_features: Sequence[str] = (),
    semantics: bool = False,
    max_rules: int | None = None,
    trees: bool = False,
    costliest: list[str] | None = None,
    tentative: bool = False,
) -> Cfg:
    """A context-free grammar with the same language, or with a larger one for "kk" or ignored features.

    The result has no useless productions. Only the hybrid leaves empty ones; `trees` is for their removal.
    `costliest` gains the features that make most of the productions. A `tentative` run gives up sooner, as
    its caller has something else to try.
    """
    if method not in METHODS:
        raise InputError(f"the method {method} is unknown; the methods are {', '.join(METHODS)}")
    ignored = known_features(grammar, ignore_features)
    activity.step("preparing rules", method)
    grammar = rooted(grammar)
    notices = []
    if ignored:
        notices.append(f"features are ignored, so the result may accept more sentences: {listed(ignored)}")
    if method == "kk" and any(category.features for category in grammar.categories.values()):
        notices.append(_KK_NOTICE)
    grammar = restricted(grammar, lambda _, feature: feature not in ignored)
    if method == "hybrid":
        packed, facts = _prepared_for_hybrid(grammar, semantics)
    else:
        packed = Packed(grammar)
        facts = packed.facts()
    limit = MAX_RULES if max_rules is None else max_rules
    room = max(limit, min(MAX_RULES, 10 * limit), _LEAST_ROOM)
    steps = _TENTATIVE_STEPS_PER_RULE if tentative else STEPS_PER_RULE
    with Session(f"methods/{_MODULES[method]}") as session:
        limits = ("limits", len(packed.rules), steps * room, room)
        outcome, found = session.ask(_MODULES[method], limits, facts=facts)
    if outcome != "done":
        raise _stopped(method, outcome, limit, packed, found)
    activity.step("naming nonterminals", method)
    if method == "hybrid":
        found = without_repeats(packed, found)
    if sum(made := sizes(packed, found)) <= room:
        result = remove_useless(assembled(packed, found, semantics))
        if method != "hybrid":
            result = remove_empty(result, trees=trees)
        if len(result.productions) <= limit:
            if costliest is not None:
                costliest += _costliest(packed, made)
            return result.having(result.productions, *notices)
    raise _stopped(method, "size", limit, packed, made)


def _prepared_for_hybrid(grammar: Grammar, semantics: bool) -> tuple[Packed, Iterator[Term]]:
    grammar, classes = without_idle_features(grammar)
    prepared = group_rules(grammar)
    if not semantics:
        prepared = split_rules(prepared)
    packed = Packed(prepared)
    classes = classes if prepared is grammar else value_classes(prepared)
    return packed, chain(packed.facts(), packed.class_facts(classes))


def known_features(grammar: Grammar, names: Sequence[str]) -> list[str]:
    for name in names:
        if name not in grammar.features:
            near = get_close_matches(name, grammar.features) or list(grammar.features)
            hint = f"it has {listed(near)}" if near else "it has none"
            raise InputError(f"{grammar.name} has no feature {name} to ignore; {hint}")
    return list(dict.fromkeys(names))


def _costliest(packed: Packed, costs: list[int]) -> list[str]:
    """Blame the features that have variables in the costliest rules, by the number of their values."""
    blame: Counter[str] = Counter()
    for (rule, *_), cost in zip(packed.rules, costs):
        shared = {c.feature: c.values for c in rule.constraints if c.variable is not None}
        for feature, values in shared.items():
            blame[feature.partition(COPY)[0]] += cost * (values.bit_count() - 1).bit_length()
    return [feature for feature, cost in blame.most_common(_ADVISED) if cost]


def advice_to_ignore(features: Sequence[str]) -> str:
    """The end of a limit's message, or nothing if no feature is to blame."""
    return f", or ignore the costliest features: --ignore-feature {','.join(features)}" if features else ""


def _stopped(method: Method, outcome: str, limit: int, packed: Packed, costs: list[int]) -> TooManyRules:
    cause = {
        "size": f"needs more than the limit of {limit:,} rules",
        "steps": f"needs more work than the limit of {limit:,} rules allows",
        "memory": "ran out of memory",
    }[outcome]
    advice = [] if method == "hybrid" else ["use --method hybrid"]
    advice.append("choose a smaller start category" if outcome == "memory" else "raise --max-rules")
    return TooManyRules(
        f"the method {method} {cause}; {', or '.join(advice)}{advice_to_ignore(_costliest(packed, costs))}"
    )
