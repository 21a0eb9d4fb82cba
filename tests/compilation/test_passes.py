"""Each pass keeps the language and the meanings, or only widens the language and says so."""

import pytest

from cfgs import begins_with_itself, cfg, derived, language, random_cfg, readings, sentences
from gf2regulus import InputError, LimitError
from gf2regulus.compilation.automata import sharing
from gf2regulus.compilation.automata.unfolding import make_unfoldable
from gf2regulus.compilation.transforms import building
from gf2regulus.compilation.transforms.compactor import compact
from gf2regulus.compilation.transforms.cycles import remove_cycles
from gf2regulus.compilation.transforms.empty import remove_empty
from gf2regulus.compilation.transforms.immediate import detect_immediate_recursion
from gf2regulus.compilation.transforms.leftcorner import left_corner_transform
from gf2regulus.compilation.transforms.paull import paull
from gf2regulus.compilation.transforms.recursion import left_recursive, self_embedding
from gf2regulus.compilation.transforms.regular import approximate
from gf2regulus.compilation.transforms.useless import remove_useless
from gf2regulus.grammars.cfg import Cfg, Nonterminal, Production
from gf2regulus.grammars.regulus import UNKNOWN, SemVariable
from gf2regulus.support.graphs import components

SEEDS = range(150)
LONGEST = 4


def clean(grammar):
    return remove_cycles(remove_empty(grammar))


EXACT = {
    "compactor": compact,
    "empty": remove_empty,
    "cycles": remove_cycles,
    "paull": lambda grammar: paull(compact(clean(grammar)), 400),
    "moore": lambda grammar: left_corner_transform(clean(grammar)),
    "all": lambda grammar: compact(clean(left_corner_transform(compact(clean(grammar))))),
}


def results(name, meant=False):
    """Random grammars, each with what the pass makes of it. Paull's algorithm explodes on a few."""
    found = []
    for seed in SEEDS:
        grammar = random_cfg(seed, meant=meant)
        try:
            found.append((grammar, EXACT[name](grammar)))
        except LimitError:
            assert name == "paull"
    assert len(found) > 0.8 * len(SEEDS)
    return found


@pytest.mark.parametrize("name", EXACT)
def test_the_language_is_kept(name):
    for grammar, result in results(name):
        assert language(result, LONGEST) == language(grammar, LONGEST), grammar
        assert not result.notices
        assert remove_useless(result) == result


@pytest.mark.parametrize("name", EXACT)
def test_each_meaning_is_a_derivation_of_its_sentence(name):
    for grammar, result in results(name, meant=True):
        found = readings(result, 3)
        assert set(found) == language(grammar, 3)
        for sentence, meaning in found.items():
            assert derived(grammar, meaning) == sentence


@pytest.mark.parametrize("name", ["paull", "moore", "all"])
def test_no_left_recursion_is_left(name):
    pairs = results(name)[:60]
    assert sum(begins_with_itself(grammar) for grammar, _ in pairs) > 20
    for grammar, result in pairs:
        assert bool(left_recursive(grammar)) == begins_with_itself(grammar)
        assert not begins_with_itself(result)


@pytest.mark.parametrize("meant", [False, True])
def test_a_large_grammar_loses_its_empty_rules_alike(meant, monkeypatch):
    monkeypatch.setattr(building, "_LARGE", 0)
    for grammar, result in results("empty", meant):
        found = readings(result, 3)
        assert set(found) == language(grammar, 3)
        assert all(production.rhs or production.lhs == result.start for production in result.productions)
        assert not meant or all(derived(grammar, meaning) == sentence for sentence, meaning in found.items())


def test_alternatives_that_many_categories_have_are_pooled_with_their_meanings():
    rules = [Production("S", (f"s{n}", Nonterminal(f"A{n}", 0)), (n, SemVariable(0))) for n in range(9)]
    rules += [Production(f"A{n}", (f"w{m}",), m) for n in range(9) for m in (*range(9), 10 + n)]
    grammar = Cfg("S", tuple(rules))
    result = grammar.having(building.pooled(grammar, building.Names(grammar)))
    assert len(result.productions) == 36 and readings(result, 2) == readings(grammar, 2)


def test_rules_that_end_alike_share_their_chain():
    rules = " | ".join(f"w{n} A A A A A A" for n in range(50))
    assert len(remove_empty(cfg(f"S -> {rules}; A -> a |")).by_category()) == 4


def test_a_daughter_that_is_always_empty_needs_no_chain():
    assert remove_empty(cfg("S -> E a E E b E E; E -> F F; F -> ")) == cfg("S -> a b")


def test_only_the_start_stays_empty():
    for _, result in results("empty"):
        empty = [production.lhs for production in result.productions if not production.rhs]
        assert empty in ([], [result.start])
        assert not empty or all(result.start not in p.daughters for p in result.productions)


def test_many_nullable_daughters_do_not_explode():
    body = " ".join(f"A{n}" for n in range(60))
    grammar = cfg(f"S -> {body}; " + "; ".join(f"A{n} -> w{n} |" for n in range(60)))
    result = remove_empty(grammar)
    assert len(result.productions) < 400
    assert {"", "w0", "w59"} <= sentences(result, 1)


def test_trees_that_are_all_empty_keep_what_they_share():
    top = Production("S", ("go", Nonterminal("P", 0)), ("Go", SemVariable(0)))
    grammar = Cfg("S", (top, Production("P", (), ("Part", ("In",))), Production("P", (), ("Part", ("Out",)))))
    assert readings(remove_empty(grammar, trees=True), 1) == {("go",): ("Go", ("Part", UNKNOWN))}


def test_the_compactor_applies_its_three_steps_until_none_applies():
    grammar = cfg("S -> A x | B x | C y; A -> a A | D; B -> a B | b; C -> E; E -> A; D -> b")
    assert compact(grammar) == cfg("S -> A x | A y; A -> a A | b")


def test_a_compact_grammar_stays_as_it_is():
    for _, result in results("compactor"):
        assert compact(result) == result


def test_a_chain_of_ten_thousand_categories_needs_no_stack():
    rules = "; ".join(f"A{n} -> A{n + 1} x | A{n + 1}" for n in range(10_000))
    grammar = cfg(f"{rules}; A10000 -> y | A0 z")
    assert not left_recursive(compact(left_corner_transform(clean(grammar))))


def test_footnote_5_retains_categories_that_are_used_inside_the_recursion():
    grammar = cfg("S -> T; T -> x A; A -> B a | a; B -> C b B | b; C -> A c C | c")
    assert language(left_corner_transform(grammar), 8) == language(grammar, 8)


def test_paull_explodes_where_moore_does_not():
    rules = "; ".join(
        f"A{n} -> A{(n - 1) % 20} a | A{(n - 1) % 20} b | A{(n + 1) % 20} c | x" for n in range(20)
    )
    with pytest.raises(LimitError, match="Paull.*10,000 rules.*moore"):
        paull(cfg(rules), 10_000)
    assert len(left_corner_transform(cfg(rules), 10_000).productions) < 200


@pytest.mark.parametrize(
    "widen",
    [
        lambda grammar: detect_immediate_recursion(grammar, left=True),
        lambda grammar: detect_immediate_recursion(grammar, left=False),
        lambda grammar: approximate(clean(grammar)),
    ],
    ids=["left", "right", "regular"],
)
def test_an_approximation_only_adds_sentences_and_then_says_so(widen):
    widened = 0
    for seed in range(500):
        grammar = random_cfg(seed, terminals="aab")
        result = widen(grammar)
        if result is not grammar:
            before, after = language(grammar, LONGEST), language(result, LONGEST)
            assert before <= after, grammar
            assert result.notices or before == after, grammar
            widened += before != after
    assert widened > 1


def test_immediate_recursion_in_the_papers_example():
    rest = "NP -> NP PP | n; PP -> p n; V -> v"
    result = detect_immediate_recursion(cfg(f"VP -> V NP PP; {rest}"), left=True)
    assert result.productions == cfg(f"VP -> V NP; {rest}").productions
    result = detect_immediate_recursion(cfg("S -> big N; N -> big N | dog"), left=False)
    assert result.productions == cfg("S -> N; N -> big N | dog").productions


def test_a_follower_is_inherited_only_from_every_production():
    rest = "NP -> NP PP | n; PP -> p"
    assert detect_immediate_recursion(cfg(f"S -> VP PP; VP -> v NP; {rest}"), left=True).notices
    grammar = cfg(f"S -> VP PP; VP -> v NP | v; {rest}")
    assert detect_immediate_recursion(grammar, left=True) == grammar


def test_the_regular_approximation_leaves_no_self_embedding():
    for seed in SEEDS:
        assert not self_embedding(approximate(clean(random_cfg(seed))))
    result = approximate(cfg("S -> a S b | c"))
    assert sentences(result, 2) == {"c", "a c", "c b"}
    assert "may add sentences" in result.notices[0]


@pytest.mark.parametrize("text", ["S -> a S | b", "S -> S a | b", "S -> S and S | very S | S too | good"])
def test_a_regular_grammar_gets_no_notice(text):
    result = approximate(cfg(text))
    assert not result.notices
    assert language(result, 5) == language(cfg(text), 5)


def unfolded(grammar):
    """The words that PocketSphinx makes of a grammar whose only recursion is a category's own."""
    sizes, productions = {}, grammar.by_category()
    for (category,) in components(grammar.graph()):
        symbols = [symbol for production in productions[category] for symbol in production.rhs]
        sizes[category] = sum(1 if type(s) is str else sizes.get(s.name, 0) for s in symbols)
    return sizes[grammar.start]


def test_sharing_keeps_the_language_or_says_that_it_widens_it(monkeypatch):
    monkeypatch.setattr(sharing, "_LIGHTEST_OPENED", 0)
    widened = 0
    for seed in SEEDS:
        grammar = compact(clean(left_corner_transform(clean(approximate(clean(random_cfg(seed)))))))
        result = make_unfoldable(grammar, 30)
        assert unfolded(result) <= 30
        before, after = language(grammar, LONGEST), language(result, LONGEST)
        assert before <= after if result.notices != grammar.notices else before == after
        widened += result.notices != grammar.notices
    assert 0 < widened < 60


def test_a_heavy_phrase_is_shared_across_rules():
    nouns = " | ".join(f"n{n}" for n in range(100))
    grammar = cfg(f"S -> A now | B then | C; A -> N x | y; B -> N z | y; C -> N | v; N -> {nouns}")
    result = make_unfoldable(grammar)
    assert unfolded(grammar) > 300 and unfolded(result) < 120
    assert language(result, 3) == language(grammar, 3)


def test_tangled_loops_are_merged_with_a_notice():
    rules = (f"A{n} -> end{n} | " + " | ".join(f"w{n}{m} A{m}" for m in range(14)) for n in range(14))
    grammar = cfg("; ".join(rules))
    result = make_unfoldable(grammar, 5000)
    assert unfolded(result) <= 5000 and "categories were merged" in result.notices[0]
    assert language(grammar, 2) < language(result, 2)


def test_a_pass_that_would_lose_meanings_refuses_them():
    inner = Nonterminal("S", 0)
    rules = [("a", inner, "b"), (inner, "b"), ("c",)]
    grammar = Cfg("S", tuple(Production("S", rhs, "m") for rhs in rules))
    with pytest.raises(InputError, match="tags cannot be kept: the regular"):
        approximate(grammar)
    with pytest.raises(InputError, match="tags cannot be kept: immediate"):
        detect_immediate_recursion(grammar, left=True)


def test_an_empty_meaning_that_doubles_at_each_level_is_a_limit():
    both = (SemVariable(0), SemVariable(1))
    rules = [
        Production(f"A{n}", (Nonterminal(f"A{n + 1}", 0), Nonterminal(f"A{n + 1}", 1)), both)
        for n in range(40)
    ]
    with pytest.raises(LimitError, match="meaning of more than"):
        remove_empty(Cfg("A0", (*rules, Production("A40", (), "x"))))
