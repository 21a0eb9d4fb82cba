"""Weights from a corpus, and grammars that are specialised to one."""

import json
import re
from collections import Counter
from itertools import product
from math import exp

import pytest

import consumers
import gf2regulus
from cfgs import cfg, random_cfg, sentences
from common import ROOT
from gf2regulus import InputError
from gf2regulus.cli.main import main
from gf2regulus.compilation.automata.automaton import END, minimal_automaton
from gf2regulus.compilation.formats.catalogue import FORMATS
from gf2regulus.compilation.formats.heading import heading_of
from gf2regulus.compilation.pipeline import run_passes
from gf2regulus.compilation.policy import (
    passes_for,
    read_corpus,
    weigh_arcs,
    weigh_productions,
    write_file,
)

WEIGHTED = [to for to, format_ in FORMATS.items() if format_.takes_weights]
STRINGS = [" ".join(words) for length in range(5) for words in product("ab", repeat=length)]

PETS = """
feature_value_space(numbers, [[sg, pl]]).
feature(num, numbers).
category('.MAIN', [gsem]). category(np, [num]). category(n, [num]). category(v, [num]). category(a, []).
top_level_category('.MAIN').
'.MAIN':[gsem=[said=statement]] --> np:[num=N], v:[num=N].
'.MAIN':[gsem=[said=order]] --> feed, np:[].
np:[num=N] --> the, n:[num=N].
np:[num=N] --> the, a:[], n:[num=N].
n:[num=sg] --> cat. n:[num=pl] --> cats. n:[num=sg] --> dog.
v:[num=sg] --> sleeps. v:[num=pl] --> sleep.
a:[] --> old.
"""

SHOP = {
    "Shop": """abstract Shop = { flags startcat = S ; cat S ; N ; A ; Shape ;
        fun Buy, Sell : N -> S ; Count : Int -> N -> S ; Such : A -> N -> N ; Tea, Rice : N ; Old : A ;
          Ask : Shape -> S ; Short : Shape ; Longer : Shape -> Shape ; }""",
    "ShopEng": """concrete ShopEng of Shop = { param Length = Brief | Long ; lincat Shape = {l : Length} ;
        lin Buy n = {s = "Buy" ++ n.s ++ "!"} ; Sell n = {s = "sell" ++ n.s} ; Count i n = {s = i.s ++ n.s} ;
          Such a n = {s = a.s ++ n.s} ; Tea = {s = "tea"} ; Rice = {s = "rice"} ; Old = {s = "old"} ;
          Ask x = {s = case x.l of {Brief => "what" ; Long => "what now"}} ;
          Short = {l = Brief} ; Longer _ = {l = Long} ; }""",
}


@pytest.fixture(scope="module")
def pets(tmp_path_factory):
    file = tmp_path_factory.mktemp("pets") / "pets.regulus"
    file.write_text(PETS)
    return gf2regulus.load(file)


@pytest.fixture(scope="module")
def shop(tmp_path_factory):
    folder = tmp_path_factory.mktemp("shop")
    for name, text in SHOP.items():
        (folder / f"{name}.gf").write_text(text)
    return gf2regulus.load(folder / "ShopEng.gf")


def corpus(*lines):
    return read_corpus(lines, pytest.fail)


def test_productions_are_smoothed_by_witten_and_bell():
    # 4 sentences in 2 ways leave 2/6, which is spread as 4 : 2 : 1.
    weighted = weigh_productions(cfg("S -> a | b | c"), corpus("a", "a", "A.", "b", "d"), {})
    assert weighted.result.weights == pytest.approx([(3 + 8 / 7) / 6, (1 + 4 / 7) / 6, 2 / 7 / 6])
    assert (weighted.sentences, weighted.unparsed) == (4, ("d",))


def test_a_word_that_is_common_in_one_place_is_likely_in_another():
    grammar, lines = cfg("S -> x A | y B; A -> a | b; B -> a | b | c"), corpus("x b", "x b")
    *_, a, b, c = weigh_productions(grammar, lines, {}).result.weights
    assert b > a == c
    automaton = minimal_automaton(grammar)
    ways = weigh_arcs(automaton, lines, {}).result[automaton.arcs[0]["y"]]
    assert ways["b"] > ways["a"] == ways["c"]


def test_arcs_may_have_other_names_than_their_words():
    automaton = minimal_automaton(cfg("S -> w0 | w0 w1"))
    weights = weigh_arcs(automaton, corpus("go on"), {}, {"go": "w0", "on": "w1"}).result
    assert weights[1]["w1"] > weights[1][END] > 0


def test_a_corpus_may_have_a_token_or_its_spoken_form():
    weighted = weigh_productions(cfg("S -> per cent | b"), corpus("%", "per cent"), {"%": ("per", "cent")})
    assert (weighted.sentences, weighted.unparsed) == (2, ())


@pytest.mark.parametrize("to", WEIGHTED)
def test_weights_leave_the_language_as_it_is(to):
    for seed in range(8):
        grammar, _ = run_passes(random_cfg(seed), passes_for(to, is_gf=False))
        expected = sentences(grammar, 4)
        if lines := sorted(expected - {""})[:3]:
            weighted = write_file(grammar, to, heading_of("Test", None), corpus(*lines), {})
            assert weighted.learnt_from == len(lines)
            assert set(filter(consumers.load(to, weighted.text), STRINGS)) == expected, weighted.text


@pytest.mark.parametrize(
    "to, pattern",
    [
        ("gsl", r"\bb\)?~([\d.]+)"),
        ("jsgf", r"/([\d.]+)/ b"),
        ("pocketsphinx", r"/([\d.]+)/ b"),
        ("srgs-abnf", r"/([\d.]+)/ b"),
        ("srgs-xml", r'<item weight="([\d.]+)">b'),
        ("nltk", r'"b" \[([\d.]+)\]'),
        ("json", r'"b"}\], "weight": ([\d.]+)'),
    ],
)
def test_a_small_weight_has_no_exponent_but_in_json(to, pattern):
    times = 5 if to == "json" else 2000
    text = write_file(cfg("S -> a | b"), to, heading_of("T", None), corpus(*["a"] * times), {}).text
    assert float(re.search(pattern, text)[1]) == pytest.approx(1 / (times + 2) / (times + 1), rel=1e-5)


def test_the_weights_of_each_category_sum_to_one(shop):
    result = gf2regulus.compile(shop, "json", corpus=["Buy old tea!", "buy tea", "23 rice", "2 3 rice"])
    totals = Counter()
    for rule in json.loads(result.text)["rules"]:
        assert rule["weight"] > 0
        totals[rule["lhs"]] += rule["weight"]
    assert list(totals.values()) == pytest.approx([1] * len(totals))
    assert (result.learnt_from, result.unparsed) == (4, ())


def test_an_acceptor_is_a_distribution_that_favours_the_corpus(pets):
    cost = consumers.read_openfst(gf2regulus.compile(pets, "openfst", corpus=["feed the dog"] * 2).text)
    everything = [made.sentence for made in gf2regulus.generate(pets, exhaustive=True, depth=5)]
    assert sum(exp(-cost(sentence)) for sentence in everything) == pytest.approx(1, abs=1e-4)
    assert min(everything, key=cost) == "feed the dog"


@pytest.mark.parametrize("to", ["gsl", "srgs-xml", "srgs-abnf"])
def test_tags_and_weights_go_together(pets, to):
    text = gf2regulus.compile(pets, to, tags=True, corpus=["feed the dog"]).text
    assert "0." in text and json.loads(consumers.read(to, text).json("feed the cat")) == {"said": "order"}


@pytest.mark.parametrize("to", ["gbnf", "lark"])
def test_a_format_without_weights_says_so(pets, to):
    result = gf2regulus.compile(pets, to, corpus=["feed the dog"])
    assert result.text == gf2regulus.compile(pets, to).text
    assert result.warnings == (f"{to} has no weights, so the corpus changes nothing without --specialise",)


def test_a_regulus_grammar_keeps_the_used_rules_and_their_whole_lexicon(pets):
    result = gf2regulus.compile(pets, "json", corpus=["the cat sleeps", "the dog sleeps"], specialise=True)
    tried = ["the cats sleep", "the cats sleeps", "the old cat sleeps", "feed the cat"]
    assert list(filter(consumers.load_json(result.text), tried)) == ["the cats sleep"]
    assert "2 of 4 constructions and 5 of 6 lexical entries are kept; 2 of the 2 " in result.notices[0]


def test_a_gf_grammar_keeps_the_used_functions_and_their_whole_lexicon(shop):
    result = gf2regulus.compile(shop, "json", corpus=["Buy tea!", "7 tea", "steal tea"], specialise=True)
    tried = ["buy rice", "4 rice", "sell tea", "buy old tea", "what"]
    assert list(filter(consumers.load_json(result.text), tried)) == ["buy rice", "4 rice"]
    assert "2 of 6 constructions and 2 of 4 lexical entries are kept; 0 of the 2 " in result.notices[0]
    assert result.unparsed == ("steal tea",)
    assert "the corpus:3: no parse, so nothing is learnt from: steal tea" in result.warnings


def test_an_argument_without_words_keeps_what_the_sentence_needs_of_it(shop):
    result = gf2regulus.compile(shop, "json", corpus=["what now"], specialise=True)
    assert consumers.load_json(result.text)("what now")


@pytest.mark.parametrize("specialise", [False, True])
@pytest.mark.parametrize("to", ["jsgf", "openfst"])
def test_a_corpus_that_teaches_nothing_is_an_error(pets, to, specialise, tmp_path):
    file = tmp_path / "said.txt"
    for text, cause in (
        (" \n\n", "said.txt: has no sentence"),
        ("\nthe cats\n", "said.txt:2: no sentence has"),
    ):
        file.write_text(text)
        with pytest.raises(InputError, match=cause):
            gf2regulus.compile(pets, to, corpus=file, specialise=specialise)


def test_specialising_needs_a_corpus(pets):
    with pytest.raises(InputError, match="--corpus"):
        gf2regulus.compile(pets, "jsgf", specialise=True)


def test_a_sentence_past_the_parsers_limit_is_named_and_the_others_count(pets):
    result = gf2regulus.compile(pets, "jsgf", corpus=["the " * 300, "feed the dog"])
    assert result.learnt_from == 1 and "longer than the limit" in result.warnings[0]


def test_the_command_reports_what_it_learnt_and_spares_the_corpus(tmp_path, capfd):
    said = tmp_path / "said.txt"
    said.write_text("switch on the light\nmake tea\n")
    command = ["compile", str(ROOT / "examples/home/HomeEng.gf"), "--to", "jsgf", "--corpus", str(said)]
    assert main([*command, "--specialise"]) == 0
    report = capfd.readouterr().err
    assert "said.txt:2: no parse" in report and "notice: specialised" in report and "from 1 of its" in report
    assert main([*command, "-o", str(said)]) == 2 and "make tea" in said.read_text()


def test_pocketsphinx_reads_the_weights(tmp_path):
    sphinx = pytest.importorskip("pocketsphinx")
    text = write_file(cfg("S -> a | b S"), "pocketsphinx", heading_of("T", None), corpus("a", "b a"), {}).text
    (tmp_path / "g.gram").write_text(text)
    grammar = sphinx.Jsgf(str(tmp_path / "g.gram"))
    automaton = grammar.build_fsg(grammar.get_rule("t_grammar.main"), sphinx.LogMath(), 1.0)
    automaton.writefile(str(tmp_path / "g.fsg"))
    arcs = re.findall(r"TRANSITION \d+ \d+ (\S+) (\w)", (tmp_path / "g.fsg").read_text())
    assert {word: float(weight) for weight, word in arcs} == pytest.approx({"a": 0.64, "b": 0.36}, abs=1e-3)
