"""`finish`, with the passes before and after it that `convert` has options for."""

from collections.abc import Sequence
from dataclasses import replace

from ..grammars.literals import with_literals
from .exactness import Approximation
from .finishing import Finished, finish
from .passes.pre import resolve_pre
from .result import Conversion


def finish_as_asked(
    conversion: Conversion, spoken: bool, literals: Sequence[str] | None, exact_pre: bool, nuance: bool
) -> Finished:
    """The conversion must be fit `for_spelling`."""
    unspelled = conversion.grammar
    doubts: Sequence[tuple[str, str]] = ()
    if exact_pre:
        if any(phrase.strip() for phrase in literals or ()):  # a `pre` sees their first words too
            unspelled, _ = with_literals(unspelled, literals)
        unspelled, doubts = resolve_pre(unspelled, spoken)
    finished = finish(unspelled, spoken, literals, conversion.followers)
    if nuance:
        from .passes.nuance import for_nuance

        finished = replace(finished, grammar=for_nuance(finished.grammar))
    return replace(finished, approximations=(*finished.approximations, *(Approximation(*d) for d in doubts)))
