"""English numbers, parsed from their words."""

from random import Random

import pytest

from common import gf_grammar
from gf2regulus import Tree, load
from gf2regulus.runtime.parsing.leniency import SPOKEN
from gf2regulus.runtime.parsing.parser import Parser
from gf2regulus.speech.numbers import in_words, with_spoken_numbers


@pytest.fixture(scope="module")
def values(tmp_path_factory):
    folder = tmp_path_factory.mktemp("numbers")
    (folder / "say").write_text("-\tnegative\n0\tnought\n")
    file = gf_grammar(
        folder,
        "cat S ; fun Set : Int -> S ; Weigh : Float -> S ;",
        'lin Set n = {s = "set" ++ n.s} ; Weigh x = {s = "weigh" ++ x.s} ;',
    )
    parser = Parser(with_spoken_numbers(load(file, say=folder / "say")._rules()), SPOKEN)

    def of(sentence):
        trees = parser.trees(sentence, None, False).trees
        assert all(isinstance(tree, Tree) for tree in trees)
        return [repr(tree.arguments[0]) for tree in trees]

    return of


@pytest.mark.parametrize(
    ("sentence", "value"),
    [
        ("set zero", 0),
        ("set seven", 7),
        ("set twenty three", 23),
        ("set two three", 23),
        ("set oh oh seven", 7),
        ("set one nought one", 101),
        ("set a hundred and five", 105),
        ("set nineteen hundred eighty four", 1984),
        ("set a thousand and one", 1001),
        ("set two million three hundred thousand and twelve", 2_300_012),
        ("set minus forty", -40),
        ("set negative forty", -40),
        ("weigh three point one four", 3.14),
        ("weigh minus twenty point oh five", -20.05),
        ("weigh minus zero point five", -0.5),
        ("weigh point five", 0.5),
        ("weigh twelve", 12.0),
    ],
)
def test_a_number_has_one_value(values, sentence, value):
    assert values(sentence) == [repr(value)]


@pytest.mark.parametrize(
    "words",
    ["twenty ten", "hundred", "a", "one thousand two million", "and five", "five point five", "minus"],
)
def test_what_is_no_int(values, words):
    assert values(f"set {words}") == []


def test_numerals_are_put_into_words_that_give_them_back(values):
    random = Random(0)
    for number in (random.randrange(-(10**size), 10**size) for size in range(1, 15) for _ in range(3)):
        assert values(" ".join(["set", *in_words(str(number))])) == [repr(number)]
    assert in_words("-1020.05") == ["minus", "one", "thousand", "twenty", "point", "zero", "five"]
    assert (in_words("007"), in_words("7th")) == (["zero", "zero", "seven"], ["7th"])
