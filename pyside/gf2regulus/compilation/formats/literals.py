"""Words as the string literals of GBNF and Lark, whose words hold their own spaces."""

import re

from ...grammars.cfg import Cfg, Nonterminal, Production, Symbol
from ...support.graphs import reachable


def literal(text: str) -> str:
    escaped = re.sub(r'["\\]', r"\\\g<0>", text)
    return '"' + re.sub(r"[\x00-\x1f\x7f]", lambda found: f"\\x{ord(found[0]):02x}", escaped) + '"'


def for_greedy_lexers(grammar: Cfg) -> Cfg:
    """Split the literals that could lead a lexer which never backs up, as llguidance's, past a shorter one.

    With the literal "pieces", such a lexer is lost after the "c" of "pie" "cake"; with "pie" "ces" it is not.
    """
    joining = _joining_bytes(grammar)
    known = dict.fromkeys(grammar.words())
    cuts: dict[str, int] = {}
    size = 0
    while size < len(known):
        size = len(known)
        for text in list(known):
            risky = (n for n in range(1, len(text)) if text[n].encode()[0] in joining and text[:n] in known)
            if cut := next(risky, 0):
                cuts[text], known[text[cut:]] = cut, None

    def pieces(symbol: Symbol) -> list[Symbol]:
        found: list[Symbol] = []
        while type(symbol) is str and symbol in cuts:
            found.append(symbol[: cuts[symbol]])
            symbol = symbol[cuts[symbol] :]
        return [*found, symbol]

    if not cuts:
        return grammar
    return grammar.having(
        Production(lhs, tuple(piece for symbol in rhs for piece in pieces(symbol)))
        for lhs, rhs, _ in grammar.productions
    )


def _joining_bytes(grammar: Cfg) -> set[int]:
    """The first bytes of the literals that can follow another."""
    later = [symbol for production in grammar.productions for symbol in production.rhs[1:]]
    inside = set(reachable(grammar.graph(), (s.name for s in later if type(s) is Nonterminal)))
    later += [p.rhs[0] for p in grammar.productions if p.rhs and p.lhs in inside]
    return {symbol.encode()[0] for symbol in later if type(symbol) is str and symbol}
