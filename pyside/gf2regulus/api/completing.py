"""The words that can come next in a sentence."""

from dataclasses import replace
from typing import Unpack

from ..runtime.parsing.completion.completer import Completer, Completion
from ..runtime.parsing.lattice import words_of
from ..runtime.parsing.meanings import shares_sem
from ..support import activity
from ..support.files import FilePath
from .kinds import RuleKind
from .loading import Grammar, LoadOptions, loaded

__all__ = ["Completion", "complete", "last_completion"]

_INEXACT = "the rules differ from the grammar, so a word may lead to no sentence"


def complete(
    grammar: Grammar | FilePath, prefix: str, *, spoken: bool = False, **options: Unpack[LoadOptions]
) -> Completion:
    """The words that can follow `prefix`, or that finish its last word if no space ends it.

    Each leads to a sentence of the grammar, unless the result has `warnings`. `spoken` takes and gives a
    recogniser's words. A loaded grammar keeps its work, so a longer prefix costs only its new words.
    """
    kind = loaded(grammar, **options)._with_rules("complete")
    any_case = kind._terms is not None and not kind._terms.case_sensitive
    completer = kind._once(("completer", spoken), lambda: Completer(kind._rules(), spoken, any_case))
    warnings = kind._once("completion warnings", lambda: _warnings(kind))
    activity.step("completing", prefix)
    return replace(completer.complete(prefix), warnings=warnings)


def last_completion(grammar: Grammar, sentence: str, most: int, spoken: bool) -> tuple[int, Completion]:
    """How many of the sentence's words, up to `most`, begin a sentence, and what can follow."""
    words = words_of(sentence)
    for count in range(most, -1, -1):
        if found := complete(grammar, "".join(f"{word} " for word in words[:count]), spoken=spoken):
            break
    return count, found


def _warnings(kind: RuleKind) -> tuple[str, ...]:
    causes = kind._notices()
    if any(map(shares_sem, kind._rules().rules)):
        causes = [*causes, "two daughters with one sem variable are not held to one value"]
    return tuple(f"{_INEXACT}: {cause}" for cause in causes)
