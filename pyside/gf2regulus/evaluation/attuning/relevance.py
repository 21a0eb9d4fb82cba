"""The fields of a GF grammar that decide whether a tree has a sentence.

A field is a category with a path of labels; the cells of the tables on the way are not told apart. A string
field is fallible if some tree may lack it. A field is relevant if the sentence may be lost through it, or if
it is a parameter that chooses between strings of which one is fallible. In most grammars few are, or none.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from ...grammars import core
from ...support.graphs import reachable

Path = tuple[str, ...]
Field = tuple[str, Path]
Source = tuple[core.Argument, Path] | None
"""Where a string may get a gap from: a field of an argument, or None for the term itself."""


class Definition(NamedTuple):
    """One field of a linearisation: the variables of the tables around it, and its term."""

    path: Path
    variables: tuple[core.Variable, ...]
    term: core.Term
    is_string: bool


class Read(NamedTuple):
    argument: core.Argument
    path: Path
    indices: tuple[core.Term, ...]


def definitions(
    term: core.Term, kind: core.Type, path: Path = (), variables: tuple[core.Variable, ...] = ()
) -> Iterator[Definition]:
    if isinstance(kind, core.RecordType) and isinstance(term, core.Record):
        terms = dict(term.fields)
        for label, inner in kind.fields:
            yield from definitions(terms[label], inner, (*path, label), variables)
    elif isinstance(kind, core.TableType) and isinstance(term, core.Table):
        yield from definitions(term.body, kind.value, path, (*variables, term.variable))
    else:
        yield Definition(path, variables, term, isinstance(kind, core.StrType))


def as_read(term: core.Term) -> Read | None:
    match term:
        case core.Argument():
            return Read(term, (), ())
        case core.Select(table, index) if outer := as_read(table):
            return Read(outer.argument, outer.path, (*outer.indices, index))
        case core.Project(record, label) if outer := as_read(record):
            return Read(outer.argument, (*outer.path, label), outer.indices)
    return None


def _branches(term: core.Term) -> tuple[core.Term, ...]:
    """The terms directly inside that are of the same kind: strings in a string, values in a value."""
    match term:
        case core.Concat(inner) | core.Variants(_, inner) | core.Parameter(_, _, inner):
            return inner
        case core.Case(_, rows):
            return tuple(body for _, body in rows)
        case core.Record(fields):
            return tuple(value for _, value in fields)
        case core.Part(value, _, _) | core.Project(value, _):
            return (value,)
    return ()


def _is_gap(term: core.Term) -> bool:
    if isinstance(term, core.Pre):
        return all(core.Mark.NON_EXIST in form for form in (term.default, *(form for _, form in term.forms)))
    return term is core.Mark.NON_EXIST or (isinstance(term, core.Variants) and not term.alternatives)


def _field(source: Source) -> Field | None:
    return source and (source[0].category, source[1])


class Relevance:
    """`fields` are the relevant fields of one grammar."""

    def __init__(self, grammar: core.Grammar) -> None:
        self._sources: dict[core.Term, frozenset[Source]] = {}
        self._definitions: dict[str, list[Definition]] = defaultdict(list)
        for function in grammar.functions:
            category = function.signature.category
            self._definitions[category] += definitions(function.lin, grammar.lincats[category])
        self.fields = self._relevant_fields(grammar, self._fallible_fields())

    def sources(self, string: core.Term) -> frozenset[Source]:
        if string not in self._sources:
            if _is_gap(string):
                self._sources[string] = frozenset([None])
            elif read := as_read(string):
                self._sources[string] = frozenset([(read.argument, read.path)])
            else:
                self._sources[string] = frozenset().union(*map(self.sources, _branches(string)))
        return self._sources[string]

    def _fallible_fields(self) -> set[Field | None]:
        users: dict[Field | None, set[Field | None]] = defaultdict(set)
        for category, found in self._definitions.items():
            for defined in found:
                for source in self.sources(defined.term) if defined.is_string else ():
                    users[_field(source)].add((category, defined.path))
        return set(reachable(users, [None]))

    def _relevant_fields(self, grammar: core.Grammar, fallible: set[Field | None]) -> set[Field]:
        found: set[Field] = set()
        read_before: set[Field] = set()
        pending = [(grammar.sentence, True), *((f.condition, True) for f in grammar.functions if f.condition)]
        seen = set()
        while pending:
            term, is_string = entry = pending.pop()
            if entry in seen or (is_string and fallible.isdisjoint(map(_field, self.sources(term)))):
                continue
            seen.add(entry)
            if not (read := as_read(term)):
                pending += [(branch, is_string) for branch in _branches(term)]
                pending += [(term.value, False)] if isinstance(term, core.Case) else []
                continue
            pending += [(index, False) for index in read.indices]
            category = read.argument.category
            if (category, read.path) not in read_before:
                read_before.add((category, read.path))
                for defined in self._definitions[category]:
                    if defined.path[: len(read.path)] == read.path:
                        found.add((category, defined.path))
                        pending.append((defined.term, defined.is_string))
        return found
