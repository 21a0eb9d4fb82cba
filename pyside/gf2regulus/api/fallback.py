"""Ties multiply a grammar's rules, and must not be what keeps it from a result."""

from collections.abc import Callable
from typing import TypeVar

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
        if not source._has_ties():
            raise
    untied = source._with_tie(False)
    return work(untied), untied, (UNTIED,)
