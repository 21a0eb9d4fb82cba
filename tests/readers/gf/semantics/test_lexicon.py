"""The short cuts for paradigms and large lexicons give what the long way gives."""

import itertools
import re

import pytest

from gf2regulus.readers.gf import assembly, code
from gf2regulus.readers.gf.evaluation.text import matcher
from gf2regulus.readers.gf.limits import Budget

PIECES = [
    (None, ".*"),
    (code.Character(None), "."),
    (code.Constant(""), ""),
    (code.Constant("a"), "a"),
    (code.Either([code.Constant("b"), code.Constant("ab")]), "(b|ab)"),
    (code.As(0, None), ".*"),
]
WORDS = ["".join(letters) for size in range(5) for letters in itertools.product("ab", repeat=size)]


@pytest.mark.parametrize("to_the_left", [True, False])
def test_glued_patterns_match_as_regular_expressions_do(to_the_left):
    glue = code.GluePattern
    for (a, x), (b, y), (c, z) in itertools.product(PIECES, repeat=3):
        match = matcher(glue(glue(a, b), c) if to_the_left else glue(a, glue(b, c)), Budget()).match
        assert [w for w in WORDS if match(w, [""])] == [w for w in WORDS if re.fullmatch(x + y + z, w)]


def test_equal_words_share_a_term_though_their_values_are_forgotten(load, said, monkeypatch):
    monkeypatch.setattr(assembly, "_WORDS_REMEMBERED", 1)
    concrete = """param N = Sg | Pl ; lincat W = {s : N => Str} ;
    oper noun : Str -> {s : N => Str} =
      \\w -> {s = table {Sg => w ; Pl => case w of {x + "y" => x + "ies" ; _ => w + "s"}}} ;
    lin Many w = {s = w.s ! Pl} ; A = noun "fly" ; B = noun "cat" ; C = noun "fly" ;"""
    grammar = load("cat S ; W ; fun Many : W -> S ; A, B, C : W ;", concrete)
    assert [said(grammar, f"Many {word}") for word in "ABC"] == [["flies"], ["cats"], ["flies"]]
    assert grammar.functions[1].lin is grammar.functions[3].lin
