"""Counts of parses, samples and automata, held against NLTK on small seeded grammars."""

import math
from collections import Counter
from itertools import islice, product
from random import Random

import nltk
import pytest

from gf2regulus.compilation.automata import automaton
from gf2regulus.compilation.pipeline import Passes, run_passes
from gf2regulus.evaluation.comparison.counting import ParseCounter
from gf2regulus.evaluation.comparison.sampling import random_sentences
from gf2regulus.grammars.cfg import Cfg, Nonterminal, Production
from gf2regulus.support.errors import LimitError

STRINGS = [words for length in range(5) for words in product("ab", repeat=length)]


def cfg(text):
    """`S -> a S | ; A -> b`, where a category has a capital."""
    productions = []
    for rule in text.split(";"):
        lhs, bodies = rule.split("->")
        for body in bodies.split("|"):
            rhs = tuple(Nonterminal(s) if s[0].isupper() else s for s in body.split())
            productions.append(Production(lhs.strip(), rhs))
    return Cfg(productions[0].lhs, tuple(productions))


def random_grammar(seed):
    random = Random(seed)

    def body():
        return " ".join(random.choices("SABaab", k=random.choice([0, 1, 1, 2, 2, 2, 3, 3])))

    return cfg(";".join(f"{c} -> " + "|".join(sorted({body(), body(), random.choice("ab")})) for c in "SAB"))


def nltk_count(grammar, words):
    def symbol(s):
        return nltk.Nonterminal(s.name) if isinstance(s, Nonterminal) else s

    rules = [nltk.Production(nltk.Nonterminal(p.lhs), list(map(symbol, p.rhs))) for p in grammar.productions]
    if not set(words) <= set(grammar.words()):
        return 0
    parser = nltk.BottomUpChartParser(nltk.CFG(nltk.Nonterminal(grammar.start), rules))
    return len(list(parser.parse(list(words))))


def test_counts_agree_with_nltk():
    seen = Counter()
    for seed in range(60):
        grammar = random_grammar(seed)
        counter = ParseCounter(grammar)
        for words in STRINGS:
            count = counter.count(words)
            seen[count if count == math.inf else min(count, 2)] += 1
            if count < 2000:
                assert count == nltk_count(grammar, words), (seed, words)
    assert min(seen[0], seen[1], seen[2]) > 100
    assert seen[math.inf]


@pytest.mark.parametrize(
    ("grammar", "sentence", "count"),
    [
        ("S -> S S | a", "a " * 40, math.comb(78, 39) // 40),
        ("S -> a | a", "a", 2),
        ("S -> A A a; A -> B | ; B -> ", "a", 4),
        ("S -> S | a", "a", math.inf),
        ("S -> A S | a; A -> | b", "b a", math.inf),
        ("S -> a | b A; A -> B | c; B -> A", "a", 1),
        ("S -> a | b A; A -> B | c; B -> A", "b c", math.inf),
        ("S -> a | b A; A -> B | c; B -> A", "b", 0),
        ("S -> a", "unknown", 0),
        ("S -> S a | a", "a " * 1500, 1),
    ],
    ids=lambda value: str(value)[:30],
)
def test_count(grammar, sentence, count):
    assert ParseCounter(cfg(grammar)).count(sentence.split()) == count


def test_a_word_may_be_in_parts_but_parts_do_not_cross_words():
    counter = ParseCounter(cfg("S -> twenty one | 4 2 | into"))
    assert counter.count(["42"]) == 0
    assert counter.count_in_parts(["42"]) == counter.count_in_parts(["twenty-one"]) == 1
    assert counter.count_in_parts(["in", "to"]) == 0


def test_samples_are_the_grammars_short_sentences():
    for seed in range(30):
        grammar = random_grammar(seed)
        counter = ParseCounter(grammar)
        short = {words for words in STRINGS if 0 < len(words) <= 2 and counter.count(words)}
        assert set(islice(random_sentences(grammar, 2, seed), 300)) == short
        assert all(map(counter.count, islice(random_sentences(grammar, 7, seed), 10)))


def test_samples_do_not_depend_on_the_shape_of_the_rules():
    drawn = Counter(islice(random_sentences(cfg("S -> a a | b B; B -> a | b | c"), 5, 1), 2000))
    assert len(drawn) == 4
    assert all(420 < count < 580 for count in drawn.values())


def test_a_grammar_without_short_sentences_has_no_samples():
    assert list(random_sentences(cfg("S -> a a a | "), 2, 0)) == []


def follows(machine, words):
    state = 0
    for word in words:
        if (state := machine.arcs[state].get(word)) is None:
            return False
    return state in machine.finals


def test_the_automaton_has_the_language_of_the_regular_grammar():
    for seed in range(60):
        grammar, _ = run_passes(random_grammar(seed), Passes(regular=True, left_recursion="moore"))
        machine, counter = automaton.minimal_automaton(grammar), ParseCounter(grammar)
        assert [follows(machine, w) for w in STRINGS] == [bool(counter.count(w)) for w in STRINGS], seed


def test_the_automaton_is_minimal():
    machine = automaton.minimal_automaton(cfg("S -> a A | b B | c B; A -> x A | y; B -> x x B | x y | y"))
    assert machine == automaton.Automaton(({"a": 1, "b": 1, "c": 1}, {"x": 1, "y": 2}, {}), (2,))


def test_the_automaton_depends_on_the_language_alone():
    one = cfg("S -> d A | b B | a A; A -> y A | x; B -> z")
    other = cfg("S -> b z | a x | C y D | d x; C -> a | d; D -> x | y D")
    assert automaton.minimal_automaton(one) == automaton.minimal_automaton(other)


def test_the_automaton_has_a_limit(monkeypatch):
    monkeypatch.setattr(automaton, "MAX_ARCS", 50)
    with pytest.raises(LimitError, match="more than 50 arcs"):
        automaton.minimal_automaton(cfg("S -> a S | b S | a A A A A A A; A -> a | b"))
