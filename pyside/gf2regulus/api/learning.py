"""What `compile`, `recognise` and `compare` share when they learn from a corpus."""

from collections.abc import Sequence
from dataclasses import replace

from ..compilation.policy import Corpus, Specialised, read_corpus, specialised_rules, specialised_terms
from ..grammars.literals import with_literals
from ..support.errors import InputError
from ..support.files import FilePath
from .kinds import RuleKind
from .kinds.gf import GfKind
from .kinds.regulus import RegulusKind


def corpus_of(given: FilePath | Sequence[str] | None, specialise: bool, warnings: list[str]) -> Corpus | None:
    """The corpus that the keywords `corpus` and `specialise` ask for, if any."""
    if given is None and specialise:
        raise InputError("a grammar is specialised to a corpus, and none is given: see --corpus")
    return None if given is None else read_corpus(given, warnings.append)


def specialised(source: RuleKind, corpus: Corpus, literals: Sequence[str] | None) -> Specialised[RuleKind]:
    """The smaller grammar, which can be compiled and parsed with like any other."""
    if source._terms is None:
        rules = specialised_rules(source._rules(), corpus)
        return rules.having(RegulusKind(source.file, rules.grammar, source.warnings, source._sources))
    gf = source._as_gf("specialising")
    whole = gf._parsing_grammar()
    terms = specialised_terms(source._terms, with_literals(whole, literals)[0] if literals else whole, corpus)
    smaller = replace(terms.grammar, warnings=source.warnings, sources=source._sources)
    return terms.having(GfKind(source.file, smaller, gf._settings))
