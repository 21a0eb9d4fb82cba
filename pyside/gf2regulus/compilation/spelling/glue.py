"""Making whole words of the parts that `BIND` joins across productions.

First each token that a `BIND` follows becomes a `Stem`, and categories are copied until a category's phrases
all end in a stem or none does. A *joint* is then a place in a production, after such a symbol. The joints
that would make too many words are cut, and the rest are glued by a transducer that remembers the word so far.
"""

from enum import Enum, auto
from functools import partial

from ...grammars.cfg import Cfg, Nonterminal, Production, Stem, Symbol
from ...grammars.core import Mark
from ...grammars.regulus import SpokenForms
from ...grammars.words import given_words
from ...support.graphs import grouped, reachable
from ..transforms.building import MAX_RULES, Budget, Names, TooManyRules, listing
from ..transforms.compactor import compact
from ..transforms.empty import remove_empty
from ..transforms.useless import remove_unreachable
from .joints import Joint, is_open, joints_to_cut
from .transduction import Moves, transduce

# The most words that one joint may make. The lower limits are tried if the grammar would grow too large.
MAX_WORDS = (20_000, 1_000, 50, 1)


class _Gap(Enum):
    """What has been promised and seen since the last token."""

    START = auto()
    APART = auto()
    BIND_WANTED = auto()
    BOUND = auto()
    BOUND_TO_NOTHING = auto()


def glue(grammar: Cfg, limit: int = MAX_RULES, *, trees: bool = False, say: SpokenForms | None = None) -> Cfg:
    """Glue a grammar that has no `pre` and no capitals to apply. For `trees` see `remove_empty`.

    `say` is given for spoken words. A token with words in it then stands apart, and the parts of a word are
    only brought into one production, with `BIND` between them, as it takes the parts to say the word.
    """
    if not grammar.holds(Mark.BIND):
        return grammar
    ends = (_Gap.START, _Gap.APART, _Gap.BOUND_TO_NOTHING)
    stemmed = transduce(
        grammar, partial(_find_stems, say or {}), _Gap.START, ends.__contains__, _budget(limit)
    )
    # Copies of one recursive category must be one again, or only the inner copy's joint would be cut.
    stemmed = compact(remove_empty(stemmed, trees=trees))
    for most in MAX_WORDS[:-1]:
        try:
            return _glued(stemmed, most, limit, say is not None)
        except TooManyRules:
            continue
    return _glued(stemmed, MAX_WORDS[-1], limit, say is not None)


def _budget(limit: int) -> Budget:
    return Budget(limit, "--bind glue", "use --bind apart")


def _find_stems(say: SpokenForms, gap: _Gap, symbol: Symbol) -> Moves[_Gap]:
    if type(symbol) is str and given_words(symbol, say) is not None:
        return [] if gap in (_Gap.BIND_WANTED, _Gap.BOUND) else [((symbol,), _Gap.START)]
    if type(symbol) is str:
        guesses: Moves[_Gap] = [((symbol,), _Gap.APART), ((Stem(symbol),), _Gap.BIND_WANTED)]
        return [] if gap in (_Gap.BIND_WANTED, _Gap.BOUND_TO_NOTHING) else guesses
    if symbol is Mark.BIND:
        return [((), {_Gap.BIND_WANTED: _Gap.BOUND, _Gap.APART: _Gap.BOUND_TO_NOTHING}.get(gap, gap))]
    return [((), gap)]


def _join(word: str, symbol: Symbol) -> Moves[str]:
    return [((), word + symbol.text)] if type(symbol) is Stem else [((f"{word}{symbol}",), "")]


def _gather(parts: tuple[Symbol, ...], symbol: Symbol) -> Moves[tuple[Symbol, ...]]:
    return [((), (*parts, symbol.text, Mark.BIND))] if type(symbol) is Stem else [((*parts, symbol), ())]


def _glued(grammar: Cfg, most: int, limit: int, in_parts: bool) -> Cfg:
    open_ = _open_categories(grammar)
    endless, large = joints_to_cut(grammar, open_, most)
    notices = [
        f"bound parts stay separate words in {listing(p.lhs for p, _ in joints)}, "
        f"where they make {how_many} words"
        for joints, how_many in ((endless, "infinitely many"), (large, f"more than {most}"))
        if joints
    ]
    cut = _cut(grammar, open_, {*endless, *large})
    if in_parts:
        none: tuple[Symbol, ...] = ()
        glued = transduce(cut, _gather, none, lambda parts: not parts, _budget(limit))
    else:
        glued = transduce(cut, _join, "", lambda word: not word, _budget(limit))
    return glued.having(glued.productions, *notices)


def _open_categories(grammar: Cfg) -> dict[str, None]:
    """The categories whose phrases end in a stem."""
    mothers = grouped((p.last, p.lhs) for p in grammar.productions if p.last is not None)
    lexical = [lhs for lhs, rhs, _ in grammar.productions if rhs and type(rhs[-1]) is Stem]
    return dict.fromkeys(reachable(mothers, lexical))


def _cut(grammar: Cfg, open_: dict[str, None], joints: set[Joint]) -> Cfg:
    """Before each of these joints, end in a word instead of a stem."""
    names = Names(grammar)
    closed = {category: names.fresh(category) for category in open_}

    def close(symbol: Symbol) -> Symbol:
        assert is_open(symbol, open_)
        return symbol.text if isinstance(symbol, Stem) else Nonterminal(closed[symbol.name], symbol.sem)

    found = []
    for production in grammar.productions:
        lhs, rhs, sem = production
        rhs = tuple(
            close(s) if is_open(s, open_) and (production, i) in joints else s for i, s in enumerate(rhs)
        )
        found.append(Production(lhs, rhs, sem))
        if lhs in open_:
            found.append(Production(closed[lhs], (*rhs[:-1], close(rhs[-1])), sem))
    return remove_unreachable(grammar.having(found))
