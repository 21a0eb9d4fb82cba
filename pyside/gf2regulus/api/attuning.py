"""Will every sentence of one grammar translate into another?"""

import os
from collections.abc import Sequence
from typing import Unpack

from ..evaluation.attuning.measures import Attunement, Difference, Side, compare
from ..support.errors import InputError
from ..support.files import FilePath
from .languages import each_loaded
from .loading import Grammar, LoadOptions

__all__ = ["DEFAULT_STEPS", "Attunement", "Difference", "attune"]

DEFAULT_STEPS = 1_000_000


def attune(
    grammars: Sequence[Grammar | FilePath], *, steps: int = DEFAULT_STEPS, **options: Unpack[LoadOptions]
) -> Attunement:
    """Hold each of the GF grammars or M-grammars against each other one, by the measures of Rous (1991).

    `steps` bounds the search for trees, for each direction between two GF grammars. Finding no difference
    proves nothing: in general the question is undecidable. `concrete` is as for `translate`.
    """
    if isinstance(grammars, str | os.PathLike | Grammar) or len(grammars) < 2:
        raise InputError("attuning needs a list of two grammars or more")
    if steps < 1:
        raise InputError(f"the steps must be 1 or more, and not {steps}")
    read = each_loaded(grammars, options)
    names = [grammar.name for grammar in read]
    sides = [Side(g.name if names.count(g.name) == 1 else g.file, g._with_trees("attuning")) for g in read]
    return compare(sides, steps)
