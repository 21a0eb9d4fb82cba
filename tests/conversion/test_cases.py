"""One difficulty of the conversion in each case, held against sentences that GF accepted and rejected."""

import re
from itertools import product

import pytest

import gf2regulus
from common import CASE_NAMES, case, treebank
from gf2regulus.support.graphs import cycles

CAUSES = {"beyond": {"X", "Y", "More"}, "orthography": {"Compound"}}
BOTH_FORMS = [
    (name, canonical)
    for name in CASE_NAMES
    for canonical in (False, True)
    if (name, canonical) != ("names", True)
]


def spellings(sentence):
    """Bound parts together or apart, and the first word in any case."""
    first, *parts = sentence.replace("&| ", "").split(" &+ ")
    for joints in product(["", " "], repeat=len(parts)):
        text = first + "".join(joint + part for joint, part in zip(joints, parts))
        word, _, rest = text.partition(" ")
        yield from (
            f"{form} {rest}".strip() for form in dict.fromkeys([word, word.capitalize(), word.upper()])
        )


@pytest.mark.parametrize(("name", "canonical"), BOTH_FORMS)
def test_file_has_every_sentence_and_no_other_where_it_says_exact(name, canonical, reread):
    grammar = gf2regulus.convert(case(name, canonical), start="S", words="written")
    assert {a.function for a in grammar.report.approximations} == CAUSES.get(name, set())
    assert grammar.report.exact == (name not in CAUSES)
    file = reread(grammar)
    for row in treebank(name):
        if row["tree"]:
            assert any(gf2regulus.accepts(file, text) for text in spellings(row["sentence"])), row
        elif grammar.report.exact:
            assert not gf2regulus.accepts(file, row["sentence"]), row


@pytest.mark.parametrize("name", CASE_NAMES)
def test_file_keeps_clear_of_what_the_toolkit_cannot_take(name):
    grammar = gf2regulus.convert(case(name))
    assert all(rule.daughters or rule.words for rule in grammar.rules)
    units = {}
    for rule in grammar.rules:
        if len(rule.daughters) == 1 and not rule.words:
            units.setdefault(rule.category, []).extend(rule.daughters)
    assert cycles(units) == []
    for values in grammar.features.values():
        assert len(set(values)) == len(values) <= 254
        assert all(re.fullmatch("[a-z][a-z0-9]*", value) and value != "any" for value in values)
    assert all(re.fullmatch(r"gf_[a-z0-9_]+|\.MAIN", category) for category in grammar.categories)


@pytest.mark.parametrize("canonical", [False, True])
def test_the_papers_example_is_one_rule_with_a_variable(canonical):
    grammar = gf2regulus.convert(case("agree", canonical), start="S")
    assert [str(rule) for rule in grammar.rules if rule.function == "vp"] == [
        "gf_vp_s:[sem=[vp,A,B], at_number=Number] --> gf_tv_s:[sem=A, at_number=Number], gf_np_s:[sem=B]."
    ]
    assert grammar.report.rules == 11


@pytest.mark.parametrize("canonical", [False, True])
def test_independent_choices_add(canonical):
    assert gf2regulus.convert(case("wide", canonical), start="S").report.rules < 50


def test_values_that_no_tree_has_are_gone():
    grammar = gf2regulus.convert(case("erase"))
    assert set(grammar.features.values()) == {("p1", "p2")}
    assert not {"canta", "prende", "mai"} & {word for rule in grammar.rules for word in rule.words}


@pytest.mark.parametrize("name", CASE_NAMES)
def test_macros_expand_to_the_same_rules(name, reread):
    grammar = gf2regulus.convert(case(name), words="written")
    plain = reread(grammar)._rules().rules
    assert reread(grammar, macros=True)._rules().rules == plain


def test_one_macro_serves_each_inflection_pattern():
    text = gf2regulus.convert(case("agree")).text(macros=True)
    assert "@tv_s_entry(see, sees, see).\n@tv_s_entry(have, has, have).\n" in text
    assert "@np_s_entry(sheep_sg, (the, sheep)).\n" in text
