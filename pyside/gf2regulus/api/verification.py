"""Testing a conversion against GF's language."""

import os
from collections.abc import Sequence
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Literal, Unpack

from ..evaluation.verification.holding import Plan, Verification, Verifier
from ..readers.regulus import read_grammar
from ..runtime.parsing.leniency import SPOKEN, Leniency
from ..support import activity
from ..support.errors import InputError
from ..support.files import FilePath
from .conversion import convert
from .loading import Grammar, LoadOptions, loaded

__all__ = ["DEFAULT_COUNT", "Verification", "verify"]

DEFAULT_COUNT = 200


def verify(
    grammar: Grammar | FilePath,
    *,
    count: int = DEFAULT_COUNT,
    seed: int = 0,
    depth: int | None = None,
    words: Literal["spoken", "written"] = "spoken",
    literals: Sequence[str] | None = None,
    regulus: FilePath | None = None,
    timeout: float | None = None,
    **options: Unpack[LoadOptions],
) -> Verification:
    """Convert a GF grammar, read the file back, and try about `count` random sentences in each direction.

    `depth` bounds the random trees. `words` and `literals` are as for `convert`. `regulus` names a file that
    was written with them earlier, to be tested in place of a fresh one. After `timeout` seconds the result
    has the figures so far and is `inconclusive`; if the test has not begun by then, `LimitError` is raised.
    """
    if count < 1 or (depth is not None and depth < 1):
        raise InputError("the count and the depth must be 1 or more")
    with activity.watching(timeout=timeout):
        grammar = loaded(grammar, **options)._as_gf("verify")
        result = convert(grammar, words=words, literals=literals)
        warnings = list(result.report.warnings)
        with TemporaryDirectory(prefix="gf2regulus-") as folder:
            if regulus is None:
                result.write(regulus := Path(folder, "verified.regulus"))
            written, _ = read_grammar(os.fspath(regulus), warnings.append, None)
        parser = grammar._parser(SPOKEN if words == "spoken" else Leniency(unbound=True), literals)
        approximated = {approximation.function for approximation in result.report.approximations}
        verifier = Verifier(grammar._terms, written, words == "spoken", parser, approximated)
        return verifier.verify(Plan(count, seed, depth, literals or ()), result.report.language, warnings)
