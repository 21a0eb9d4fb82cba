"""The rules of a grammar without their words and meanings, for the passes that see only features.

A rule's *skeleton* is the numbers of its phrases, the head's first. A grammar has far fewer distinct phrases
than rules, and all the singular nouns of a dictionary have one skeleton.
"""

from collections.abc import Callable, Iterable, Mapping
from typing import TypeVar

from .regulus import Phrase, Rule
from .rewriting import Everything, tidy_symbols

Key = TypeVar("Key")
Value = TypeVar("Value")

Skeleton = tuple[int, ...]


class Memo(dict[Key, Value]):
    """A dictionary that computes each value when it is first asked for."""

    def __init__(self, compute: Callable[[Key], Value]) -> None:
        self._compute = compute

    def __missing__(self, key: Key) -> Value:
        value = self[key] = self._compute(key)
        return value


class Skeletons:
    """Passes `rewrite` the `distinct` skeletons, and `rules` puts the words and meanings back."""

    def __init__(self, rules: Iterable[Rule]) -> None:
        phrases: list[Phrase] = []

        def number(phrase: Phrase) -> int:
            phrases.append(phrase)
            return len(phrases) - 1

        self.phrases = phrases
        self.numbers = numbers = Memo(number)
        self._rules = tuple(rules)
        self._given = [
            (numbers[head],)
            if len(body) == 1 and type(body[0]) is str
            else (numbers[head], *[numbers[symbol] for symbol in body if type(symbol) is Phrase])
            for head, body, _, _, _ in self._rules
        ]
        self._now = {skeleton: skeleton for skeleton in self._given}
        self.distinct = list(self._now)

    def rewrite(self, changed: Callable[[Skeleton], Skeleton | None]) -> None:
        """The rules of a skeleton that becomes `None` are dropped."""
        after = {skeleton: changed(skeleton) for skeleton in self.distinct}
        self._now = {given: new for given, old in self._now.items() if (new := after[old])}
        self.distinct = list(dict.fromkeys(self._now.values()))

    def rewrite_phrases(self, changed: Callable[[Phrase], Phrase | None], full: Everything) -> None:
        """The rules with a phrase that becomes `None` are dropped, and those that change are made tidy."""
        after = Memo[int, int](lambda n: self.numbers[new] if (new := changed(self.phrases[n])) else -1)

        def rewritten(skeleton: Skeleton) -> Skeleton | None:
            new = tuple(map(after.__getitem__, skeleton))
            return skeleton if new == skeleton else None if -1 in new else self.tidy(new, full)

        self.rewrite(rewritten)

    def tidy(self, skeleton: Skeleton, full: Everything, masks: Mapping[int, int] | None = None) -> Skeleton:
        phrases = tidy_symbols([self.phrases[number] for number in skeleton], full, masks)
        return tuple(map(self.numbers.__getitem__, phrases))

    def rules(self) -> list[Rule]:
        """A rule whose skeleton is as it was is not copied."""
        phrases, now = self.phrases, self._now
        found = []
        for rule, given in zip(self._rules, self._given):
            skeleton = now.get(given)
            if skeleton == given:
                found.append(rule)
            elif skeleton:
                _, body, sem, function, choices = rule
                if skeleton[1:] != given[1:]:
                    daughters = iter(skeleton[1:])
                    body = tuple([phrases[next(daughters)] if type(s) is Phrase else s for s in body])
                found.append(Rule(phrases[skeleton[0]], body, sem, function, choices))
        return found
