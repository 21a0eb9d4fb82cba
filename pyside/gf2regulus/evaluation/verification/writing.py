"""The ways in which a converted grammar may write one of GF's sentences."""

import unicodedata
from collections.abc import Sequence

from ...grammars.core import Mark
from ...runtime.parsing.lattice import Arc, Lattice, Spot, Vocabulary
from .saying import bound_runs


def written_lattice(tokens: Sequence[str | Mark], vocabulary: Vocabulary) -> Lattice:
    """Parts that `BIND` joins are one word or several. Capitals may differ if a mark asks for any."""
    any_case = Mark.CAPIT in tokens or Mark.ALL_CAPIT in tokens
    runs = [(start, end, "".join(parts)) for start, end, parts in bound_runs(tokens)]
    arcs = {
        Arc(start, word, end)
        for start, end, text in runs
        for word in vocabulary.spelled_like(text)
        if any_case or unicodedata.normalize("NFC", word) == unicodedata.normalize("NFC", text)
    }
    last = max((end for _, end, _ in runs), default=0)
    return Lattice(tuple(map(Spot, range(last + 1))), tuple(sorted(arcs)), (last,))
