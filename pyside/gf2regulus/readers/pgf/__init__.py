"""GF's compiled grammars to core terms: reading, pruning, and folding the parameters back."""

from difflib import get_close_matches

from ...grammars import core
from ...support.errors import InputError, LimitError, Place
from ...support.listing import listed
from .assembly import Assembly
from .binary import PgfFile
from .pmcfg import Abstract, Concrete


def languages(file: str) -> list[str]:
    """The names of the concrete syntaxes."""
    return [concrete.name for concrete in _opened(file).concretes()]


def load_grammar(file: str, start: str | None, concrete: str | None) -> core.Grammar:
    """The language `concrete`, or the only one, cut down to what `start`, or else its own, reaches."""
    pgf = _opened(file)
    chosen = _chosen(pgf, concrete, file)
    try:
        return Assembly(file, pgf.abstract, chosen, _start(pgf.abstract, chosen, start, file)).grammar()
    except RecursionError:
        raise LimitError("folding needs more stack than there is", Place(file)) from None


def _opened(file: str) -> PgfFile:
    pgf = PgfFile(file)
    if not pgf.languages:
        raise InputError(f"has the abstract syntax {pgf.abstract.name}, but no language", Place(file))
    return pgf


def _chosen(pgf: PgfFile, asked: str | None, file: str) -> Concrete:
    names, chosen = [], None
    for concrete in pgf.concretes():
        names.append(concrete.name)
        if concrete.name == asked or (asked is None and pgf.languages == 1):
            chosen = concrete
    if chosen is None:
        cause = f"has {len(names)} languages" if asked is None else f"has no language {asked}"
        raise InputError(f"{cause}; name one with --concrete: {', '.join(names)}", Place(file))
    return chosen


def _start(abstract: Abstract, concrete: Concrete, asked: str | None, file: str) -> str:
    """As for GF source: the category asked for, or that of the `startcat` flag, or `S`."""
    categories = [name for name in abstract.categories if name not in core.LITERAL_CATEGORIES]
    named = asked or abstract.flags.get("startcat")
    for start in [named] if named else ["S", concrete.flags.get("startcat")]:
        if start and start in categories:
            return start
    if not categories:
        raise InputError(f"{abstract.name} has no categories", Place(file))
    if named:
        cause = f"the start category {named} is not a category of {abstract.name}"
    else:
        cause = f"{abstract.name} has no startcat flag and no category S"
    ranked = list(dict.fromkeys([*get_close_matches(named or "S", categories), *categories]))
    raise InputError(f"{cause}; name one with --start: {listed(ranked)}", Place(file))
