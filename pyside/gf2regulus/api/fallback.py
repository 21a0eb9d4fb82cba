"""Ties multiply a grammar's rules, and must not be what keeps it from a result."""

from collections.abc import Callable
from typing import TypeVar

from ..grammars.rewriting import has_ties
from ..support import activity
from ..support.errors import LimitError
from .kinds import RuleKind

T = TypeVar("T")

UNTIED = "with ties the grammar passes a limit, so they are left out, as by --no-tie"


def untied_if_need_be(source: RuleKind, work: Callable[[RuleKind], T]) -> tuple[T, RuleKind, tuple[str, ...]]:
    """What `work` makes of the grammar, the grammar that it was made of, and a notice if that has no ties."""
    try:
        return work(source), source, ()
    except LimitError:
        activity.check()  # a time limit is final
        untied = source._with_tie(False)
        if untied is source or not has_ties(source._rules()):
            raise
    return work(untied), untied, (UNTIED,)
