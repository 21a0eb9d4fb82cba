"""Whether the source has a sentence: yes, no, or undecided where a limit stopped the judge."""

from functools import cached_property

from ...support import activity
from ...support.errors import LimitError
from .source import Source
from .trials import Words


class JudgedSource(Source):
    """`has` is true only of the sentences that the source is known to have."""

    @cached_property
    def _verdicts(self) -> dict[Words, bool | None]:
        return {}

    def decide(self, words: Words) -> bool | None:
        """None if the sentence is undecided. Only the time limit raises `LimitError`."""
        if words not in self._verdicts:
            activity.step("judging", " ".join(words))
            self._verdicts[words] = self._verdict(words)
        return self._verdicts[words]

    def _has(self, words: Words) -> bool:
        return self.decide(words) is True

    def _verdict(self, words: Words) -> bool | None:
        if self._judge:
            verdict = self._judge.decide(list(words), self._parser)
            return verdict if isinstance(verdict, bool) else None
        try:
            return self._parser.derives(" ".join(words))
        except LimitError:
            activity.check()
            return None
