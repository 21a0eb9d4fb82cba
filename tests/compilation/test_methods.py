"""The three methods on the paper's example, and what `to_cfg` does around them."""

import re
from collections import defaultdict
from dataclasses import replace

import pytest

from cfgs import language, sentences
from common import EXAMPLES, public
from gf2regulus.compilation import methods
from gf2regulus.compilation.methods import METHODS, to_cfg
from gf2regulus.compilation.transforms.cycles import remove_cycles
from gf2regulus.compilation.transforms.empty import remove_empty
from gf2regulus.grammars.cfg import Nonterminal, Production
from gf2regulus.grammars.core import Mark
from gf2regulus.grammars.regulus import AnyWord, Phrase, Pre, Rule, SemVariable
from gf2regulus.readers.regulus import read_grammar
from gf2regulus.support.errors import InputError, LimitError

DEER = read_grammar(str(EXAMPLES / "deer.regulus"), print)[0]
AGREEING = {"the dog walks", "the dogs walk", "the deer walks", "the deer walk", "the deer walked"}
CLASHING = {"the dog walk", "the dogs walks", "a dogs walk"}


@pytest.fixture
def grammar(tmp_path):
    """Rules for the categories s, a, b and c, of which the last three have the features f0, f1 and so on."""

    def grammar(rules, features=3, values="x, y, z"):
        names = [f"f{number}" for number in range(features)]
        (tmp_path / "g.regulus").write_text(
            f"feature_value_space(v, [[{values}]]). category(s, []). top_level_category(s). "
            + "".join(f"feature({name}, v). " for name in names)
            + "".join(f"category({category}, [{', '.join(names)}]). " for category in "abc")
            + rules
        )
        return read_grammar(str(tmp_path / "g.regulus"), print)[0]

    return grammar


def counter(cfg):
    """A function that counts a sentence's parses. The grammar has no cycles or empty productions."""
    by_first = defaultdict(list)
    for lhs, rhs, _ in cfg.productions:
        by_first[rhs[0]].append((lhs, rhs[1:]))

    def count(sentence):
        waiting = [defaultdict(list)]  # by position and next symbol: start, mother, rest, ways
        for end, word in enumerate(sentence.split(), 1):
            waiting.append(defaultdict(list))
            found = [[] for _ in range(end - 1)] + [[(word, 1)]]
            for middle in reversed(range(end)):
                for symbol, ways in found[middle]:
                    begun = [(middle, lhs, rest, 1) for lhs, rest in by_first[symbol]]
                    for start, lhs, rest, before in begun + waiting[middle][symbol]:
                        if rest:
                            waiting[end][rest[0]].append((start, lhs, rest[1:], before * ways))
                        else:
                            found[start].append((Nonterminal(lhs), before * ways))
        return sum(ways for symbol, ways in found[0] if symbol == Nonterminal(cfg.start))

    return count


@pytest.mark.parametrize("method", ["mg", "hybrid"])
def test_the_deer_does_not_cost_agreement(method):
    result = to_cfg(DEER, method)
    assert sentences(result, 3) >= AGREEING and not sentences(result, 3) & CLASHING
    assert result.notices == ()


def test_kk_loses_agreement_to_the_deer():
    result = to_cfg(DEER, "kk")
    assert sentences(result, 3) >= AGREEING | CLASHING
    assert "may accept more" in result.notices[0]


def test_kk_keeps_agreement_without_the_deer():
    specific = replace(DEER, rules=tuple(r for r in DEER.rules if r.body not in [("deer",), ("walked",)]))
    assert not sentences(to_cfg(specific, "kk"), 3) & {"the dog walk", "the dogs walks"}


def test_kk_gives_a_rule_the_mother_that_subsumes_its_own(grammar):
    """Footnote 3: a:[f0=x] is not in the fixed point, yet its rule must not be lost."""
    result = to_cfg(grammar("s:[] --> a:[f0=y]. a:[f0=x] --> special. a:[] --> general."), "kk")
    assert sentences(result, 1) == {"special", "general"}


def test_mg_has_a_nonterminal_for_all_and_one_for_any():
    found = to_cfg(DEER, "mg").by_category()
    assert [p.daughters for p in found["s"]] == [["np_sg", "vp_sg"], ["np_pl", "vp_pl"], ["np", "vp"]]
    assert [p.rhs for p in found["n"]] == [("deer",)]
    (anything,) = {p.daughters[1] for name in ("vp_sg", "vp_pl") for p in found[name] if p.daughters[1:]}
    assert len(found[anything]) == 4


@pytest.mark.parametrize("method", METHODS)
def test_an_ignored_feature_restricts_nothing(method):
    result = to_cfg(DEER, method, ignore_features=["num"])
    assert sentences(result, 3) >= CLASHING
    assert result.notices[0].endswith("more sentences: num")


def test_unknown_names_are_refused():
    with pytest.raises(InputError, match="deer has no feature nun to ignore; it has num"):
        to_cfg(DEER, "mg", ignore_features=["nun"])
    with pytest.raises(InputError, match="the methods are kk, mg, hybrid"):
        to_cfg(DEER, "gf")


@pytest.mark.parametrize("method", METHODS)
def test_several_tops_become_one_root(method):
    result = to_cfg(replace(DEER, tops=("n", "iv")), method, semantics=True)
    assert sentences(result, 2) == {"dog", "dogs", "deer", "walk", "walks", "walked"}
    assert {p.sem for p in result.by_category()[result.start]} == {SemVariable(0)}


@pytest.mark.parametrize("method", METHODS)
def test_other_symbols_pass_through(method):
    body = (Mark.CAPIT, Pre(("a",), ((("e",), ("an",)),)), AnyWord())
    result = to_cfg(replace(DEER, rules=(Rule(Phrase(".MAIN"), body, "sem"),)), method)
    assert result.productions == (Production(".MAIN", body),)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("rules", ["", "s:[] --> a:[f0=x]. a:[f0=y] --> w.", "s:[] --> s:[]."])
def test_an_empty_language_has_no_productions(grammar, method, rules):
    assert to_cfg(grammar(rules), method).productions == ()


@pytest.mark.parametrize("method", ["kk", "mg"])
def test_the_published_methods_leave_no_empty_rules(grammar, method):
    result = to_cfg(grammar("s:[] --> a:[f0=x], w. a:[f0=x] --> []. a:[f0=x] --> v."), method)
    assert sentences(result, 2) == {"w", "v w"} and all(p.rhs for p in result.productions)


def test_the_hybrid_keeps_together_the_values_that_no_rule_tells_apart(grammar):
    rules = r"""
        s:[] --> a:[f0=X], b:[f0=X].
        a:[f0=1] --> one.  a:[f0=2] --> two.  a:[f0=3] --> three.  a:[f0=4] --> four.
        b:[f0=1] --> is.  b:[f0=(\ 1)] --> are.
    """
    found = to_cfg(grammar(rules, values="1, 2, 3, 4"), "hybrid").by_category()
    assert [p.daughters for p in found["s"]] == [["a_1", "b_1"], ["a_not_1", "b_not_1"]]


def test_the_hybrid_derives_a_vague_phrase_once(grammar):
    rules = "s:[] --> a:[f0=X], b:[f0=X]. a:[] --> the. a:[f0=x] --> a. b:[] --> deer. b:[f0=y] --> dogs."
    count = counter(to_cfg(grammar(rules), "hybrid"))
    assert [count(sentence) for sentence in ("the deer", "a deer", "the dogs", "a dogs")] == [1, 1, 1, 0]


def test_the_hybrid_writes_a_list_of_words_once(grammar):
    rules = "".join(f"s:[] --> {v}, a:[f0={v}]. a:[f0={v}] --> only_{v}. " for v in "xyz")
    result = to_cfg(grammar(rules + "a:[] --> p ; q ; r ; t."), "hybrid")
    assert sum(production.rhs == ("p",) for production in result.productions) == 1
    assert len(sentences(result, 2)) == 15


def test_the_hybrid_adds_independent_variables(grammar):
    pairs = ", ".join(f"a:[f0=X{n}], b:[f0=X{n}]" for n in range(12))
    words = "".join(f"a:[f0={v}] --> a{v}. b:[f0={v}] --> b{v}. " for v in "xyz")
    assert len(to_cfg(grammar(f"s:[] --> {pairs}. {words}"), "hybrid").productions) < 50


def exploding(grammar, features):
    """Two daughters agree in features that are all independent of each other."""
    names = [f"f{number}" for number in range(features)]
    shared = ", ".join(f"{name}={name.upper()}" for name in names)
    words = "".join(f"c:[f0={value}] --> {value}. " for value in "xy")
    row = ", ".join(f"c:[f0={name.upper()}]" for name in names)
    return grammar(f"s:[] --> a:[{shared}], a:[{shared}]. a:[{shared}] --> {row}. {words}", features, "x, y")


@pytest.mark.parametrize("method", METHODS)
def test_an_explosion_stops_and_names_features(grammar, monkeypatch, method):
    monkeypatch.setattr(methods, "_LEAST_ROOM", 0)
    with pytest.raises(LimitError, match=r"limit of 100 rules.*--ignore-feature f\d+"):
        to_cfg(exploding(grammar, 40), method, max_rules=100)


@pytest.mark.parametrize("method", METHODS)
def test_max_rules_counts_the_result(method):
    size = len(to_cfg(DEER, method).productions)
    assert len(to_cfg(DEER, method, max_rules=size).productions) == size
    with pytest.raises(LimitError, match="--ignore-feature num"):
        to_cfg(DEER, method, max_rules=size - 1)


def test_a_table_that_forgets_features_costs_the_hybrid_no_precision(grammar):
    """These 1,100 structures of even parity cannot be merged, and are more than the table holds."""
    rows = [f"{number:012b}" for number in range(4096) if number.bit_count() % 2 == 0][:1100]
    asked = [*rows[::100], "000000000001"]

    def pairs(row):
        return ", ".join(f"f{place}={bit}" for place, bit in enumerate(row))

    shared = pairs([f"X{place}" for place in range(12)])
    words = "".join(
        f"{c}:[{pairs(row)}] --> {c}{row}. " for c, own in (("a", rows), ("b", asked)) for row in own
    )
    result = to_cfg(grammar(f"s:[] --> a:[{shared}], b:[{shared}]. {words}", 12, "0, 1"), "hybrid")
    assert language(result, 2) == {(f"a{row}", f"b{row}") for row in rows[::100]}


@pytest.mark.parametrize("method", METHODS)
def test_both_engines_give_the_same_result(monkeypatch, method):
    expected = to_cfg(DEER, method, semantics=True)
    monkeypatch.setenv("GF2REGULUS_ENGINE", "swipl")
    assert to_cfg(DEER, method, semantics=True) == expected


@pytest.mark.parametrize("method", ["mg", "hybrid"])
def test_the_psa_grammar_keeps_its_608_sentences(method):
    folder = public("nlu/ext/regulus/doc/ACL2003/Experiments")
    source = read_grammar(str(folder / "RegulusForIteration/psa_iteration.regulus"), print)[0]
    count = counter(remove_cycles(remove_empty(to_cfg(source, method))))
    corpus = re.findall(r"^sent\('?(.*?)'?\)\.", (folder / "corpora/psa_sents.pl").read_text("latin-1"), re.M)
    assert sum(count(re.sub(r"['\\]'", "'", sentence)) > 0 for sentence in set(corpus)) == 608
