"""`convert`: a GF grammar as a Regulus grammar."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, Literal, NamedTuple, Unpack

from ..conversion import writer
from ..conversion.report import Report
from ..grammars import regulus
from ..support import activity, files
from ..support.errors import InputError
from ..support.files import FilePath
from .fallback import untied_if_need_be
from .kinds.caching import is_small
from .kinds.gf import GfKind
from .loading import Grammar, LoadOptions, loaded

if TYPE_CHECKING:
    from ..conversion.corpus import Corpus
    from ..conversion.finishing import Finished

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


class _Form(NamedTuple):
    """The options of `convert` that shape the rules."""

    words: str
    literals: tuple[str, ...] | None
    pre: str
    nuance: bool


class RegulusGrammar:
    """A converted grammar, to be inspected or written. Get one from `convert`."""

    def __init__(self, source: GfKind, form: _Form, max_rules: int | None) -> None:
        """What the cache has is not made, and so the rules may be finished later or never."""
        self._source = source
        self._form = form
        self._made: Finished | None = None
        self._fetched: regulus.Grammar | None = None
        self.report = source._cached(("report", form), lambda: self._new_report(max_rules))
        if max_rules is not None and self.report.rules > max_rules:
            from ..conversion.steps import check_size

            check_size(self._grammar, max_rules)

    def _finished(self) -> Finished:
        from ..conversion.handover import finish_as_asked

        if self._made is None:
            words, literals, pre, nuance = self._form
            conversion = self._source._for_spelling(words == "spoken")
            self._made = finish_as_asked(conversion, words == "spoken", literals, pre == "exact", nuance)
        return self._made

    def _new_report(self, max_rules: int | None) -> Report:
        from ..conversion.reporting import report_of

        source, finished = self._source, self._finished()
        conversion = source._for_spelling(self._form.words == "spoken")
        return report_of(source.file, source._terms, conversion, finished, self._form.words, max_rules)

    @property
    def _grammar(self) -> regulus.Grammar:
        if self._fetched is None:
            key = "finished", self._form
            self._fetched = self._source._cached(key, lambda: self._finished().grammar, is_small)
        return self._fetched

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
        return self._source._cached(("text", self._form, macros), lambda: self._new_text(macros))

    def _new_text(self, macros: bool) -> str:
        report = self.report
        about = f"start category {report.start}, {report.words} words"
        header = [f"{report.grammar}, converted by gf2regulus: {about}."]
        titles = {f.name: f"{f.name} : {f.signature}" for f in self._source._terms.functions}
        # Most runs want only the text, so the rules get no entry for its sake.
        rules = self._made.grammar if self._made else self._grammar
        return writer.write(rules, [*header, *report.verdict()], titles, macros)

    def facts(self) -> str:
        """The GF grammar as the Prolog facts that the reduction reads."""
        from ..conversion.facts import serialise

        facts = serialise(self._source._terms).text
        return f":- encoding(utf8).\n{writer.comment(f'The core terms of {self.report.grammar}.')}{facts}"

    def write(
        self,
        file: FilePath,
        *,
        macros: bool = False,
        config: bool = False,
        corpus: Sequence[str] | None = None,
    ) -> None:
        """Write the file, whole or not at all. `config` adds the toolkit's `.cfg` beside it, and `corpus`
        the files with which the toolkit specialises the grammar to those sentences.

        With `config`, the `report` gains a warning if the grammar needs `nuance`, and one for each sentence
        without a parse.
        """
        files.write_files(self._contents(file, macros, config, corpus), self._source._sources)

    def _contents(
        self, file: FilePath, macros: bool, config: bool, corpus: Sequence[str] | None = None
    ) -> list[tuple[FilePath, bytes]]:
        if isinstance(corpus, str):
            raise InputError("corpus must be a list of sentences, and is one string")
        if corpus is not None and not config:
            raise InputError("a corpus needs config, as the .cfg names its files")
        texts: list[tuple[FilePath, str]] = [(file, self.text(macros=macros))]
        if config:
            from ..conversion.configuration import nuance_advice, toolkit_files

            sentences, unparsed = (None, []) if corpus is None else self._fitted(corpus)
            texts += toolkit_files(self._grammar, Path(file), sentences)
            warnings = dict.fromkeys([*self.report.warnings, *nuance_advice(self._grammar), *unparsed])
            self.report = replace(self.report, warnings=tuple(warnings))
        return [(name, writer.encoded(text)) for name, text in texts]

    def _fitted(self, corpus: Sequence[str]) -> Corpus:
        from ..conversion.corpus import fitted
        from ..runtime.parsing.leniency import Leniency
        from ..runtime.parsing.parser import Parser

        derives = Parser(self._grammar, Leniency()).derives
        return fitted(corpus, self._grammar, self.report.words == "spoken", derives)


def convert(
    grammar: Grammar | FilePath,
    *,
    words: Literal["spoken", "written"] = "spoken",
    literals: Sequence[str] | None = None,
    pre: Literal["exact", "any"] = "exact",
    nuance: bool = False,
    max_rules: int | None = None,
    timeout: float | None = None,
    **options: Unpack[LoadOptions],
) -> RegulusGrammar:
    """Convert a GF concrete syntax to Regulus.

    `literals` are the phrases that a `String` argument can be. `pre="any"` lets a `pre` have every form where
    the next word is in another rule. `nuance` gives the form that Nuance and the toolkit's DCG parser need.
    More than `max_rules` rules, or more than `timeout` seconds, raise a `LimitError` that names the costliest
    functions.
    """
    if words not in ("spoken", "written"):
        raise InputError(f"words is '{words}', but must be spoken or written")
    if pre not in ("exact", "any"):
        raise InputError(f"pre is '{pre}', but must be exact or any")
    if isinstance(literals, str):
        raise InputError("literals must be a list of phrases, and is one string")
    with activity.watching(timeout=timeout):
        source = loaded(grammar, **options)._as_gf("convert")
        form = _Form(words, None if literals is None else tuple(literals), pre, nuance)
        result, _, untied = untied_if_need_be(
            source, lambda kind: RegulusGrammar(kind._as_gf("convert"), form, max_rules)
        )
    result.report = replace(result.report, warnings=(*result.report.warnings, *untied))
    return result


def save(
    grammar: RegulusGrammar,
    file: str | None,
    macros: bool,
    config: bool,
    facts: str,
    report: str,
    inputs: list[str],
    corpus: Sequence[str] | None = None,
) -> None:
    """Write those of the grammar, its facts and its report that have a file: all of them, or none."""
    contents = grammar._contents(file, macros, config, corpus) if file else []
    if facts:
        contents.append((facts, grammar.facts().encode()))
    if report:
        contents.append((report, files.json_line(grammar.report.as_json(), indent=2)))
    files.write_files(contents, [*inputs, *grammar._source._sources])
