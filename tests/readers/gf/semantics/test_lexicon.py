"""The short cuts for paradigms and large lexicons give what the long way gives."""

import itertools
import re

import pytest

from gf2regulus.readers.gf import assembly, code, load_grammar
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


def test_a_library_s_words_are_evaluated_once_for_each_paradigm(tmp_path, said, monkeypatch):
    monkeypatch.setattr(assembly, "FEWEST_WORDS", 3)
    evaluated = []
    real = assembly.Assembly._lin
    monkeypatch.setattr(
        assembly.Assembly, "_lin", lambda s, m: evaluated.append(m.definition.name) or real(s, m)
    )
    plurals = {"cat": "cats", "fly": "flies", "sheep": "sheep", "deer": "deer", "ox": "big oxen"}
    paradigm = """lincat W = {one, two : Str} ;
        oper noun : Str -> Str -> {one, two : Str} = \\a, b -> {one = a ; two = b} ;"""

    def words(field, left_out=""):
        lins = " ".join(f'{w}_W = noun "{w}" "{plural}" ;' for w, plural in plurals.items())
        modules = {
            "Words": f"abstract Words = {{ cat W ; fun {', '.join(f'{w}_W' for w in plurals)} : W ; }}",
            "WordsEng": f"concrete WordsEng of Words = {{ {paradigm} lin {lins} }}",
            "A": f"abstract A = Words - [{left_out}] ** {{ cat S ; fun Say : W -> S ; }}",
            "C": f"concrete C of A = WordsEng - [{left_out}] ** {{ lin Say w = {{s = {field}}} ; }}",
        }
        for name, text in modules.items():
            (tmp_path / f"{name}.gf").write_text(text.replace(" - []", ""))
        evaluated.clear()
        grammar = load_grammar(str(tmp_path / "C.gf"), None, [], True)
        sentences = [said(grammar, f"Say {w}_W")[0] for w in plurals if f"{w}_W" != left_out]
        return sentences, [name for name in evaluated if name != "Say"]

    both = ["cat cats", "fly flies", "sheep sheep", "deer deer", "ox big oxen"]
    assert words("w.one ++ w.two") == (both, [f"{w}_W" for w in plurals])
    assert words("w.one ++ w.two") == (both, ["cat_W", "sheep_W", "ox_W"])
    assert words("w.one ++ w.two", "cat_W") == (both[1:], ["fly_W", "sheep_W", "ox_W"])
    assert words("w.two") == (list(plurals.values()), [f"{w}_W" for w in plurals])
    plurals["fly"] = "flys"
    assert words("w.two")[0][1] == "flys"
