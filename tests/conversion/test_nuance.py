"""The form for Nuance has the same sentences and trees, no left recursion and one slot."""

import random
import re

import pytest

import gf2regulus
from common import EXAMPLES
from gf2regulus.grammars import sem
from gf2regulus.grammars.holes import filled
from gf2regulus.support.errors import LimitError
from gf2regulus.support.graphs import cycles, grouped

HOME = EXAMPLES / "home" / "HomeEng.gf"


def tree(value):
    return str(gf2regulus.decode(None, sem.show(filled(sem.read(value)))).tree)


def trees(grammar, sentence):
    return {tree(value) for value in gf2regulus.parse(grammar, sentence).sems}


def is_left_recursive(grammar):
    corners = ((rule.category, re.search(r"-->\s+(\w+):", rule.text)) for rule in grammar.rules)
    return bool(cycles(grouped((mother, found[1]) for mother, found in corners if found)))


@pytest.mark.parametrize("macros", [False, True])
def test_a_left_recursive_phrase_keeps_its_tree_and_its_agreement(reread, macros):
    grammar = gf2regulus.convert(HOME, nuance=True)
    assert is_left_recursive(gf2regulus.convert(HOME)) and not is_left_recursive(grammar)
    file = reread(grammar, macros=macros)
    assert trees(file, "are all the fans in the hall in the garden on") == {
        "Ask (In (In (All Fan) Hall) Garden) On"
    }
    assert not gf2regulus.accepts(file, "is all the fans in the hall on")


def test_no_variable_stands_in_an_outermost_list():
    rules = gf2regulus.convert(EXAMPLES / "paper" / "PaperEng.gf", nuance=True).rules
    top, *texts = sorted(rule.text for rule in rules if rule.daughters)
    assert top.startswith("'.MAIN':[gsem=[value=[[gf_merge,A]]]]")
    assert len(texts) > 1 and all(re.match(r"\w+:\[sem=\[gf_merge,\[", text) for text in texts)


def test_numbers_keep_their_values(converted, reread):
    concrete = 'lincat S = Str ; lin Pay n x = n.s ++ "at" ++ x.s ;'
    grammar = converted("cat S ; fun Pay : Int -> Float -> S ;", concrete, nuance=True, words="written")
    assert not is_left_recursive(grammar)
    assert trees(reread(grammar), "1 0 7 at 1 3 . 0 0 5") == {"Pay 107 13.005"}


@pytest.mark.parametrize(
    ("value", "expected"),
    [
        ("{<value ((gf_fill (gf_fill (G gf_hole) (F gf_hole (B))) (A)))>}", "G (F A B)"),
        ("[[gf_fill,[f,gf_hole,[gf_fill,[g,gf_hole],[b]]],[a]]]", "f a (g b)"),
        ("[[gf_fill,[f,gf_hole,[gf_string,gf_hole]],[gf_hole]]]", 'f gf_hole "gf_hole"'),
        ("{<value ((To (gf_string New York)))>}", 'To "New York"'),
    ],
)
def test_values_from_the_toolkit_and_from_nuance(value, expected):
    assert tree(value) == expected


def test_a_value_that_filling_makes_too_deep_is_a_limit():
    context = "[f," * 300 + "gf_hole" + "]" * 300
    with pytest.raises(LimitError, match="nested deeper"):
        filled(sem.read(f"[gf_fill,{context},[gf_fill,{context},[a]]]"))


@pytest.mark.parametrize("seed", range(8))
def test_a_random_grammar_keeps_its_sentences_and_trees(seed, converted, reread):
    """Three categories are corners of each other, by unit rules too, and pass a number on or change it."""
    draw = random.Random(seed)
    names = ["S", "B", "C"]
    abstract = "cat S ; B ; C ;"
    concrete = "param N = One | Two ; lincat S, B, C = {s : Str ; n : N} ;"
    concrete += ' oper of_ : N -> Str = \\n -> case n of {One => "one" ; Two => "two"} ;'
    for number, name in enumerate(names):
        abstract += f" fun Leaf{name} : {name} ;"
        concrete += f' lin Leaf{name} = {{s = "w{number}" ; n = {draw.choice(["One", "Two"])}}} ;'
    for number in range(6):
        mother, corner, other = number % 3, draw.randrange(3), draw.choice(names)
        rests = ['"and" ++ y.s', "of_ x.n", "y.s ++ of_ x.n", *["[]"] * 4 * (corner > mother)]
        rest = draw.choice(rests)
        arguments = [names[corner], *[other] * ("y" in rest)]
        abstract += f" fun F{number} : {' -> '.join([*arguments, names[mother]])} ;"
        value = f"{{s = x.s ++ {rest} ; n = {draw.choice(['x.n', 'x.n', 'Two'])}}}"
        concrete += f" lin F{number} x {'y' * ('y' in rest)} = {value} ;"
    plain = reread(converted(abstract, concrete))
    grammar = converted(abstract, concrete, nuance=True)
    assert not is_left_recursive(grammar)
    file = reread(grammar)
    drawn = {made.sentence for g in (plain, file) for made in gf2regulus.generate(g, count=12, depth=6)}
    sentences = [sentence for sentence in sorted(drawn) if len(sentence.split()) < 8]
    assert sentences
    for sentence in sentences:
        assert trees(file, sentence) == trees(plain, sentence) != set()
