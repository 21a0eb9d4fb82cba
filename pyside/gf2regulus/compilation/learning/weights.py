"""Probabilities for a compiled grammar's choices, from how often a corpus makes them.

They are smoothed by Witten and Bell's method: where a choice was made n times and in t different ways, the
share t / (n + t) is spread over all its ways, as a more general estimate says. So no sentence is lost.
"""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Generic, TypeVar

from ...grammars import regulus
from ...grammars.cfg import Cfg, Nonterminal, Production
from ...runtime.parsing.lattice import Lattice
from ...runtime.parsing.leniency import Leniency
from ...runtime.parsing.recogniser import Recogniser
from ...support import activity
from ...support.graphs import grouped, productive
from ..automata.automaton import END, ArcWeights, Automaton
from .corpus import Analyses, Corpus
from .derivations import rules_used
from .matching import Matcher

T = TypeVar("T", covariant=True)


@dataclass(frozen=True, slots=True)
class Weighted(Generic[T]):
    """`sentences` is how many were learnt from. `warnings` name the `unparsed` ones."""

    result: T
    sentences: int
    unparsed: tuple[str, ...]
    warnings: tuple[str, ...]


def _smoothed(counts: Sequence[float], general: Sequence[float]) -> list[float]:
    """`general` is positive, and need not sum to 1."""
    ways = sum(count > 0 for count in counts) or 1
    share, total = ways / sum(general), sum(counts) + ways
    return [(count + share * other) / total for count, other in zip(counts, general)]


def weigh_productions(grammar: Cfg, corpus: Corpus, say: regulus.SpokenForms) -> Weighted[Cfg]:
    """The grammar with `weights`. A sentence counts for its smallest derivation.

    Features multiply a rule into many productions, most of which no corpus shows. So the general estimate
    for a production is by how often its words were seen in any.
    """
    matcher = Matcher(grammar.words(), say)
    numbers = _within_reach(grammar, corpus, matcher)
    recogniser = Recogniser(_as_rules(grammar.start, [grammar.productions[n] for n in numbers]), Leniency())

    def analyse(sentence: str) -> Counter[int] | None:
        lattice = matcher.lattice(sentence)
        arcs = tuple(arc for arc in lattice.arcs if arc.terminal in recogniser.terminals)
        return rules_used(recogniser, replace(lattice, arcs=arcs)) if lattice.ends and numbers else None

    analyses = Analyses(corpus, analyse)
    counts, seen = Counter[int](), Counter[str]()
    for used, times in analyses.counted():
        for rule, count in used.items():
            counts[numbers[rule]] += count * times
            for word in _words(grammar.productions[numbers[rule]]):
                seen[word] += count * times
    weights = [0.0] * len(grammar.productions)
    # A production without words is taken to be as common as an average word of the corpus.
    average = seen.total() / max(len(seen), 1)
    for own in grouped((p.lhs, number) for number, p in enumerate(grammar.productions)).values():
        general = [1 + min((seen[w] for w in _words(grammar.productions[n])), default=average) for n in own]
        for number, weight in zip(own, _smoothed([counts[n] for n in own], general)):
            weights[number] = weight
    weighted = replace(grammar, weights=tuple(weights))
    return Weighted(weighted, len(analyses.parsed.lines), analyses.unparsed, analyses.warnings)


def _words(production: Production) -> list[str]:
    return [symbol for symbol in production.rhs if type(symbol) is str]


def _within_reach(grammar: Cfg, corpus: Corpus, matcher: Matcher) -> list[int]:
    """The productions that derive a phrase of the corpus's words. The parser is spared the others."""
    known = matcher.words_in(sentence for _, sentence in corpus.lines)
    fitting = {n: p for n, p in enumerate(grammar.productions) if known.issuperset(_words(p))}
    made = set(productive([(p.lhs, p.daughters) for p in fitting.values()]))
    return [n for n, p in fitting.items() if made.issuperset(p.daughters)] if grammar.start in made else []


def _as_rules(start: str, productions: Iterable[Production]) -> regulus.Grammar:
    rules = tuple(
        regulus.Rule(
            regulus.Phrase(lhs),
            tuple(regulus.Phrase(s.name) if type(s) is Nonterminal else str(s) for s in rhs),
        )
        for lhs, rhs, _ in productions
    )
    categories = dict.fromkeys([start, *(rule.head.category for rule in rules)], regulus.Category())
    return regulus.Grammar("", {}, categories, (start,), rules)


def weigh_arcs(
    automaton: Automaton, corpus: Corpus, say: regulus.SpokenForms, labels: Mapping[str, str] | None = None
) -> Weighted[ArcWeights]:
    """The probabilities of the ways on from each state. `labels` gives each word's name in the automaton.

    The general estimate is by what followed the words that lead to the state, and then by single words.
    """
    labels = labels or {word: word for word in automaton.words()}
    matcher = Matcher(labels, say)
    analyses = Analyses(corpus, lambda sentence: _path(automaton, matcher.lattice(sentence), labels))
    taken, seen = Counter[tuple[int, str]](), Counter[str]()
    after: dict[str, Counter[str]] = {}
    for path, times in analyses.counted():
        for place, (state, word) in enumerate(path):
            taken[state, word] += times
            seen[word] += times
            if place:
                after.setdefault(path[place - 1][1], Counter())[word] += times
    before = grouped((to, word) for arcs in automaton.arcs for word, to in arcs.items() if word in after)
    weights = []
    for state, ways in enumerate(automaton.ways()):
        activity.check()
        following = Counter[str]()
        for word in dict.fromkeys(before.get(state, ())):
            following.update(after[word])
        general = _smoothed([following[way] for way in ways], [seen[way] + 1 for way in ways])
        weights.append(dict(zip(ways, _smoothed([taken[state, way] for way in ways], general))))
    return Weighted(tuple(weights), len(analyses.parsed.lines), analyses.unparsed, analyses.warnings)


def _path(automaton: Automaton, lattice: Lattice, labels: Mapping[str, str]) -> list[tuple[int, str]] | None:
    """The states that the fewest words lead through, each with the way on from it."""
    leaving = grouped((arc.start, arc) for arc in lattice.arcs)
    paths: dict[tuple[int, int], list[tuple[int, str]]] = {(0, 0): []}
    waiting = [(0, 0)]
    for position, state in waiting:
        path = paths[position, state]
        if position in lattice.ends and state in automaton.finals:
            return [*path, (state, END)]
        for arc in leaving.get(position, ()):
            word = labels[str(arc.terminal)]
            if (target := automaton.arcs[state].get(word)) is not None and (arc.end, target) not in paths:
                paths[arc.end, target] = [*path, (state, word)]
                waiting.append((arc.end, target))
    return None
