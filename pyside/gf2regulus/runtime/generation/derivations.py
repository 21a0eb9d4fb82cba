"""Derivations of a Regulus grammar that meet its feature constraints, at random or all of them.

Rules that differ only in their words and meanings have one *shape*. Prolog finds derivations of shapes, and a
rule of each shape is picked here, so a large lexicon costs the search nothing. The depth of a derivation is
the number of rules on its longest branch.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import product
from math import isqrt
from random import Random

from ...engine import Session, Term, facts_text
from ...engine.rules import rule_fact
from ...grammars.orthography import Symbol
from ...grammars.regulus import STRING, AnyWord, Grammar, Phrase, Rule, Sem
from ...grammars.sem import evaluate, reduced
from ...support import activity
from ...support.measures import Measures, Production

SAMPLE_WORD = "foo"
# How many rules a random derivation may have beyond the fewest possible, and how many levels beyond ample.
_SPARE_RULES = 30
_SPARE_DEPTH = 6
_FIRST_BATCH = 256


@dataclass(frozen=True, slots=True)
class Derivation:
    """`symbols` are plain words if the grammar is spelled. `rules` are in preorder, so the top's is first."""

    symbols: tuple[Symbol, ...]
    sem: Sem
    rules: tuple[Rule, ...]


class Generator:
    """Each iteration has a Prolog session of its own, which ends with it. Threads may share a generator."""

    def __init__(self, grammar: Grammar) -> None:
        shapes: dict[Rule, list[Rule]] = {}
        for rule in grammar.rules:
            shape = Rule(rule.head, tuple(Phrase(d.category, d.constraints) for d in rule.daughters))
            shapes.setdefault(shape, []).append(rule)
        self._rules = list(shapes.values())
        productions = [(s.head.category, tuple(d.category for d in s.daughters)) for s in shapes]
        measures = Measures(productions)
        self._tops = [top for top in grammar.tops if top in measures.height]
        self._ample_depth = _SPARE_DEPTH + max(map(measures.ample_height, self._tops), default=0)
        self._facts = facts_text(self._stated(grammar, list(shapes), productions, measures))

    def _stated(
        self, grammar: Grammar, shapes: list[Rule], productions: list[Production], measures: Measures
    ) -> Iterator[Term]:
        """The facts that `prolog/generation/generation.pl` describes."""
        by_category: dict[str, list[tuple[int, int]]] = {}
        for number, production in enumerate(productions):
            if all(daughter in measures.height for daughter in production[1]):
                by_category.setdefault(production[0], []).append((measures.excess(production), number))
        for category, members in by_category.items():
            tickets: list[int] = []
            ends = {}
            for excess, number in sorted(members):
                yield rule_fact(grammar, number, shapes[number], str)
                yield ("shape_measure", number, measures.height_of(productions[number]), excess)
                tickets += [number] * isqrt(len(self._rules[number]))
                ends[excess] = len(tickets)
            yield ("tickets", category, tickets)
            yield ("tiers", category, [("tier", excess, end) for excess, end in ends.items()])

    def random(self, seed: int, depth: int | None = None) -> Iterator[Derivation]:
        """Derivations without end, repeats included; or none, if there is none to that depth."""
        random = Random(seed)
        tops = list(self._tops)
        with self._session() as session:
            while tops:
                top = random.choice(tops)
                spare, state = random.randint(0, _SPARE_RULES), random.randrange(1, 2**31 - 1)
                shapes = session.ask("random_derivation", top, depth or self._ample_depth, spare, state)
                if shapes:
                    yield _derivation([random.choice(self._rules[shape]) for shape in shapes])
                else:
                    tops.remove(top)

    def exhaustive(self, depth: int) -> Iterator[Derivation]:
        """Every derivation to that depth, shallow ones first."""
        with self._session() as session:
            for level in range(1, depth + 1):
                for top in self._tops:
                    for shapes in _of_depth(session, top, level):
                        for rules in product(*(self._rules[shape] for shape in shapes)):
                            activity.check()
                            yield _derivation(rules)

    def _session(self) -> Session:
        session = Session("generation/generation")
        session.ask("prepare", facts=self._facts)
        return session


def _of_depth(session: Session, top: str, depth: int) -> Iterator[list[int]]:
    """Prolog starts anew for each batch, so each is larger than all before it."""
    given, wanted = 0, _FIRST_BATCH
    while True:
        batch = session.ask("derivations", top, depth, given, wanted)
        yield from batch
        if len(batch) < wanted:
            return
        given, wanted = given + wanted, 2 * wanted


def _derivation(rules: Sequence[Rule]) -> Derivation:
    """Read backwards, a preorder has each rule just after its daughters."""
    done: list[tuple[list[Symbol], Sem]] = []
    for rule in reversed(rules):
        symbols: list[Symbol] = []
        meanings: dict[int, Sem] = {}
        sem = rule.sem
        for symbol in rule.body:
            if isinstance(symbol, Phrase):
                words, meaning = done.pop()
                symbols += words
                if symbol.sem is not None:
                    meanings[symbol.sem] = meaning
            elif isinstance(symbol, AnyWord):
                symbols.append(SAMPLE_WORD)
                sem = (STRING, SAMPLE_WORD)
            else:
                symbols.append(symbol)
        done.append((symbols, evaluate(sem, meanings)))
    [(symbols, meaning)] = done
    return Derivation(tuple(symbols), reduced(meaning), tuple(rules))
