"""Choosing the words that go through the reduction for the rest of a large lexicon.

A model stands for the words of its category and paradigm that differ from it only in *open* fields: those in
which most words have tokens of their own, as verbs have in their forms and not in their particles. The words
of a tied field make its classes, so no open field may be tied. Only the reduction can tell, and `corrected`
learns from it.
"""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from ..grammars import core
from ..grammars.paradigms import Paradigm, Paradigms, Tokens
from ..support import activity
from ..support.graphs import grouped
from .result import Followers, Group, Word

# A wrong guess costs a second reduction, which takes as long as this many words do.
FEWEST_WORDS = 2000
# These of each category are reduced in any case, so that the choice of leads sees how much its fields vary.
SAMPLED_WORDS = 200
# A field is open if it has fewer words than this for each of its different strings.
_WORDS_TO_A_STRING = 8

Field = tuple[str, tuple[str, ...]]
_Inflected = tuple[str, Paradigm, Tokens]


class _Kin(NamedTuple):
    """The words of one category and paradigm, and the places of each field's tokens."""

    places: dict[Field, list[int]]
    words: list[Word]


class Models:
    """`grammar` lacks the `followers`."""

    def __init__(self, whole: core.Grammar) -> None:
        self._whole = whole
        self._kin: list[_Kin] = []
        self._open: set[Field] = set()
        words = [f for f in whole.functions if not (f.signature.arguments or f.condition or f.approximation)]
        if len(words) >= FEWEST_WORDS:
            paradigms = Paradigms()
            for category, own in grouped((word.signature.category, word) for word in words).items():
                activity.check()
                self._add(category, [_inflected(word, paradigms) for word in own[SAMPLED_WORDS:]])
        self._choose()

    def _add(self, category: str, words: Sequence[_Inflected]) -> None:
        strings: dict[Field, set[Tokens]] = {}
        for paradigm, own in grouped((paradigm, (name, tokens)) for name, paradigm, tokens in words).items():
            places = {(category, labels): where for labels, where in paradigm.places().items() if where}
            self._kin.append(_Kin(places, own))
            for field, where in places.items():
                strings.setdefault(field, set()).update([tuple([t[n] for n in where]) for _, t in own])
        self._open |= {field for field, own in strings.items() if len(own) * _WORDS_TO_A_STRING > len(words)}

    def _choose(self) -> None:
        followers = {}
        self._kin_of: dict[str, _Kin] = {}
        for kin in self._kin:
            shared = sorted(
                {n for field, where in kin.places.items() if field not in self._open for n in where}
            )
            groups = grouped((tuple([word[1][n] for n in shared]), word) for word in kin.words)
            for (model, tokens), *others in groups.values():
                if others:
                    followers[model], self._kin_of[model] = Group(tokens, shared, others), kin
        self.followers: Followers = followers
        absent = {name for group in followers.values() for name, _ in group.words}
        functions = tuple([function for function in self._whole.functions if function.name not in absent])
        self.grammar = replace(self._whole, functions=functions)

    def corrected(self, fields: Iterable[Any], tied: Iterable[Any] = ()) -> bool:
        """Choose anew, if a reduction with these `fields` and `tied` fields shows a choice to be wrong.

        A model's rules cannot be copied if they call a helper, or if a class of a tie names the model.
        """
        if not self.followers:
            return False
        closed = self._open & {(category, tuple(labels)) for category, labels in tied}
        unfit = {
            id(self._kin_of[function])
            for _, kind, *_, rules in fields
            for function, naming, _, _, symbols in rules
            if function in self.followers
            and (naming != "unnamed" if kind == "tied" else _has_helper(symbols))
        }
        if closed or unfit:
            self._open -= closed
            self._kin = [kin for kin in self._kin if id(kin) not in unfit]
            self._choose()
        return bool(closed or unfit)


def _inflected(word: core.Function, paradigms: Paradigms) -> _Inflected:
    return (word.name, word.paradigm, word.tokens) if word.paradigm else (word.name, *paradigms.of(word.lin))


def _has_helper(symbols: Iterable[Any]) -> bool:
    return any(type(symbol) is list and symbol[0] == "helper" for symbol in symbols)
