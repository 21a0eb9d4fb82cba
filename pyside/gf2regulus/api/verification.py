"""Testing a conversion against GF's language."""

from __future__ import annotations

import os
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Literal, Unpack

from ..evaluation.verification.holding import Extra, Lost, Verifier
from ..readers.regulus import read_grammar
from ..runtime.parsing.leniency import SPOKEN, Leniency
from ..support.errors import InputError
from ..support.files import FilePath
from .conversion import convert
from .loading import Grammar, LoadOptions, loaded
from .parsing import parser_of

DEFAULT_COUNT = 200


@dataclass(frozen=True, slots=True)
class Verification:
    """What `verify` found. It is true if nothing is lost, and nothing is extra where the report said `exact`.

    `lost` are among the `tested` sentences of the GF grammar, and `extra` among those `sampled` from the
    Regulus file. Both have the shortest first. `language` is the conversion's, and `warnings` add to its
    warnings each sentence that could not be tested.
    """

    language: str
    tested: int
    lost: tuple[Lost, ...]
    sampled: int
    extra: tuple[Extra, ...]
    warnings: tuple[str, ...] = ()

    def __bool__(self) -> bool:
        return not self.lost and not (self.exact and self.extra)

    @property
    def exact(self) -> bool:
        return self.language == "exact"

    @property
    def overgeneration(self) -> float:
        """The share of the sampled sentences that GF does not have."""
        return len(self.extra) / self.sampled if self.sampled else 0.0

    @property
    def blamed(self) -> dict[str, int]:
        """For each approximated function, the number of extra sentences that use it, from the most down."""
        return dict(Counter(sorted(name for extra in self.extra for name in extra.functions)).most_common())


def verify(
    grammar: Grammar | FilePath,
    *,
    count: int = DEFAULT_COUNT,
    seed: int = 0,
    depth: int | None = None,
    words: Literal["spoken", "written"] = "spoken",
    literals: Sequence[str] | None = None,
    regulus: FilePath | None = None,
    **options: Unpack[LoadOptions],
) -> Verification:
    """Convert a GF grammar, read the file back, and try about `count` random sentences in each direction.

    `depth` bounds the random trees. `words` and `literals` are as for `convert`. `regulus` names a file that
    was written with them earlier, to be tested in place of a fresh one.
    """
    if count < 1 or (depth is not None and depth < 1):
        raise InputError("the count and the depth must be 1 or more")
    grammar = loaded(grammar, **options)
    terms = grammar._core("verify")
    result = convert(grammar, words=words, literals=literals)
    warnings = list(result.report.warnings)
    with TemporaryDirectory(prefix="gf2regulus-") as folder:
        if regulus is None:
            result.write(regulus := Path(folder, "verified.regulus"))
        written, _ = read_grammar(os.fspath(regulus), warnings.append, None)
    verifier = Verifier(terms, written, spoken=words == "spoken")
    trips = list(verifier.round_trips(count, seed, depth, literals or ()))
    parser = parser_of(grammar, SPOKEN if words == "spoken" else Leniency(unbound=True))
    approximated = {approximation.function for approximation in result.report.approximations}
    samples = list(verifier.samples(count, seed, parser, approximated))
    warnings += (f'not tested: "{sentence}": {cause}' for sentence, cause in verifier.undecided.items())

    def brevity(example: Lost | Extra) -> tuple[int, str]:
        return len(example.sentence), example.sentence

    lost, extra = sorted(filter(None, trips), key=brevity), sorted(filter(None, samples), key=brevity)
    return Verification(
        result.report.language, len(trips), tuple(lost), len(samples), tuple(extra), tuple(warnings)
    )
