"""One round of all the passes that make a converted grammar smaller and keep its language."""

from ...grammars.regulus import Grammar
from ...grammars.skeletons import Skeletons
from ...support import activity
from .helpers import share_helpers, unfold_helpers
from .idle import drop_idle_features, drop_idle_meanings
from .joining import join_rules
from .narrowing import narrow_skeletons


def drop_needless(grammar: Grammar) -> Grammar:
    """The passes that see only skeletons."""
    skeletons = Skeletons(grammar.rules)
    narrow_skeletons(grammar, skeletons)
    return drop_idle_features(grammar, skeletons)


def simplify(grammar: Grammar) -> Grammar:
    for step in (drop_needless, drop_idle_meanings, join_rules, share_helpers, unfold_helpers):
        activity.step("simplifying", f"{len(grammar.rules)} rules")
        grammar = step(grammar)
    return grammar
