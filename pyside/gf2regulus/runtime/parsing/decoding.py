"""The GF tree that a `sem` value of a converted grammar stands for.

A goal is a category with all the views of one node. A view under `gf_below` is of that node or of one below
it, so it either joins the others, or goes down into an argument of some function that the signatures allow.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Set
from itertools import product
from math import isfinite
from types import MappingProxyType
from typing import NamedTuple

from ...grammars import core
from ...grammars.names import function_of
from ...grammars.regulus import BELOW, FLOAT, MERGE, STRING, UNKNOWN, Call, Sem, SemVariable, Slot
from ...grammars.rewriting import is_below
from ...grammars.sem import NULL, show
from ...grammars.trees import HOLE, MAX_DEPTH, Node, Tree
from ...support import activity
from ...support.errors import InputError, LimitError
from ...support.graphs import grouped
from .smallest import Budget, Search, Way, first

_NODE = 100
"""The cost of a node. Sending a view down through one costs 1, so a view stays as high as it fits."""

_UNSEEN_WORDS = 1000 * _NODE
"""A function that no view shows costs this much more if it has words of its own."""

_THOROUGH_STEPS = 100_000
"""For trying every place for every view, once they clash where they first fit. The places are exponential."""

_LITERAL_TYPES = dict(zip((int, float, str), core.LITERAL_CATEGORIES))
_NESTING = (core.Record, core.Table, core.Case, core.Concat, core.Variants)


class Typing(NamedTuple):
    """The start category and the functions. The `unlexicalised` ones have no words of their own.

    If the `cyclic` ones are known, a view under `gf_below` goes down through no others, but for the
    (function, argument) pairs that `ways_down` has for the view's own function or for "".
    """

    start: str
    signatures: Mapping[str, core.Signature]
    unlexicalised: Set[str] = frozenset()
    cyclic: Set[str] | None = None
    ways_down: Mapping[str, Set[tuple[str, int]]] = MappingProxyType({})

    def places_below(self, view: Sem, function: str, eager: bool) -> list[int]:
        """The arguments of `function` that a view may go down into. An `eager` view follows its tie."""
        places = range(len(self.signatures[function].arguments))
        heads = ["", *(_heads(view) or self.ways_down)]
        tied = [n for n in places if any((function, n) in self.ways_down.get(head, ()) for head in heads)]
        is_open = self.cyclic is None or function in self.cyclic
        return list(places) if is_open and not (eager and tied) else tied


class _Goal(NamedTuple):
    category: str | None
    views: frozenset[Sem]


def literal(value: Sem) -> int | float | str | None:
    """The literal that a value stands for, if it is one."""
    match value:
        case int() | float():
            return value
        case (head, str() | int() | float() as text) if head == STRING:
            return str(text)
        case (head, str() | int() | float() as text) if head == FLOAT:
            try:
                return number if isfinite(number := float(text)) else None
            except (ValueError, OverflowError):
                return None
    return None


def makes_literal(sem: Sem | None) -> bool:
    """Whether a rule's `sem` computes a literal."""
    return sem[0] in (FLOAT, STRING) if isinstance(sem, tuple) else isinstance(sem, int | float | Call)


def as_tree(node: Node) -> Tree:
    """A sentence of a literal category has a literal for its tree."""
    return node if isinstance(node, Tree) else Tree(str(node))


def typing_of(grammar: core.Grammar) -> Typing:
    has_words: dict[int, bool] = {}

    def wordy(part: object) -> bool:
        if id(part) not in has_words:
            inner = (
                [getattr(part, name) for name in part.__match_args__] if isinstance(part, _NESTING) else part
            )
            nested = isinstance(inner, list | tuple) and any(map(wordy, inner))
            has_words[id(part)] = nested or isinstance(part, core.Token | core.Pre)
        return has_words[id(part)]

    signatures = {function.name: function.signature for function in grammar.functions}
    unlexicalised = {function.name for function in grammar.functions if not wordy(function.term)}
    return Typing(grammar.start, signatures, unlexicalised)


def unwrapped(value: Sem) -> Sem:
    """The view in a whole sentence's value, without the slot and the list around it."""
    match value:
        case Slot(_, inner) | (Slot(_, inner),) | ((tuple() | int() | float() | SemVariable()) as inner,):
            return unwrapped(inner)
        case (inner,) if inner == UNKNOWN:
            return inner
    return value


def is_view(value: Sem) -> bool:
    """Whether a value has the form that the conversion gives."""
    if value in (UNKNOWN, NULL) or literal(value) is not None:
        return True
    match value:
        case (str() as head, *parts) if head not in (FLOAT, STRING) and (head != BELOW or len(parts) == 1):
            return all(map(is_view, parts))
    return False


def _flattened(views: Iterable[Sem]) -> Iterator[Sem]:
    for view in views:
        if isinstance(view, tuple) and view[0] == MERGE:
            yield from _flattened(view[1:])
        elif view not in (UNKNOWN, NULL):
            yield view


def _heads(view: Sem) -> set[str]:
    """The functions that a view names for its own node."""
    if not isinstance(view, tuple) or view[0] == UNKNOWN:
        return set()
    return set().union(*map(_heads, view[1:])) if view[0] in (MERGE, BELOW) else {function_of(view[0])}


class Clash(NamedTuple):
    """Views that no tree fits."""

    reason: str


def decode_value(value: Sem, typing: Typing | None) -> Node | Clash:
    """A smallest tree that fits all views. Without a typing, a gap above a `gf_below` view is `?`."""
    view = unwrapped(value)
    if not is_view(view):
        raise InputError(f"{show(value)} is not the sem value of a converted grammar")
    root = _Goal(typing and typing.start, frozenset(_flattened([view])))
    eager = _Decoder(typing, Budget(), eager=True)
    if (found := eager.smallest(root)) is not None:
        return found
    thorough = _Decoder(typing, Budget(_THOROUGH_STEPS), eager=False)
    try:
        found = thorough.smallest(root)
    except LimitError:
        activity.check()
        return Clash(f"no tree that fits them was found in {_THOROUGH_STEPS:,} steps")
    return Clash(min(thorough.clashes, default="no well-typed tree fits them")) if found is None else found


def _build(label: Node, parts: tuple[Node, ...]) -> Node:
    return Tree(label.function, parts) if isinstance(label, Tree) else label


class _Decoder:
    """An `eager` one never sends down a view that fits where it is. It is far quicker, and seldom fails."""

    def __init__(self, typing: Typing | None, budget: Budget, eager: bool) -> None:
        self._eager = eager
        self.budget = budget
        self.clashes: set[str] = set()
        self._typing = typing
        signatures = typing.signatures.items() if typing else ()
        self._builders = grouped((s.category, name) for name, s in signatures if s.arguments)

    def smallest(self, root: _Goal) -> Node | None:
        found, _ = first(Search(self.ways, _build, self.budget).solutions(root), 1, MAX_DEPTH)
        return found[0] if found else None

    def _function(self, atom: Sem) -> str:
        """A file from before names were escaped has every name as it is."""
        name = function_of(atom)
        known = self._typing.signatures if self._typing else ()
        return str(atom) if name not in known and atom in known else name

    def ways(self, goal: _Goal) -> Iterator[Way[_Goal]]:
        for here, lower in self._placings(goal.category, list(goal.views), (), ()):
            if not (self._eager and any(self._fits(view, goal.category, here) for view in lower)):
                yield from self._nodes(goal.category, here, lower)

    def _placings(
        self, category: str | None, views: list[Sem], here: tuple[Sem, ...], lower: tuple[Sem, ...]
    ) -> Iterator[tuple[tuple[Sem, ...], tuple[Sem, ...]]]:
        """Each way to part the views into those of this node and those below it."""
        self.budget.spend()
        here += tuple(view for view in views if not is_below(view))
        match [view for view in views if is_below(view)]:
            case [(_, inner) as view, *others]:
                if not self._eager or self._fits(view, category, here):
                    yield from self._placings(category, [*_flattened([inner]), *others], here, lower)
                yield from self._placings(category, others, here, (*lower, view))
            case _:
                yield here, lower

    def _fits(self, view: Sem, category: str | None, here: tuple[Sem, ...]) -> bool:
        """Whether a view's function could be that of a node of the category with the views `here`."""
        names = _heads(view).union(*map(_heads, here))
        signatures = self._typing.signatures if self._typing else {}
        return len(names) < 2 and all(
            name not in signatures or signatures[name].category == category for name in names
        )

    def _nodes(
        self, category: str | None, here: tuple[Sem, ...], lower: tuple[Sem, ...]
    ) -> Iterator[Way[_Goal]]:
        values = {value for view in here if (value := literal(view)) is not None}
        lists = [view for view in here if isinstance(view, tuple) and literal(view) is None]
        names = {self._function(view[0]) for view in lists if view[0] != UNKNOWN}
        if len(values) + len(names) > 1:
            self.clashes.add(" and ".join(sorted([*names, *map(repr, values)])) + " stand for one node")
        elif values:
            value = values.pop()
            if not lists and not lower and category in (None, _LITERAL_TYPES[type(value)]):
                yield Way(_NODE, repr(value), value)
        elif not here and not lower:
            yield Way(_NODE, "?", HOLE)
        elif not names and not self._typing and not lists:
            yield Way(_UNSEEN_WORDS, "?", HOLE, (_Goal(None, frozenset(lower)),))
        else:
            for name in names or (self._builders.get(category or "", []) if self._typing else ["?"]):
                wordy = not names and not (self._typing and name in self._typing.unlexicalised)
                for parts in self._arguments(name, category, lists, lower):
                    yield Way(_NODE + len(lower) + _UNSEEN_WORDS * wordy, name, Tree(name), parts)

    def _arguments(
        self, name: str, category: str | None, lists: list[tuple[Sem, ...]], lower: tuple[Sem, ...]
    ) -> Iterator[tuple[_Goal, ...]]:
        """The goals of the function's arguments, for each way to send the lower views down."""
        categories: tuple[str | None, ...] = (None,) * (len(lists[0]) - 1) if lists else ()
        if self._typing:
            if name not in self._typing.signatures:
                raise InputError(
                    f"{name} is no function that the start category {self._typing.start} reaches"
                )
            if self._typing.signatures[name].category != category:
                return
            categories = self._typing.signatures[name].arguments
        if any(len(view) != len(categories) + 1 for view in lists):
            return
        typing = self._typing
        ways = (
            typing.places_below(v, name, self._eager) if typing else range(len(categories)) for v in lower
        )
        for places in product(*ways):
            self.budget.spend()
            yield tuple(
                _Goal(
                    argument,
                    frozenset(_flattened(view[place + 1] for view in lists))
                    | {view for view, chosen in zip(lower, places) if chosen == place},
                )
                for place, argument in enumerate(categories)
            )
