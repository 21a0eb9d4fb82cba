"""Sentences to trees."""

from typing import Unpack

from ..runtime.parsing.failure import Failure
from ..runtime.parsing.parser import DEFAULT_LIMIT, Parse
from ..support.errors import InputError
from ..support.files import FilePath
from .loading import Grammar, LoadOptions, loaded

__all__ = ["DEFAULT_LIMIT", "Failure", "Parse", "accepts", "has_sems", "parse"]


def parse(
    grammar: Grammar | FilePath,
    sentence: str,
    *,
    limit: int | None = None,
    spoken: bool = False,
    explain: bool = True,
    **options: Unpack[LoadOptions],
) -> Parse:
    """The readings of a sentence, smallest first and at most `limit`.

    Without a `limit` there are at most 1000, and where that keeps the list whole, `?` stands for the
    several trees of an argument without words. `spoken` takes a recogniser's output: lower case, no
    punctuation, bound parts perhaps apart. `explain=False` saves the time that it takes to explain a failure.
    """
    if limit is not None and limit < 1:
        raise InputError(f"the limit must be 1 or more, and not {limit}")
    return loaded(grammar, **options)._parse(sentence, limit, spoken, explain)


def accepts(
    grammar: Grammar | FilePath, sentence: str, *, spoken: bool = False, **options: Unpack[LoadOptions]
) -> bool:
    """Whether the sentence has a parse."""
    return loaded(grammar, **options)._accepts(sentence, spoken)


def has_sems(grammar: Grammar) -> bool:
    """Whether the grammar's readings are `sem` values."""
    try:
        return grammar._with_rules("parse")._terms is None
    except InputError:
        return False
