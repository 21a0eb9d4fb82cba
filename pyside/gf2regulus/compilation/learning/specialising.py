"""Cutting a grammar down to the constructions that a corpus uses, with the whole lexicon of their categories.

A *construction* is a GF function with arguments, or a Regulus rule that is not words alone. Each sentence
gives those of one small parse. No rule changes, so the result has only sentences of the grammar, with
their meanings.
"""

from collections import Counter
from collections.abc import Collection, Hashable, Iterator
from dataclasses import dataclass, replace
from typing import Generic, TypeVar

from ...grammars import core, regulus
from ...grammars.rewriting import with_rules
from ...grammars.trees import HOLE, Tree
from ...support.graphs import grouped, reachable
from .corpus import Analyses, Corpus
from .derivations import CorpusParser

G = TypeVar("G", covariant=True)
Key = TypeVar("Key", bound=Hashable)
Smaller = TypeVar("Smaller")


@dataclass(frozen=True, slots=True)
class Specialised(Generic[G]):
    """`corpus` is what is left to learn weights from. `warnings` name the `unparsed` sentences."""

    grammar: G
    corpus: Corpus
    notice: str
    unparsed: tuple[str, ...]
    warnings: tuple[str, ...]

    def having(self, grammar: Smaller) -> "Specialised[Smaller]":
        return Specialised(grammar, self.corpus, self.notice, self.unparsed, self.warnings)


def specialised_terms(
    terms: core.Grammar, rules: regulus.Grammar, corpus: Corpus
) -> Specialised[core.Grammar]:
    """A GF grammar with fewer functions, to be converted anew. `rules` are its `parsing_grammar`."""
    parser = CorpusParser(rules)
    by_category = grouped((f.signature.category, f) for f in terms.functions)
    graph = {c: [a for f in own for a in f.signature.arguments] for c, own in by_category.items()}

    def functions(tree: Tree, category: str) -> Iterator[str]:
        if tree == HOLE:
            # The sentence does not show this argument, but may need any of its inherent parameters.
            yield from (f.name for c in reachable(graph, [category]) for f in by_category.get(c, ()))
            return
        yield tree.function
        for argument, wanted in zip(tree.arguments, terms.signatures[tree.function].arguments):
            if isinstance(argument, Tree):
                yield from functions(argument, wanted)

    def analyse(sentence: str) -> set[str] | None:
        tree = parser.tree(sentence)
        return None if tree is None else set(functions(tree, terms.start))

    analyses = Analyses(corpus, analyse)
    used = set[str]().union(*analyses.found.values())
    categories = {terms.start, *(a for name in used for a in terms.signatures[name].arguments)}
    constructions = {f.name for f in terms.functions if f.signature.arguments}
    kept = tuple(
        f
        for f in terms.functions
        if f.name in used or (f.name not in constructions and f.signature.category in categories)
    )
    omissions = tuple(
        omission
        for omission in terms.omissions
        if (signature := terms.signatures.get(omission.function))
        and not signature.arguments
        and signature.category in categories
    )
    lincats = {name: lincat for name, lincat in terms.lincats.items() if name in categories}
    smaller = replace(terms, functions=kept, omissions=omissions, lincats=lincats)
    return _result(smaller, analyses, constructions, len(kept), len(terms.functions))


def specialised_rules(rules: regulus.Grammar, corpus: Corpus) -> Specialised[regulus.Grammar]:
    """A Regulus grammar with fewer rules."""
    analyses = Analyses(corpus, CorpusParser(rules).rules)
    used = set[int]().union(*analyses.found.values())
    categories = {rules.rules[number].head.category for number in used}
    constructions = {n for n, rule in enumerate(rules.rules) if not rule.body or any(rule.daughters)}
    kept = [
        rule
        for number, rule in enumerate(rules.rules)
        if number in used or (number not in constructions and rule.head.category in categories)
    ]
    return _result(with_rules(rules, kept), analyses, constructions, len(kept), len(rules.rules))


def _result(
    grammar: Smaller, analyses: Analyses[set[Key]], constructions: Collection[Key], kept: int, whole: int
) -> Specialised[Smaller]:
    """A sentence whose constructions all occur in others would be covered without having been trained on."""
    parses = [{key for key in keys if key in constructions} for keys in analyses.found.values()]
    users = Counter(key for keys in parses for key in keys)
    covered = sum(all(users[key] > 1 for key in keys) for keys in parses)
    notice = (
        f"specialised to the corpus, so sentences with other constructions are left out: {len(users)} of "
        f"{len(constructions)} constructions and {kept - len(users)} of {whole - len(constructions)} lexical "
        f"entries are kept; {covered} of the {len(parses)} distinct sentences with a parse use only "
        "constructions that another uses too"
    )
    return Specialised(grammar, analyses.parsed, notice, analyses.unparsed, analyses.warnings)
