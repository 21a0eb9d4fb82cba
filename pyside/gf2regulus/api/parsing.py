"""Sentences to trees."""

from __future__ import annotations

from dataclasses import replace
from typing import Unpack

from ..grammars import core, regulus
from ..runtime.parsing.failure import Failure
from ..runtime.parsing.leniency import SPOKEN, Leniency
from ..runtime.parsing.parser import DEFAULT_LIMIT, Parse, Parser
from ..support import activity
from ..support.errors import InputError
from ..support.files import FilePath
from .loading import Grammar, LoadOptions, loaded

__all__ = ["DEFAULT_LIMIT", "Failure", "Parse", "accepts", "parse", "parser_of"]


def parse(
    grammar: Grammar | FilePath,
    sentence: str,
    *,
    limit: int | None = None,
    spoken: bool = False,
    explain: bool = True,
    **options: Unpack[LoadOptions],
) -> Parse:
    """The readings of a sentence, smallest first and at most `limit`.

    Without a `limit` there are at most 1000, and where that keeps the list whole, `?` stands for the
    several trees of an argument without words. `spoken` takes a recogniser's output: lower case, no
    punctuation, bound parts perhaps apart. `explain=False` saves the time that it takes to explain a failure.
    """
    if limit is not None and limit < 1:
        raise InputError(f"the limit must be 1 or more, and not {limit}")
    grammar = loaded(grammar, **options)
    content = grammar._content
    if not isinstance(content, core.Grammar | regulus.Grammar):
        most = limit or DEFAULT_LIMIT
        found = content.parse(sentence, most + 1)
        return Parse(sentence, tuple(found[:most]), more=len(found) > most)
    parser = parser_of(grammar, SPOKEN if spoken else Leniency())
    activity.step("parsing", sentence)
    return (parser.trees if isinstance(content, core.Grammar) else parser.sems)(sentence, limit, explain)


def accepts(
    grammar: Grammar | FilePath, sentence: str, *, spoken: bool = False, **options: Unpack[LoadOptions]
) -> bool:
    """Whether the sentence has a parse."""
    grammar = loaded(grammar, **options)
    if isinstance(grammar._content, regulus.Grammar):
        return parser_of(grammar, SPOKEN if spoken else Leniency()).derives(sentence)
    return bool(parse(grammar, sentence, limit=1, spoken=spoken, explain=False))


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
