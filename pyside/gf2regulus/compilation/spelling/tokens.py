"""The last step of spelling for a recogniser: tokens become words, one production at a time."""

from ...grammars.cfg import Cfg, Production
from ...grammars.regulus import SpokenForms
from ...grammars.words import BOUND_APART, NO_FORMS, spell
from ..transforms.building import listing


def spell_words(grammar: Cfg, spoken: bool, say: SpokenForms = NO_FORMS) -> Cfg:
    """Join the bound parts that meet in a production, and drop the marks. The grammar has no `pre`."""
    found: dict[Production, None] = {}
    apart = []
    for lhs, rhs, sem in grammar.productions:
        doubts: set[str] = set()
        found.update((Production(lhs, words, sem), None) for words in spell(rhs, spoken, doubts, say))
        if BOUND_APART in doubts:
            apart.append(lhs)
    notice = f"bound parts from different rules stay separate words in {listing(apart)}; see --bind glue"
    return grammar.having(found, *[notice] * bool(apart))
