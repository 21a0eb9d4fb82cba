"""What the rules say if features are ignored: the parser's filters, and which rules a sentence can use."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence

from ...support.graphs import productive
from ...support.masks import spread

Name = str | int
"""A symbol as Prolog knows it: a category, or the number of a terminal."""

Production = tuple[str, Sequence[Name]]

ANYTHING = -1
_TERMINAL_BITS = 61


class Skeleton:
    """A set of symbols is a bit mask. Each category has a bit from 1 up, and terminals share some more."""

    def __init__(self, productions: Sequence[Production]) -> None:
        self.productions = productions
        self.nullable: set[Name] = set(
            productive([p for p in productions if not p[1] or type(p[1][0]) is str])
        )
        self.bits = {head: bit for bit, head in enumerate(dict.fromkeys(head for head, _ in productions), 1)}
        self._mothers: dict[Name, set[Name]] = {}
        daughters: dict[Name, set[Name]] = {}
        for head, body in productions:
            for name in body:
                self._mothers.setdefault(name, set()).add(head)
                if type(name) is str:
                    daughters.setdefault(head, set()).add(name)
                if name not in self.nullable:
                    break
        own: dict[Name, int] = {category: 1 << bit for category, bit in self.bits.items()}
        self.left_corners = spread(own, self._mothers)
        self._begun = spread(own, daughters)

    def mask(self, name: Name) -> int:
        if isinstance(name, int):
            return 2 << len(self.bits) + name % _TERMINAL_BITS
        return 1 << self.bits.get(name, 0)

    def begun_by(self, terminal: int) -> int:
        """The terminal, and the categories that can begin with it."""
        if terminal not in self._begun:
            mask = self.mask(terminal)
            for mother in self._mothers.get(terminal, ()):
                mask |= self._begun[mother]
            self._begun[terminal] = mask
        return self._begun[terminal]


class Usable:
    """The rules that can be in a sentence of the terminals that have been met, if there were no features.

    Each other rule waits for one symbol that it lacks, or for a use of its head. So a large lexicon costs
    nothing until it is used, and neither do the helpers of a function whose words are absent.
    """

    def __init__(self, productions: Sequence[Production], tops: Iterable[str]) -> None:
        self._productions = productions
        self._met: set[Name | None] = set()
        self._waiting: dict[Name | None, list[int]] = {}
        self._wanted: set[Name] = set(tops)
        self._unwanted: dict[Name, list[int]] = {}
        for number, (_, body) in enumerate(productions):
            self._waiting.setdefault(body[0] if body else None, []).append(number)

    def after(self, names: Iterable[Name]) -> Iterator[int]:
        """The numbers of the rules that become usable with these symbols."""
        agenda = list(self._productive_after(names))
        for number in agenda:
            head, body = self._productions[number]
            if head not in self._wanted:
                self._unwanted.setdefault(head, []).append(number)
                continue
            yield number
            self._wanted.update(body)
            for name in body:
                agenda += self._unwanted.pop(name, ())

    def _productive_after(self, names: Iterable[Name]) -> Iterator[int]:
        met = self._met
        agenda = [None, *names]
        for name in agenda:
            if name not in met:
                met.add(name)
                for number in self._waiting.pop(name, ()):
                    head, body = self._productions[number]
                    if met.issuperset(body):
                        agenda.append(head)
                        yield number
                    else:
                        self._waiting.setdefault(next(n for n in body if n not in met), []).append(number)
