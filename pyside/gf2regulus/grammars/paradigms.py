"""Linearisations that differ only in their tokens, as those of "cat" and "dog" do.

A dictionary has tens of thousands of words and a few hundred paradigms. So a word is kept as a paradigm and
its own tokens, and gets a term only when something asks for one.
"""

from collections.abc import Iterator, Mapping, Sequence

from ..support.slotted import slotted
from . import core

Tokens = tuple[str, ...]
"""The distinct tokens of a term, in an order that all words of a paradigm share. A `Pre` keeps its own."""


@slotted
class Paradigm:
    """`lin` and `tokens` are those of the first word that had it."""

    lin: core.Term
    tokens: Tokens
    made: dict[Tokens, core.Term]

    def inflected(self, tokens: Tokens) -> core.Term:
        """The linearisation of the word with these tokens."""
        if tokens not in self.made:
            self.made[tokens] = _respelled(self.lin, dict(zip(self.tokens, map(core.Token, tokens))))
        return self.made[tokens]

    def places(self) -> dict[tuple[str, ...], list[int]]:
        """For the labels of each field, the places of its tokens."""
        return {
            labels: [self.tokens.index(token) for token in _outline(term)[1]]
            for labels, term in _leaves(self.lin, ())
        }


class Paradigms:
    """Gives words with one outline one `Paradigm`. Their terms must come from one grammar."""

    def __init__(self) -> None:
        self._known: dict[object, Paradigm] = {}

    def of(self, lin: core.Term) -> tuple[Paradigm, Tokens]:
        outline, tokens = _outline(lin)
        return self._known.get(outline) or self._known.setdefault(outline, Paradigm(lin, tokens, {})), tokens


def _parts(term: core.Term) -> Sequence[core.Term]:
    """The terms within one that may hold a token."""
    if type(term) is core.Case:
        return [body for _, body in term.rows]
    if type(term) is core.Table:
        return (term.body,)
    if type(term) is core.Record:
        return [value for _, value in term.fields]
    if type(term) is core.Concat:
        return term.parts
    return term.alternatives if type(term) is core.Variants else ()


def _frame(term: core.Term) -> object:
    """All of a term but its `_parts`. Patterns are slow to compare, and one paradigm has the same objects."""
    if type(term) is core.Case:
        return term.value, *[id(pattern) for pattern, _ in term.rows]
    if type(term) is core.Table:
        return "table", term.variable
    if type(term) is core.Record:
        return "record", *[label for label, _ in term.fields]
    if type(term) is core.Concat:
        return "concat", len(term.parts)
    return ("variants", term.choice, len(term.alternatives)) if type(term) is core.Variants else term


def _outline(lin: core.Term) -> tuple[object, Tokens]:
    """The term with numbers for its tokens. A node that is met again is a negative number."""
    outline: list[object] = []
    numbers: dict[str, int] = {}
    met: dict[core.Term, int] = {}
    waiting = [lin]
    while waiting:
        term = waiting.pop()
        if type(term) is core.Token:
            outline.append(numbers.setdefault(term.text, len(numbers)))
        elif term in met:
            outline.append(met[term])
        else:
            met[term] = ~len(outline)
            outline.append(_frame(term))
            waiting += _parts(term)
    return tuple(outline), tuple(numbers)


def _respelled(lin: core.Term, tokens: Mapping[str, core.Token]) -> core.Term:
    made: dict[core.Term, core.Term] = {}
    waiting = [lin]
    while waiting:
        parts = _parts(term := waiting[-1])
        if missing := [part for part in parts if part not in made]:
            waiting += missing
        elif waiting.pop() not in made:
            own = tuple([made[part] for part in parts])
            made[term] = tokens[term.text] if type(term) is core.Token else _with_parts(term, own)
    return made[lin]


def _with_parts(term: core.Term, parts: tuple[core.Term, ...]) -> core.Term:
    if parts == tuple(_parts(term)):
        return term
    match term:
        case core.Case(value, rows):
            return core.Case(value, tuple([(pattern, part) for (pattern, _), part in zip(rows, parts)]))
        case core.Table(variable):
            return core.Table(variable, parts[0])
        case core.Record(fields):
            return core.Record(tuple([(label, part) for (label, _), part in zip(fields, parts)]))
        case core.Variants(choice):
            return core.Variants(choice, parts)
    return core.Concat(parts)


def _leaves(term: core.Term, labels: tuple[str, ...]) -> Iterator[tuple[tuple[str, ...], core.Term]]:
    while type(term) is core.Table:
        term = term.body
    if type(term) is core.Record:
        for label, value in term.fields:
            yield from _leaves(value, (*labels, label))
    else:
        yield labels, term
