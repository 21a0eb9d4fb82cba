"""Core terms as the text that `prolog/reduction/gf_grammar.pl` describes."""

from collections.abc import Callable, Iterator, Sequence
from functools import cache
from operator import attrgetter
from typing import Any

from ..grammars import core
from ..grammars.core import Mark
from ..grammars.regulus import Pre
from ..support import activity
from .terms import Term, Written, atom, text

_SMALL = 8  # A term of up to this many nodes is repeated where it is used.
_DEEP = 40  # A term nested this deep gets a fact of its own.

_Children = Sequence[core.Term]

_CHILDREN: dict[type, Callable[[Any], _Children]] = {
    core.Case: lambda term: (term.value, *[body for _, body in term.rows]),
    core.Concat: attrgetter("parts"),
    core.Parameter: attrgetter("arguments"),
    core.Variants: attrgetter("alternatives"),
    core.Record: lambda term: [value for _, value in term.fields],
    core.Project: lambda term: (term.record,),
    core.Part: lambda term: (term.value,),
    core.Table: lambda term: (term.body,),
    core.Select: attrgetter("table", "index"),
}


def _inner_first(roots: Sequence[core.Term]) -> tuple[dict[core.Term, _Children], set[core.Term]]:
    """Each term once with its children, and after them; and the terms that are met more than once."""
    found: dict[core.Term, _Children] = {}
    again = set()
    path: list[tuple[core.Term, _Children, Iterator[core.Term]]] = []
    waiting = iter(roots)
    while True:
        for term in waiting:
            if term in found:
                again.add(term)
            elif children_of := _CHILDREN.get(type(term)):
                path.append((term, children := children_of(term), waiting))
                waiting = iter(children)
                break
            else:
                found[term] = ()
        else:
            if not path:
                return found, again
            term, children, waiting = path.pop()
            found[term] = children


class CoreTerms:
    """The text of the `roots`, and the `shared` facts, `patterns` and `params` that it refers to."""

    def __init__(self, roots: Sequence[core.Term]) -> None:
        self.params: dict[str, core.ParamType] = {}
        self.patterns: dict[tuple[core.Pattern, ...], int] = {}
        self.pres: dict[Pre, int] = {}
        self.shared: list[Term] = []
        self._by_identity: dict[tuple[int, ...], int] = {}
        self._variable = cache(lambda term: text(("variable", term.depth, self.type(term.type))))

        order, again = _inner_first(roots)
        # Prolog remembers what it finds for a scrutinee or an index, under that term as the key.
        again.update([children[0] for term, children in order.items() if type(term) is core.Case])
        again.update([children[1] for term, children in order.items() if type(term) is core.Select])
        stated: dict[core.Term, tuple[str, int, int]] = {}
        for number, (term, children) in enumerate(order.items()):
            if not number % 4096:
                activity.check()
            inner = []
            size = depth = 1
            for child in children:
                written, nodes, below = stated[child]
                inner.append(written)
                size += nodes
                if below >= depth:
                    depth = below + 1
            written = self._node(term, inner)
            if depth > _DEEP or (
                term in again and (size > _SMALL or type(term) in (core.Case, core.Variants))
            ):
                self.shared.append(Written(f"shared({len(self.shared)},{written})"))
                written, size, depth = f"shared({len(self.shared) - 1})", 1, 1
            stated[term] = written, size, depth
        self.roots = {root: Written(stated[root][0]) for root in roots}

    def _node(self, term: core.Term, inner: list[str]) -> str:
        if type(term) is core.Token:
            return f"word({atom(term.text)})"
        if type(term) is core.Case:
            return f"case({inner[0]},{self._patterns(term)},[{','.join(inner[1:])}])"
        if type(term) is core.Concat:
            return f"concat([{','.join(inner)}])"
        if type(term) is core.Table:
            return f"table({self._variable(term.variable)},{inner[0]})"
        if type(term) is core.Record:
            fields = [f"field({atom(label)},{value})" for (label, _), value in zip(term.fields, inner)]
            return f"record([{','.join(fields)}])"
        match term:
            case core.Select():
                return f"select({inner[0]},{inner[1]})"
            case core.Project(_, label):
                return f"project({inner[0]},{atom(label)})"
            case core.Parameter(param, constructor, _):
                return f"parameter({atom(self.param(param))},{atom(constructor)},[{','.join(inner)}])"
            case core.Part(_, constructor, position):
                return f"part({inner[0]},{atom(constructor)},{position})"
            case core.Variants(choice, _):
                return f"variants({text(choice)},[{','.join(inner)}])"
            case core.Argument(position, category):
                return f"argument({position},{atom(category)})"
            case core.Variable():
                return self._variable(term)
            case core.Pre():
                return text(self._pre(term))
        assert isinstance(term, Mark)
        return f"mark({atom(term.value)})"

    def _patterns(self, case: core.Case) -> int:
        """Patterns are slow to compare, and the tables of one paradigm have the very same objects."""
        key = tuple([id(pattern) for pattern, _ in case.rows])
        if key not in self._by_identity:
            patterns = tuple([pattern for pattern, _ in case.rows])
            self._by_identity[key] = self.patterns.setdefault(patterns, len(self.patterns))
        return self._by_identity[key]

    def _pre(self, term: core.Pre) -> Term:
        def stated(form: Sequence[core.Term]) -> list[Term]:
            return [Written(self._node(token, [])) for token in form]

        pre = Pre(_tokens(term.default), tuple((prefixes, _tokens(form)) for prefixes, form in term.forms))
        forms = [("form", list(prefixes), stated(form)) for prefixes, form in term.forms]
        return "pre", self.pres.setdefault(pre, len(self.pres)), stated(term.default), forms

    def param(self, param: core.ParamType) -> str:
        if param.name not in self.params:
            self.params[param.name] = param
            for constructor in param.constructors:
                for argument in constructor.arguments:
                    self.type(argument)
        return param.name

    def type(self, given: core.Type) -> Term:
        match given:
            case core.ParamType():
                return "param", self.param(given)
            case core.RecordType(fields):
                return "record", [("field", label, self.type(field)) for label, field in fields]
            case core.TableType(index, value):
                return "table", self.type(index), self.type(value)
        return "str"

    def pattern(self, pattern: core.Pattern) -> Term:
        match pattern:
            case core.ParameterPattern(param, constructor, arguments):
                return "parameter", self.param(param), constructor, [self.pattern(a) for a in arguments]
            case core.RecordPattern(fields):
                return "record", [("field", label, self.pattern(field)) for label, field in fields]
            case core.Either(patterns):
                return "either", [self.pattern(alternative) for alternative in patterns]
            case core.Negation(inner):
                return "negation", self.pattern(inner)
        return "wildcard"


def _tokens(form: tuple[core.Token | Mark, ...]) -> tuple[str | Mark, ...]:
    return tuple(token.text if isinstance(token, core.Token) else token for token in form)
