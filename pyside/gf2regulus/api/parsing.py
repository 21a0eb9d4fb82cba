"""Sentences to trees."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Unpack

from .. import activity, core
from ..errors import InputError
from ..files import FilePath
from ..parsing import failure, merging
from ..parsing.decoding import Clash, as_tree, decode_value, is_view, unwrapped
from ..parsing.failure import Failure
from ..parsing.forest import Forest
from ..parsing.lattice import words_of
from ..parsing.leniency import SPOKEN, Leniency
from ..parsing.meanings import meanings
from ..parsing.readings import Reader
from ..parsing.recogniser import Recogniser
from ..parsing.smallest import first
from ..regulus import grammar as regulus
from ..regulus import sem
from ..trees import MAX_DEPTH, Tree
from .loading import Grammar, LoadOptions, loaded

DEFAULT_LIMIT = 1000


@dataclass(frozen=True, slots=True)
class Parse:
    """What `parse` found. It is true if the sentence has a parse.

    `sems` are a Regulus grammar's values, in Prolog's syntax; it has `trees` only if it was converted from GF.
    `more` says that the limit cut the list short. `failure` explains a sentence without a parse.
    """

    sentence: str
    trees: tuple[Tree, ...] = ()
    sems: tuple[str, ...] = ()
    more: bool = False
    failure: Failure | None = None

    def __bool__(self) -> bool:
        return bool(self.trees or self.sems)


def parse(
    grammar: Grammar | FilePath,
    sentence: str,
    *,
    limit: int = DEFAULT_LIMIT,
    spoken: bool = False,
    explain: bool = True,
    **options: Unpack[LoadOptions],
) -> Parse:
    """The readings of a sentence, smallest first and at most `limit`.

    `spoken` takes a recogniser's output: lower case, no punctuation, bound parts perhaps apart.
    `explain=False` saves the time that it takes to explain a failure.
    """
    if limit < 1:
        raise InputError(f"the limit must be 1 or more, and not {limit}")
    grammar = loaded(grammar, **options)
    words = words_of(sentence)
    content = grammar._content
    if not isinstance(content, core.Grammar | regulus.Grammar):
        found = content.parse(sentence, limit + 1)
        return Parse(sentence, tuple(found[:limit]), more=len(found) > limit)
    recogniser = _recogniser(grammar, SPOKEN if spoken else Leniency())
    activity.step("parsing", sentence)
    lattice = recogniser.vocabulary.lattice(words)
    with recogniser.turn():
        forest = recogniser.forest(lattice)
        if not forest.roots:
            return Parse(sentence, failure=failure.explain(recogniser, words, lattice) if explain else None)
        if isinstance(content, regulus.Grammar):
            return _with_sems(sentence, content, forest, limit)
        leniency = recogniser.leniency
        reader = grammar._once(
            ("reader", leniency), lambda: Reader(recogniser.grammar, leniency.prefers_capitals)
        )
        nodes, more = first(merging.trees(reader, forest), limit, MAX_DEPTH)
    clash = None if nodes else Failure(len(words), None, clash=True)
    return Parse(sentence, tuple(map(as_tree, nodes)), more=more, failure=clash)


def accepts(
    grammar: Grammar | FilePath, sentence: str, *, spoken: bool = False, **options: Unpack[LoadOptions]
) -> bool:
    """Whether the sentence has a parse."""
    grammar = loaded(grammar, **options)
    if not isinstance(grammar._content, regulus.Grammar):
        return bool(parse(grammar, sentence, limit=1, spoken=spoken, explain=False))
    recogniser = _recogniser(grammar, SPOKEN if spoken else Leniency())
    lattice = recogniser.vocabulary.lattice(words_of(sentence))
    with recogniser.turn():
        return recogniser.accepts(lattice)


def _recogniser(grammar: Grammar, leniency: Leniency) -> Recogniser:
    content = grammar._content
    if isinstance(content, regulus.Grammar):
        return grammar._once(("recogniser", leniency), lambda: Recogniser(content, leniency))
    if not grammar._core("parsing").case_sensitive:
        leniency = replace(leniency, any_case=True)
    return grammar._once(
        ("recogniser", leniency), lambda: Recogniser(grammar._conversion().parsing_grammar, leniency)
    )


def _with_sems(sentence: str, rules: regulus.Grammar, forest: Forest, limit: int) -> Parse:
    found, more = first(meanings(forest, forest.roots), limit, sem.MAX_NESTING)
    values = list(dict.fromkeys(map(sem.reduced, found)))
    converted = rules.tops == (regulus.MAIN,) and all(c.startswith(("gf_", ".")) for c in rules.categories)
    decoded = [decode_value(value, None) for value in values if converted and is_view(unwrapped(value))]
    trees = dict.fromkeys(as_tree(node) for node in decoded if not isinstance(node, Clash))
    return Parse(sentence, tuple(trees), tuple(map(sem.show, values)), more)
