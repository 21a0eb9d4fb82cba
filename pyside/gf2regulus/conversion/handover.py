"""`finish`, with the passes before and after it that `convert` has options for."""

from collections.abc import Sequence
from dataclasses import replace

from ..grammars.literals import with_literals
from ..grammars.regulus import Grammar
from .exactness import Approximation
from .finishing import Finished, finish
from .passes.nuance import for_nuance
from .passes.pre import resolve_pre


def finish_as_asked(
    unspelled: Grammar, spoken: bool, literals: Sequence[str] | None, exact_pre: bool, nuance: bool
) -> Finished:
    doubts: Sequence[tuple[str, str]] = ()
    if exact_pre:
        if any(phrase.strip() for phrase in literals or ()):  # a `pre` sees their first words too
            unspelled, _ = with_literals(unspelled, literals)
        unspelled, doubts = resolve_pre(unspelled, spoken)
    finished = finish(unspelled, spoken, literals)
    return replace(
        finished,
        grammar=for_nuance(finished.grammar) if nuance else finished.grammar,
        approximations=(*finished.approximations, *(Approximation(*doubt) for doubt in doubts)),
    )
