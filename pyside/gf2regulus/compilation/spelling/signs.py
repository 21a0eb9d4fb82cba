"""The first step of spelling: the signs inside numbers become ordinary tokens, or go."""

from ...grammars.cfg import Cfg, Production
from ...grammars.numbers import WRITTEN_SIGNS, sign_notices, with_signs
from ...grammars.regulus import SpokenForms
from ..transforms.useless import remove_useless


def spell_signs(grammar: Cfg, spoken: bool, say: SpokenForms) -> Cfg:
    signs = WRITTEN_SIGNS.keys() & grammar.words()
    if not signs:
        return grammar
    found = [
        Production(lhs, spelled, sem)
        for lhs, rhs, sem in grammar.productions
        if (spelled := with_signs(rhs, spoken, say)) is not None
    ]
    return remove_useless(grammar.having(found, *(sign_notices(signs, say) if spoken else ())))
