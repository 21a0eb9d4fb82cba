"""Words as the string literals of GBNF and Lark, whose words hold their own spaces."""

import re

from ...grammars.cfg import Cfg, Nonterminal, Production, Symbol
from ...support.graphs import reachable
from ..transforms.building import Names
from .expressions import Items
from .strings import ANY

_CHARACTER = "\ud801"
# All but white space and control characters. llama.cpp lets invalid bytes through a negated class, and
# llguidance misreads the escape \U, so the last character stands for itself.
_VISIBLE = (
    r"[!-~\xa1-\u167f\u1681-\u1fff\u200b-\u2027\u202a-\u202e\u2030-\u205e\u2060-\u2fff\u3001-\ud7ff\ue000-"
    "\U0010ffff]"
)

OPEN = {
    ANY: ("any_word", "", f"{_VISIBLE}+"),
    " " + ANY: ("any_next_word", " ", f"{_VISIBLE}+"),
    _CHARACTER: ("any_character", "", _VISIBLE),
}
"""What `for_greedy_lexers` leaves of a `String`: a name for each lexeme, its space and its pattern."""


def literal(text: str) -> str:
    escaped = re.sub(r'["\\]', r"\\\g<0>", text)
    return '"' + re.sub(r"[\x00-\x1f\x7f]", lambda found: f"\\x{ord(found[0]):02x}", escaped) + '"'


def words_among(alternatives: tuple[Items, ...]) -> list[str]:
    """The alternatives that are one literal."""
    return [
        word
        for word, *rest in filter(None, alternatives)
        if type(word) is str and not rest and word not in OPEN
    ]


def for_greedy_lexers(grammar: Cfg) -> Cfg:
    """Split the literals that could lead a lexer which never backs up, as llguidance's, past a shorter one.

    With the literal "pieces", such a lexer is lost after the "c" of "pie" "cake"; with "pie" "ces" it is not.
    """
    joining = _joining_bytes(grammar)
    known = dict.fromkeys(grammar.words())
    opened = {word for word in known if ANY in word}
    if opened and (joining - {ord(" ")} or opened - set(OPEN)):
        return _in_characters(grammar)
    cuts: dict[str, int] = {}
    size = 0
    while size < len(known):
        size = len(known)
        for text in list(known):
            risky = (n for n in range(1, len(text)) if _first_byte(text[n]) in joining and text[:n] in known)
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


def _in_characters(grammar: Cfg) -> Cfg:
    """A lexeme for any word would swallow the parts that are bound to it, or that it competes with."""
    word = Nonterminal(Names(grammar).fresh("string"))

    def pieces(symbol: Symbol) -> list[Symbol]:
        return [word if c == ANY else c for c in symbol] if type(symbol) is str else [symbol]

    found = [Production(lhs, tuple(x for s in rhs for x in pieces(s))) for lhs, rhs, _ in grammar.productions]
    ways = (_CHARACTER,), (_CHARACTER, word)
    return grammar.having([*found, *(Production(word.name, way) for way in ways)])


def _first_byte(text: str) -> int:
    return text.encode(errors="surrogatepass")[0]


def _joining_bytes(grammar: Cfg) -> set[int]:
    """The first bytes of the literals that can follow another."""
    later = [symbol for production in grammar.productions for symbol in production.rhs[1:]]
    inside = set(reachable(grammar.graph(), (s.name for s in later if type(s) is Nonterminal)))
    later += [p.rhs[0] for p in grammar.productions if p.rhs and p.lhs in inside]
    return {_first_byte(symbol) for symbol in later if type(symbol) is str and symbol}
