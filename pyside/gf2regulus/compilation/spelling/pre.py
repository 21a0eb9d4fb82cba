"""Choosing the forms of `pre` by the next token, wherever in the grammar that token comes from."""

from collections.abc import Iterable
from functools import reduce
from operator import or_

from ...grammars.cfg import Cfg, Nonterminal, Production, Symbol
from ...grammars.core import Mark
from ...grammars.orthography import RAW_MARKS, form_before
from ...grammars.regulus import Pre
from ..transforms.building import MAX_RULES, Budget, Names
from ..transforms.useless import remove_useless
from .lookahead import CLEAR, Lookahead, first_of
from .transduction import Moves, transduce

Form = tuple[str | Mark, ...]

_END = CLEAR  # no token has this bit
_TWO_READINGS = (
    "where BIND or CAPIT follows a pre, two forms may be accepted: the one for the next word, "
    "and the one that GF's shell prints, which takes the mark for that word"
)


def pres_of(grammar: Cfg) -> list[Pre]:
    return list(dict.fromkeys(s for p in grammar.productions for s in p.rhs if type(s) is Pre))


def resolve_pre(grammar: Cfg, limit: int = MAX_RULES) -> Cfg:
    """Replace each `pre` by the form that GF would choose in that sentence."""
    pres = pres_of(grammar)
    if not pres:
        return grammar
    inside = [symbol for pre in pres for form in pre.all_forms for symbol in form if type(symbol) is str]
    chooser = _Chooser(pres, [*grammar.words(), *inside, *RAW_MARKS.values()])
    budget = Budget(limit, "--pre exact", "use --pre any")
    # A category whose phrases all have a word is only asked for the tokens that it can begin with.
    firsts = Lookahead(grammar, chooser.kinds).firsts
    unseen = {category: chooser.anything & ~first for category, first in firsts.items() if not first & CLEAR}
    result = transduce(
        grammar,
        chooser.step,
        chooser.anything,
        lambda allowed: bool(allowed & _END),
        budget,
        lambda category, allowed: allowed | unseen.get(category, 0),
    )
    return result.having(result.productions, *[_TWO_READINGS] * chooser.met_mark)


def relax_pre(grammar: Cfg) -> Cfg:
    """Let each `pre` whose next token is not in its own production have every form."""
    if not pres_of(grammar):
        return grammar
    names = Names(grammar)
    helpers: dict[Pre, Nonterminal] = {}
    found = []
    for lhs, rhs, sem in grammar.productions:
        symbols, known = list(rhs), False
        for position, symbol in reversed(list(enumerate(rhs))):
            if type(symbol) is Pre and not known:
                if symbol not in helpers:
                    helpers[symbol] = Nonterminal(names.fresh("pre"))
                symbols[position] = helpers[symbol]
            elif type(symbol) in (str, Nonterminal):
                known = type(symbol) is not Nonterminal
        found.append(Production(lhs, tuple(symbols), sem))
    for pre, helper in helpers.items():
        found += [Production(helper.name, f) for f in pre.all_forms if Mark.NON_EXIST not in f]
    notice = "--pre any: where the next word is in another rule, every form of a pre is accepted"
    return remove_useless(grammar.having(found, *[notice] * bool(helpers)))


class _Chooser:
    """A transducer whose state is the set of tokens that may come next.

    Tokens that every `pre` treats alike share a bit of that set; `_END` is the end of the sentence.
    """

    def __init__(self, pres: list[Pre], tokens: Iterable[str]) -> None:
        kinds: dict[tuple[object, ...], int] = {}
        self._bits = {
            token: kinds.setdefault(tuple(form_before(pre, token) for pre in pres), 2 << len(kinds))
            for token in tokens
        }
        self.anything = (2 << len(kinds)) - 1
        self.met_mark = False
        self._followers: dict[Pre, dict[Form, int]] = {}
        for number, pre in enumerate(pres):
            self._followers[pre] = {
                form: sum(bit for kind, bit in kinds.items() if kind[number] == form)
                | _END * (form == pre.default)
                for form in pre.all_forms
            }

    def kinds(self, symbol: Symbol) -> int:
        """The tokens that the symbol can show to a `pre` before it."""
        if type(symbol) is Pre:
            return reduce(or_, (first_of(map(self.kinds, form)) for form in symbol.all_forms))
        if type(symbol) is str:
            return self._bits[symbol]
        return CLEAR | (self._bits[RAW_MARKS[symbol]] if type(symbol) is Mark and symbol in RAW_MARKS else 0)

    def step(self, allowed: int, symbol: Symbol) -> Moves[int]:
        if type(symbol) is not Pre:
            return [((symbol,), after)] if (after := self._after(allowed, (symbol,))) else []
        moves = [(f, self._after(allowed, f) & followers) for f, followers in self._followers[symbol].items()]
        return [(form, after) for form, after in moves if after]

    def _after(self, allowed: int, symbols: Iterable[Symbol]) -> int:
        for symbol in symbols:
            if symbol is Mark.NON_EXIST or (type(symbol) is str and not allowed & self._bits[symbol]):
                return 0
            if type(symbol) is str:
                allowed = self.anything
            elif type(symbol) is Mark and symbol in RAW_MARKS and allowed & self._bits[RAW_MARKS[symbol]]:
                self.met_mark |= allowed != self.anything
                allowed = self.anything
        return allowed
