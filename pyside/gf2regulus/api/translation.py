"""From a sentence of one grammar to those of another, by way of its trees."""

from dataclasses import dataclass
from typing import Unpack

from ..grammars.trees import Tree, has_hole
from ..runtime.parsing.failure import Failure
from ..support.errors import InputError
from ..support.files import FilePath
from .generation import linearize, why_no_sentence
from .languages import each_loaded
from .loading import Grammar, LoadOptions
from .parsing import DEFAULT_LIMIT, parse


@dataclass(frozen=True, slots=True)
class Reading:
    """One tree of the source sentence, and what the target makes of it.

    `problem` says why there are no `sentences`, or that the source leaves part of the tree open.
    """

    tree: Tree
    sentences: tuple[str, ...]
    problem: str | None = None


@dataclass(frozen=True, slots=True)
class Translation:
    """What `translate` found. It is true if the sentence has a parse and every reading has a translation.

    `more` and `failure` are as in `Parse`.
    """

    sentence: str
    readings: tuple[Reading, ...]
    more: bool = False
    failure: Failure | None = None

    @property
    def sentences(self) -> tuple[str, ...]:
        """The translations of all readings, each once."""
        return tuple(dict.fromkeys(text for reading in self.readings for text in reading.sentences))

    def __bool__(self) -> bool:
        return bool(self.readings) and all(reading.sentences for reading in self.readings)


def translate(
    source: Grammar | FilePath,
    target: Grammar | FilePath,
    sentence: str,
    *,
    limit: int = DEFAULT_LIMIT,
    spoken: bool = False,
    all_variants: bool = False,
    **options: Unpack[LoadOptions],
) -> Translation:
    """Parse with `source` and linearise each reading with `target`. Each is a GF grammar or an M-grammar.

    `limit` and `spoken` are as for `parse`, and `all_variants` as for `linearize`. A reading with a `?` gets
    all its variants in any case, since they differ in how they agree with the missing argument.
    `concrete="FoodsEng,FoodsIta"` names the language of each `.pgf` in turn.
    """
    source, target = each_loaded([source, target], options)
    for grammar in (source, target):
        grammar._with_trees("translation")
    found = parse(source, sentence, limit=limit, spoken=spoken)
    readings = tuple(_reading(tree, target, all_variants) for tree in found.trees)
    return Translation(sentence, readings, found.more, found.failure)


def _reading(tree: Tree, target: Grammar, all_variants: bool) -> Reading:
    is_open = has_hole(tree)
    try:
        sentences = tuple(linearize(target, tree, all_variants=all_variants or is_open))
    except InputError as error:
        if error.place:  # The target grammar is at fault, and not this tree.
            raise
        return Reading(tree, (), error.cause)
    if not sentences:
        return Reading(tree, (), why_no_sentence(target, tree))
    return Reading(tree, sentences, "the sentence does not show what ? stands for" if is_open else None)
