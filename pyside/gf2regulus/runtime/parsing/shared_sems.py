"""Parsing with a grammar in which two daughters share a `sem` variable, so that meanings decide sentences."""

from dataclasses import dataclass, replace

from .failure import Failure
from .lattice import words_of
from .parser import Parse, Parser


@dataclass(frozen=True, slots=True)
class _UnequalSems(Failure):
    def __str__(self) -> str:
        return "the words fit the rules, but two daughters with one sem variable have different values"


class SharedSemParser(Parser):
    def derives(self, sentence: str) -> bool:
        return bool(self.sems(sentence, 1, False))

    def sems(self, sentence: str, limit: int | None, explain: bool) -> Parse:
        found = super().sems(sentence, limit, explain)
        if found or found.failure or not explain:
            return found
        return replace(found, failure=_UnequalSems(len(words_of(sentence)), None, clash=True))
