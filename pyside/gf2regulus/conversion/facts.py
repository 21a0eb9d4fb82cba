"""Core terms as the facts that `prolog/reduction/gf_grammar.pl` describes."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

from ..engine import Term, facts_text
from ..grammars import core
from ..grammars.core import Mark
from ..grammars.regulus import Pre
from ..support import activity

LINREF = "linref"  # A keyword of GF, and so no name in the grammar.
_SMALL = 8  # A term of up to this many nodes is repeated where it is used.
_DEEP = 40  # A term nested this deep gets a fact of its own.


@dataclass(frozen=True, slots=True)
class Facts:
    """`pres` are the `Pre` symbols, by the numbers that the facts give them."""

    text: str
    params: dict[str, core.ParamType]
    pres: tuple[Pre, ...]


def _children(term: core.Term) -> tuple[core.Term, ...]:
    match term:
        case core.Case(value, rows):
            return (value, *[body for _, body in rows])
        case core.Concat(parts) | core.Parameter(_, _, parts) | core.Variants(_, parts):
            return parts
        case core.Record(fields):
            return tuple(value for _, value in fields)
        case core.Project(inner, _) | core.Part(inner, _, _) | core.Table(_, inner):
            return (inner,)
        case core.Select(table, index):
            return table, index
    return ()


def _inner_first(roots: list[core.Term]) -> Iterator[tuple[core.Term, tuple[core.Term, ...]]]:
    """Each term once with its children, and after them."""
    seen = set()
    stack: list[tuple[core.Term, tuple[core.Term, ...] | None]] = [(root, None) for root in reversed(roots)]
    while stack:
        term, children = stack.pop()
        if children is not None:
            yield term, children
        elif term not in seen:
            seen.add(term)
            children = _children(term)
            stack.append((term, children))
            stack.extend([(child, None) for child in reversed(children) if child not in seen])


class _Serialiser:
    def __init__(self, roots: list[core.Term]) -> None:
        self.params: dict[str, core.ParamType] = {}
        self.patterns: dict[tuple[core.Pattern, ...], int] = {}
        self.pres: dict[Pre, int] = {}
        self.shared: list[Term] = []
        self.stated: dict[core.Term, Term] = {}

        order = list(_inner_first(roots))
        uses = Counter([*roots, *(child for _, children in order for child in children)])
        # Prolog remembers what it finds for a scrutinee or an index, under that term as the key.
        keys = {kids[0] for t, kids in order if type(t) is core.Case}
        keys |= {kids[1] for t, kids in order if type(t) is core.Select}
        sizes: dict[core.Term, int] = {}
        depths: dict[core.Term, int] = {}
        for number, (term, children) in enumerate(order):
            if not number % 4096:
                activity.check()
            stated = self._node(term, [self.stated[child] for child in children])
            size = 1 + sum([sizes[child] for child in children])
            depth = 1 + max([depths[child] for child in children], default=0)
            is_large = size > _SMALL or type(term) in (core.Case, core.Variants)
            if depth > _DEEP or (is_large and (uses[term] > 1 or term in keys)):
                self.shared.append(("shared", len(self.shared), stated))
                stated, size, depth = ("shared", len(self.shared) - 1), 1, 1
            self.stated[term], sizes[term], depths[term] = stated, size, depth

    def _node(self, term: core.Term, inner: list[Term]) -> Term:
        match term:
            case core.Token(text):
                return "word", text
            case core.Case(_, rows):
                patterns = tuple(pattern for pattern, _ in rows)
                return "case", inner[0], self.patterns.setdefault(patterns, len(self.patterns)), inner[1:]
            case core.Concat():
                return "concat", inner
            case core.Select():
                return "select", *inner
            case core.Project(_, label):
                return "project", inner[0], label
            case core.Parameter(param, constructor, _):
                return "parameter", self.param(param), constructor, inner
            case core.Record(fields):
                return "record", [("field", label, value) for (label, _), value in zip(fields, inner)]
            case core.Table(variable, _):
                return "table", self._node(variable, []), inner[0]
            case core.Part(_, constructor, position):
                return "part", inner[0], constructor, position
            case core.Variants(choice, _):
                return "variants", choice, inner
            case core.Argument(position, category):
                return "argument", position, category
            case core.Variable(depth, index):
                return "variable", depth, self.type(index)
            case core.Pre(default, forms):
                pre = Pre(_tokens(default), tuple((prefixes, _tokens(form)) for prefixes, form in forms))
                stated = [
                    ("form", list(prefixes), [self._node(t, []) for t in form]) for prefixes, form in forms
                ]
                return (
                    "pre",
                    self.pres.setdefault(pre, len(self.pres)),
                    [self._node(t, []) for t in default],
                    stated,
                )
            case Mark():
                return "mark", term.value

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


def serialise(grammar: core.Grammar) -> Facts:
    """What GF prints for the start category is stated as one more function, `LINREF`."""
    printing = core.Function(LINREF, core.Signature((grammar.start,), LINREF), grammar.sentence)
    functions = (printing, *grammar.functions)
    conditions = [(f.name, f.condition) for f in functions if f.condition is not None]
    terms = _Serialiser([*(f.lin for f in functions), *(term for _, term in conditions)])
    lincats = {LINREF: core.StrType(), **grammar.lincats}
    facts: list[Term] = [("lincat", category, terms.type(lincat)) for category, lincat in lincats.items()]
    facts += [("fun", f.name, list(f.signature.arguments), f.signature.category) for f in functions]
    facts += [("lin", f.name, terms.stated[f.lin]) for f in functions]
    facts += [("condition", name, terms.stated[term]) for name, term in conditions]
    facts += terms.shared
    facts += [("patterns", n, [terms.pattern(p) for p in patterns]) for patterns, n in terms.patterns.items()]
    params: list[Term] = [
        ("param", name, [("c", c.name, [terms.type(a) for a in c.arguments]) for c in param.constructors])
        for name, param in terms.params.items()
    ]
    return Facts(facts_text(params + facts), terms.params, tuple(terms.pres))
