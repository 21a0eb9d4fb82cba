"""The sentences of a tree: its variants in order, each different one once, and none that does not exist."""

from collections.abc import Callable, Iterator, Sequence
from typing import TypeVar

from ...grammars import core, orthography
from ...grammars.numbers import float_text
from ...grammars.orthography import Symbol
from ...grammars.trees import Tree
from ...support import activity
from ...support.errors import LimitError
from .cells import Attempt
from .checking import Use, uses
from .choices import Choices, NoValue

MAX_ATTEMPTS = 100_000

T = TypeVar("T")


class Lineariser:
    """It keeps nothing between calls, so threads may share it.

    A tree that is not a well-typed one of the start category is an `InputError` at once. The variants are
    made as they are asked for.
    """

    def __init__(self, grammar: core.Grammar) -> None:
        self._grammar = grammar
        self._functions = {function.name: function for function in grammar.functions}

    def texts(self, tree: Tree) -> Iterator[str]:
        """As they are written."""
        return self._variants(self._uses(tree, float_text), orthography.written)

    def tokens(self, tree: Tree) -> Iterator[str]:
        """As GF's shell prints them, with `&+` and `&|`."""
        return self._variants(self._uses(tree, float_text), _raw_text)

    def symbols(self, tree: Tree) -> Iterator[tuple[Symbol, ...]]:
        """As words, marks and `core.Pre`s, which are not resolved. A number is `str` of it."""
        return self._variants(self._uses(tree), lambda symbols: tuple(symbols))

    def lacking(self, tree: Tree) -> list[str]:
        """The functions of the tree that have no linearisation at all."""
        return _lacking(self._uses(tree))

    def _uses(self, tree: Tree, text: Callable[[float], str] = str) -> list[Use]:
        return uses(tree, self._grammar, self._functions, text)

    def _variants(self, nodes: list[Use], spell: Callable[[Sequence[Symbol]], T | None]) -> Iterator[T]:
        if _lacking(nodes):
            return
        top = Use("", "", arguments=(nodes[-1],))
        conditions = [
            (use, use.function.condition) for use in nodes if use.function and use.function.condition
        ]
        choices = Choices()
        seen: set[T] = set()
        for _ in range(MAX_ATTEMPTS):
            activity.check()
            attempt = Attempt(self._grammar.lincats, choices)
            try:
                sentence = spell(attempt.string(top, self._grammar.sentence))
                # Choices that only the conditions make do not show, so one way to make them is enough.
                blamed = attempt.chosen
                if sentence is not None and sentence not in seen:
                    for use, condition in conditions:
                        attempt.require(use, condition)
                    seen.add(sentence)
                    yield sentence
            except NoValue as failure:
                blamed = failure.blamed
            if not choices.advance(blamed):
                return
        raise LimitError(f"a tree has more combinations of variants than the limit of {MAX_ATTEMPTS:,}")


def _lacking(nodes: list[Use]) -> list[str]:
    return list(dict.fromkeys(use.name for use in nodes if not use.function and use.text is None))


def _raw_text(symbols: Sequence[Symbol]) -> str | None:
    tokens = orthography.raw_tokens(symbols)
    return None if tokens is None else " ".join(tokens)
