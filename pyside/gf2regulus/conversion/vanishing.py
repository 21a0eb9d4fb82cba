"""The functions that the start category reaches, but that the conversion leaves without a rule.

An argument that a sentence does not show needs no rule, so the functions that may stand in one have not
vanished. The reader has already named its own `omissions`.
"""

from collections.abc import Iterator, Sequence, Set
from functools import cache

from ..grammars import core
from ..grammars.regulus import Grammar
from ..grammars.sem import subterms
from ..support.graphs import grouped, productive, reachable
from ..support.listing import listed
from .followers import model_rules
from .result import Followers

_NO_FORM = "each form that a sentence could read does not exist (nonExist or variants {})"
_NO_AGREEMENT = (
    "no sentence has a form of it that exists, with parameters that agree with its arguments and its place"
)


def vanishing_warnings(terms: core.Grammar, unspelled: Grammar, followers: Followers) -> list[str]:
    """One for each cause."""
    causes = grouped((cause, function) for function, cause in vanished(terms, unspelled, followers))
    return [f"no rule is left of {', '.join(names)}: {cause}" for cause, names in causes.items()]


def vanished(terms: core.Grammar, unspelled: Grammar, followers: Followers) -> Iterator[tuple[str, str]]:
    """Each such function with the cause, in the order of the source."""
    present: set[object] = {rule.function for rule in unspelled.rules}
    present.update(
        [name for model in model_rules(unspelled, followers) for name, _ in followers[model].words]
    )
    omitted = {omission.function for omission in terms.omissions}
    if all(function.name in present or function.name in omitted for function in terms.functions):
        return
    meanings = {rule.sem for rule in unspelled.rules if rule.sem != (rule.function,)}
    present.update(part for sem in meanings for part in subterms(sem) if type(part) is str)
    kept = [function for function in terms.functions if function.name in present]
    typings = [
        (f.signature.category, f.signature.arguments) for f in terms.functions if f.name not in omitted
    ]
    inhabited = productive([*typings, *((category, ()) for category in core.LITERAL_CATEGORIES)])
    taken = {terms.start, *(category for function in kept for category in function.signature.arguments)}
    shown = {function.signature.category for function in kept}
    below = grouped(
        (head, a) for head, arguments in typings if inhabited.keys() >= {*arguments} for a in arguments
    )
    erased = set(reachable(below, taken - shown - {terms.start}))
    hidden = cache(lambda: erased.union(reachable(below, _sometimes_unread(terms, kept))))
    cells = _Cells()
    for function in terms.functions:
        category = function.signature.category
        if function.name in present or function.name in omitted:
            continue
        if empty := [a for a in dict.fromkeys(function.signature.arguments) if a not in inhabited]:
            yield function.name, f"there is no tree of {listed(empty)} for its argument"
        elif category in erased and category not in shown:
            continue
        elif cells.has_no_form(function, terms.lincats[category]):
            yield function.name, _NO_FORM
        elif category not in hidden():
            unused = f"only functions without a rule take an argument of {category}"
            yield function.name, _NO_AGREEMENT if category in taken else unused


def _sometimes_unread(terms: core.Grammar, functions: Sequence[core.Function]) -> list[str]:
    """The categories of the arguments whose words some use of a function may leave out."""
    cells = _Cells()
    found = []
    for function in functions:
        if arguments := function.signature.arguments:
            strings = _strings(function.lin, terms.lincats[function.signature.category])
            read = {position for string in strings for position in cells.always_read(string) or ()}
            found += [category for position, category in enumerate(arguments) if position not in read]
    return found


class _Cells:
    """What holds of a string, whatever the parameters and variants are."""

    def __init__(self) -> None:
        self.always_read = cache(self._always_read)

    def has_no_form(self, function: core.Function, lincat: core.Type) -> bool:
        strings = list(_strings(function.term, lincat))
        return bool(strings) and all(self.always_read(string) is None for string in strings)

    def _always_read(self, term: core.Term) -> Set[int] | None:
        """The arguments that each value of the term reads, or `None` if it has no value."""
        match term:
            case core.Mark.NON_EXIST:
                return None
            case core.Argument(position):
                return {position}
            case core.Project(inner) | core.Select(inner):
                return self.always_read(inner)
            case core.Concat(parts):
                reads = [read for part in parts if (read := self.always_read(part)) is not None]
                return set().union(*reads) if len(reads) == len(parts) else None
            case core.Case(_, rows):
                return self._by_all([body for _, body in rows])
            case core.Variants(_, alternatives):
                return self._by_all(alternatives)
        return set()

    def _by_all(self, alternatives: Sequence[core.Term]) -> Set[int] | None:
        reads = [read for term in alternatives if (read := self.always_read(term)) is not None]
        return set(reads[0]).intersection(*reads) if reads else None


def _strings(term: core.Term, lincat: core.Type) -> Iterator[core.Term]:
    """The term of each string field of a linearisation, for all its cells at once."""
    match term, lincat:
        case core.Record(fields), core.RecordType(types):
            for label, field in fields:
                yield from _strings(field, dict(types)[label])
        case core.Table(_, body), core.TableType(_, value):
            yield from _strings(body, value)
        case _, core.StrType():
            yield term
