"""Running a finite-state transducer over all the sentences of a grammar at once (Bar-Hillel's construction).

A category is copied for each pair of states that its phrases can lead from and to. Only pairs that the start
reaches are made, so a category that the transducer passes through in one way stays one category.
"""

from collections.abc import Callable, Hashable, Sequence
from typing import Generic, TypeVar

from ...grammars.cfg import Cfg, Nonterminal, Production, Symbol
from ...grammars.regulus import Pre
from ..transforms.building import Budget, Names, is_large, pooled, shortened
from ..transforms.meanings import passing

State = TypeVar("State", bound=Hashable)
Moves = Sequence[tuple[tuple[Symbol, ...], State]]
"""What a transducer may write for one symbol, each with the state that it is in afterwards."""

# A category with the state that it was entered in, the number of one of its productions, and a place in that.
_Item = tuple[tuple[str, State], int, int]

# The paths through a production multiply at each category and each pre.
_MOST_FORKS = 3


def transduce(
    grammar: Cfg,
    step: Callable[[State, Symbol], Moves[State]],
    initial: State,
    is_final: Callable[[State], bool],
    budget: Budget,
    entering: Callable[[str, State], State] = lambda _, state: state,
) -> Cfg:
    """The grammar of what the transducer writes. `step` is given every symbol that is not a category.

    `entering` may give one state for all those in which a category's phrases are treated alike.
    """
    names = Names(grammar)
    most = 1 if is_large(grammar) else _MOST_FORKS
    forks = shortened(pooled(grammar, names), lambda symbol: type(symbol) in (Nonterminal, Pre), most, names)
    product = _Product(grammar.having(forks), step, entering, names, budget)
    ends = [end for end in product.explore((grammar.start, initial)) if is_final(end)]
    tops = [product.name(grammar.start, initial, end) for end in ends]
    if len(tops) == 1:
        return Cfg(tops[0], tuple(product.productions()), grammar.notices)
    start = names.fresh("start")
    firsts = [passing(start, top, grammar.has_meanings) for top in tops]
    return Cfg(start, (*firsts, *product.productions()), grammar.notices)


class _Product(Generic[State]):
    def __init__(
        self,
        grammar: Cfg,
        step: Callable[[State, Symbol], Moves[State]],
        entering: Callable[[str, State], State],
        names: Names,
        budget: Budget,
    ) -> None:
        self._by_category = grammar.by_category()
        self._step, self._entering, self._names, self._budget = step, entering, names, budget
        self._moves: dict[tuple[State, Symbol], Moves[State]] = {}
        # For a category entered in a state: the states that it can end in, each with the productions that do.
        self._ends: dict[tuple[str, State], dict[State, dict[int, None]]] = {}
        self._copies: dict[tuple[str, State, State], str] = {}
        self._wanted: list[tuple[str, State, State]] = []
        self._named: set[str] = set()

    def _moves_of(self, state: State, symbol: Symbol) -> Moves[State]:
        if (moves := self._moves.get((state, symbol))) is None:
            moves = self._moves[state, symbol] = self._step(state, symbol)
        return moves

    def explore(self, root: tuple[str, State]) -> list[State]:
        """Find the ends of every entry that `root` reaches, as Earley would with states for places."""
        ends = self._ends
        waiting: dict[tuple[str, State], list[_Item[State]]] = {}
        agenda: list[tuple[_Item[State], State]] = []
        seen: set[tuple[_Item[State], State]] = set()

        def enter(entry: tuple[str, State]) -> None:
            ends[entry], waiting[entry] = {}, []
            count = len(self._by_category.get(entry[0], ()))
            self._budget.spend(count)
            agenda.extend(((entry, number, 0), entry[1]) for number in range(count))

        enter(root)
        while agenda:
            (entry, number, position), state = agenda.pop()
            rhs = self._by_category[entry[0]][number].rhs
            if position == len(rhs):
                if state not in ends[entry]:
                    ends[entry][state] = {}
                    self._budget.spend(len(waiting[entry]) if len(ends[entry]) > 1 else 0)
                    agenda += [(item, state) for item in waiting[entry]]
                ends[entry][state][number] = None
                continue
            symbol, item = rhs[position], (entry, number, position + 1)
            if (item, state) in seen:
                continue
            seen.add((item, state))
            if type(symbol) is Nonterminal:
                if (inner := (symbol.name, self._entering(symbol.name, state))) not in ends:
                    enter(inner)
                waiting[inner].append(item)
                agenda += [(item, end) for end in ends[inner]]
            else:
                agenda += [(item, end) for _, end in self._moves_of(state, symbol)]
        return list(ends[root])

    def name(self, category: str, before: State, after: State) -> str:
        """The name of a copy, which `productions` will then define. The first keeps the category's name."""
        key = category, self._entering(category, before), after
        if (name := self._copies.get(key)) is None:
            name = self._copies[key] = self._names.fresh(category) if category in self._named else category
            self._named.add(category)
            self._wanted.append(key)
        return name

    def productions(self) -> list[Production]:
        found: dict[Production, None] = {}
        for category, before, after in self._wanted:
            lhs = self._copies[category, before, after]
            for number in sorted(self._ends[category, before][after]):
                _, rhs, sem = self._by_category[category][number]
                paths = self._paths(rhs, before, after)
                self._budget.spend(len(paths) - 1)
                found.update((Production(lhs, path, sem), None) for path in paths)
        return list(found)

    def _paths(self, rhs: tuple[Symbol, ...], before: State, after: State) -> list[tuple[Symbol, ...]]:
        """The right-hand sides that lead from `before` to `after`: arcs laid forwards, followed back."""
        layers = []
        states = [before]
        for symbol in rhs:
            arcs: dict[State, list[tuple[State, tuple[Symbol, ...]]]] = {}
            for state in states:
                if type(symbol) is Nonterminal:
                    for end in self._ends[symbol.name, self._entering(symbol.name, state)]:
                        arcs.setdefault(end, []).append((state, ()))
                else:
                    for written, end in self._moves_of(state, symbol):
                        arcs.setdefault(end, []).append((state, written))
            layers.append(arcs)
            states = list(arcs)
        paths: list[tuple[State, tuple[Symbol, ...]]] = [(after, ())]
        for symbol, arcs in zip(reversed(rhs), reversed(layers)):
            if type(symbol) is Nonterminal:
                paths = [
                    (state, (Nonterminal(self.name(symbol.name, state, end), symbol.sem), *rest))
                    for end, rest in paths
                    for state, _ in arcs[end]
                ]
            else:
                paths = [(state, written + rest) for end, rest in paths for state, written in arcs[end]]
        return [path for _, path in paths]
