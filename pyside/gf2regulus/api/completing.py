"""The words that can come next in a sentence."""

from dataclasses import replace
from typing import Unpack

from ..runtime.parsing.completion.completer import Completer, Completion
from ..runtime.parsing.failure import ANY_WORD, Failure
from ..runtime.parsing.lattice import words_of
from ..runtime.parsing.leniency import SPOKEN, Leniency
from ..runtime.parsing.meanings import shares_sem
from ..support import activity
from ..support.files import FilePath
from .kinds import RuleKind
from .loading import Grammar, LoadOptions, loaded

__all__ = ["Completion", "complete", "expectation"]

MOST_RULES_TO_EXPECT = 3000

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
    found = completer.complete(prefix)
    return replace(found, warnings=(*warnings, *found.warnings))


def expectation(grammar: Grammar, sentence: str, failure: Failure, spoken: bool) -> tuple[int, Completion]:
    """How many words of a sentence without a parse begin a sentence, and what can follow them.

    A large grammar gives the few words that the parser expected, with a warning, as the proofs take seconds.
    """
    words = words_of(sentence)
    if grammar._with_rules("parse")._parser(SPOKEN if spoken else Leniency()).size > MOST_RULES_TO_EXPECT:
        return failure.position, Completion(
            " ".join([*words[: failure.position], ""]),
            tuple(word for word in failure.expected if word != ANY_WORD),
            any_word=ANY_WORD in failure.expected,
            could_end=failure.could_end,
            warnings=("these are only the first words that the parser expected",),
        )
    for count in range(failure.position, -1, -1):
        if found := complete(grammar, " ".join([*words[:count], ""]), spoken=spoken):
            break
    return count, replace(found, could_end=False) if count == len(words) else found


def _warnings(kind: RuleKind) -> tuple[str, ...]:
    causes = kind._notices()
    if any(map(shares_sem, kind._rules().rules)):
        causes = [*causes, "two daughters with one sem variable are not held to one value"]
    return tuple(f"{_INEXACT}: {cause}" for cause in causes)
