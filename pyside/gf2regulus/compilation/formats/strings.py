"""GF's `String` as any one word, for the formats that describe text.

The passes know only words. So a `String` goes through them as the word `ANY`, which the writers replace.
"""

from ...grammars.cfg import Cfg, Production, Symbol
from ...grammars.core import Mark
from ...grammars.regulus import AnyWord, Pre
from ..spelling.lookahead import CLEAR, Lookahead

ANY = "\ud800"
"""One or more characters that are not white space. No word has a surrogate, as UTF-8 cannot hold one."""

_STRING = 2 * CLEAR
_LOOSE = "a String may be any word, whatever the pre or the mark for a capital that stands before it"


def open_strings(grammar: Cfg) -> Cfg:
    """Where a `pre` looks at a `String`, that may also begin with each prefix, so no form is lost."""
    strings = [p.lhs for p in grammar.productions if p.rhs == (AnyWord(),)]
    if not strings:
        return grammar
    lookahead = Lookahead(grammar, _kind)
    before = {
        symbol
        for production in grammar.productions
        for position, symbol in enumerate(production.rhs)
        if (type(symbol) is Pre or symbol is Mark.CAPIT or symbol is Mark.ALL_CAPIT)
        and lookahead.after(production, position) & _STRING
    }
    prefixes = sorted({x for pre in before if type(pre) is Pre for own, _ in pre.forms for x in own if x})
    words = [ANY, *prefixes, *(prefix + ANY for prefix in prefixes)]
    found = [p for p in grammar.productions if p.rhs != (AnyWord(),)]
    found += [Production(name, (word,)) for name in strings for word in words]
    return grammar.having(found, *[_LOOSE] * bool(before))


def _kind(symbol: Symbol) -> int:
    return _STRING if type(symbol) is AnyWord else 0 if type(symbol) is str else CLEAR
