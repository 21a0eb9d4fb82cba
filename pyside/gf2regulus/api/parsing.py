"""Sentences to trees."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Unpack

from .. import activity, core
from ..errors import InputError
from ..files import FilePath
from ..parsing.decoding import Clash, as_tree, decode_value, is_view, unwrapped
from ..parsing.failure import Failure
from ..parsing.lattice import words_of
from ..parsing.leniency import SPOKEN, Leniency
from ..parsing.parser import Parser
from ..regulus import grammar as regulus
from ..regulus.sem import show
from ..trees import Tree
from .loading import Grammar, LoadOptions, loaded

DEFAULT_LIMIT = 1000


@dataclass(frozen=True, slots=True)
class Parse:
    """What `parse` found. It is true if the sentence has a parse.

    `sems` are a Regulus grammar's values, in Prolog's syntax; only a converted one has `trees` too.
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
    parser = parser_of(grammar, SPOKEN if spoken else Leniency())
    activity.step("parsing", sentence)
    if isinstance(content, regulus.Grammar):
        values, more, failure = parser.sems(words, limit, explain)
        return Parse(sentence, _decoded(content, values), tuple(map(show, values)), more, failure)
    trees, more, failure = parser.trees(words, limit, explain)
    return Parse(sentence, tuple(trees), (), more, failure)


def accepts(
    grammar: Grammar | FilePath, sentence: str, *, spoken: bool = False, **options: Unpack[LoadOptions]
) -> bool:
    """Whether the sentence has a parse."""
    grammar = loaded(grammar, **options)
    if not isinstance(grammar._content, regulus.Grammar):
        return bool(parse(grammar, sentence, limit=1, spoken=spoken, explain=False))
    return parser_of(grammar, SPOKEN if spoken else Leniency()).derives(words_of(sentence))


def parser_of(grammar: Grammar, leniency: Leniency) -> Parser:
    """The parser that lives with a GF or Regulus grammar."""
    content = grammar._content
    if isinstance(content, regulus.Grammar):
        return grammar._once(("parser", leniency), lambda: Parser(content, leniency))
    if not grammar._core("parsing").case_sensitive:
        leniency = replace(leniency, any_case=True)
    return grammar._once(
        ("parser", leniency), lambda: Parser(grammar._conversion().parsing_grammar, leniency)
    )


def _decoded(rules: regulus.Grammar, values: list[regulus.Sem]) -> tuple[Tree, ...]:
    """The trees of those values whose views merge, if the grammar has the conversion's names."""
    if not all(name == regulus.MAIN or name.startswith("gf_") for name in rules.categories):
        return ()
    decoded = [decode_value(value, None) for value in values if is_view(unwrapped(value))]
    return tuple(dict.fromkeys(as_tree(node) for node in decoded if not isinstance(node, Clash)))
