"""One round of all the passes that make a converted grammar smaller and keep its language."""

from ...grammars.regulus import Grammar
from ...grammars.rewriting import with_rules
from ...grammars.skeletons import Skeletons
from ...support import activity
from ...support.graphs import grouped, productive, reachable
from .helpers import share_helpers, unfold_helpers
from .idle import drop_idle_features, drop_idle_meanings
from .joining import join_rules
from .narrowing import narrow_skeletons


def drop_needless(grammar: Grammar) -> Grammar:
    """The passes that see only skeletons."""
    skeletons = Skeletons(grammar.rules)
    narrow_skeletons(grammar, skeletons)
    return drop_idle_features(grammar, skeletons)


def trimmed(grammar: Grammar) -> Grammar:
    """Without the rules that would be useless even if there were no features. This takes little time."""
    shapes = [(rule.head.category, tuple([d.category for d in rule.daughters])) for rule in grammar.rules]
    distinct = list(dict.fromkeys(shapes))
    deriving = productive(distinct).keys()
    whole = {shape for shape in distinct if deriving >= {*shape[1]}}
    below = grouped((head, daughter) for head, daughters in whole for daughter in daughters)
    used = set(reachable(below, grammar.tops))
    return with_rules(
        grammar, (r for r, shape in zip(grammar.rules, shapes) if shape in whole and shape[0] in used)
    )


def simplify(grammar: Grammar) -> Grammar:
    for step in (drop_needless, drop_idle_meanings, join_rules, share_helpers, unfold_helpers):
        activity.step("simplifying", f"{len(grammar.rules)} rules")
        grammar = step(grammar)
    return grammar
