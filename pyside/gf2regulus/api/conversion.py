"""`convert`: a GF grammar as a Regulus grammar."""

import os
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Literal, Unpack

from ..conversion import writer
from ..conversion.facts import serialise
from ..conversion.finishing import finish
from ..conversion.report import Report
from ..conversion.reporting import json_line, report_of
from ..grammars import regulus
from ..support import activity, files
from ..support.errors import InputError
from ..support.files import FilePath
from .kinds.gf import GfKind
from .loading import Grammar, LoadOptions, loaded

encoded = writer.encoded


@dataclass(frozen=True, slots=True)
class Rule:
    """One rule of a converted grammar. `str(rule)` is its text in the file.

    `function` is the GF function that it came from, or empty for a rule that only joins others.
    """

    function: str
    category: str
    daughters: tuple[str, ...]
    words: tuple[str, ...]
    text: str

    def __str__(self) -> str:
        return self.text


class RegulusGrammar:
    """A converted grammar, to be inspected or written. Get one from `convert`."""

    def __init__(self, source: GfKind, grammar: regulus.Grammar, report: Report) -> None:
        self.report = report
        self._source = source
        self._grammar = grammar

    def __repr__(self) -> str:
        return f"<RegulusGrammar {self.report.grammar}: {self.report.rules} rules>"

    @property
    def features(self) -> dict[str, tuple[str, ...]]:
        """Each feature with its values."""
        return {name: tuple(map(str, space.dimensions[0])) for name, space in self._grammar.features.items()}

    @property
    def categories(self) -> dict[str, tuple[str, ...]]:
        """Each category with its features."""
        return {name: category.features for name, category in self._grammar.categories.items()}

    @property
    def rules(self) -> tuple[Rule, ...]:
        return tuple(
            Rule(
                rule.function,
                rule.head.category,
                tuple(daughter.category for daughter in rule.daughters),
                tuple(symbol for symbol in rule.body if isinstance(symbol, str)),
                writer.rule_text(self._grammar, rule),
            )
            for rule in self._grammar.rules
        )

    def text(self, *, macros: bool = False) -> str:
        """The Regulus file. With `macros`, functions whose rules differ only in words share a macro."""
        activity.step("writing")
        report = self.report
        about = f"start category {report.start}, {report.words} words"
        header = [f"{report.grammar}, converted by gf2regulus: {about}."]
        titles = {f.name: f"{f.name} : {f.signature}" for f in self._source._terms.functions}
        return writer.write(self._grammar, [*header, *report.verdict()], titles, macros)

    def facts(self) -> str:
        """The GF grammar as the Prolog facts that the reduction reads."""
        facts = serialise(self._source._terms).text
        return f":- encoding(utf8).\n{writer.comment(f'The core terms of {self.report.grammar}.')}{facts}"

    def write(self, file: FilePath, *, macros: bool = False, config: bool = False) -> None:
        """Write the file, whole or not at all. `config` adds the toolkit's `.cfg` beside it."""
        files.write_files(self._contents(file, macros, config), self._source._sources)

    def _contents(self, file: FilePath, macros: bool, config: bool) -> list[tuple[FilePath, bytes]]:
        contents = [(file, writer.encoded(self.text(macros=macros)))]
        if config:
            whole = Path(os.path.abspath(file))
            text = writer.configuration(self._grammar, str(whole), str(whole.with_suffix("")))
            contents.append((Path(file).with_suffix(".cfg"), writer.encoded(text)))
        return contents


def convert(
    grammar: Grammar | FilePath,
    *,
    words: Literal["spoken", "written"] = "spoken",
    literals: Sequence[str] | None = None,
    max_rules: int | None = None,
    timeout: float | None = None,
    **options: Unpack[LoadOptions],
) -> RegulusGrammar:
    """Convert a GF concrete syntax to Regulus.

    `literals` are the phrases that a `String` argument can be. More than `max_rules` rules, or more than
    `timeout` seconds, raise a `LimitError` that names the costliest functions.
    """
    if words not in ("spoken", "written"):
        raise InputError(f"words is '{words}', but must be spoken or written")
    if isinstance(literals, str):
        raise InputError("literals must be a list of phrases, and is one string")
    with activity.watching(timeout=timeout):
        source = loaded(grammar, **options)._as_gf("convert")
        conversion = source._conversion()
        finished = finish(conversion.grammar, words == "spoken", literals)
    report = report_of(source.file, source._terms, conversion, finished, words, max_rules)
    return RegulusGrammar(source, finished.grammar, report)


def save(
    grammar: RegulusGrammar,
    file: str | None,
    macros: bool,
    config: bool,
    facts: str,
    report: str,
    inputs: list[str],
) -> None:
    """Write those of the grammar, its facts and its report that have a file: all of them, or none."""
    contents = grammar._contents(file, macros, config) if file else []
    if facts:
        contents.append((facts, grammar.facts().encode()))
    if report:
        contents.append((report, json_line(grammar.report.as_json(), indent=2)))
    files.write_files(contents, [*inputs, *grammar._source._sources])
