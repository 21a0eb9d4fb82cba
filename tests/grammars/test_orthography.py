"""The examples of Angelov (2015), from GF source to written text."""

import pytest

from common import gf_grammar
from gf2regulus.api.generation import linearize
from gf2regulus.grammars.core import Mark
from gf2regulus.grammars.orthography import raw_tokens, written
from gf2regulus.grammars.regulus import Pre

OPERS = """oper
  la : Str = pre {"la" ; "l'" ++ BIND / strs {"a" ; "e" ; "é" ; "i" ; "o" ; "u"}} ;
  a : Str = pre {"a" ; "an" / strs {"a" ; "e" ; "i" ; "o"}} ;
  s : Str = pre {"s" ; "săs" / strs {"s" ; "z"}} ;
  v : Str = pre {"v" ; "văv" / strs {"v" ; "f"}} ;
  comma : Str = pre {"" ; "" / strs {"." ; "," ; "!"} ; SOFT_BIND ++ "," / strs {""}} ;"""


@pytest.mark.parametrize(
    ("string", "texts"),
    [
        ('"data" ++ BIND ++ "vetenskap"', ["datavetenskap"]),
        ('"data" ++ "vetenskap"', ["data vetenskap"]),
        ('"1" ++ BIND ++ "2" ++ "apples"', ["12 apples"]),
        ('"(" ++ SOFT_BIND ++ "yes" ++ SOFT_BIND ++ ")"', ["(yes)"]),
        ('"yes" ++ SOFT_SPACE ++ "!"', ["yes !"]),
        ('"das" ++ CAPIT ++ "laufen"', ["das Laufen"]),
        ('CAPIT ++ "i" ++ BIND ++ CAPIT ++ "t"', ["IT"]),
        ('CAPIT ++ "la" ++ BIND ++ CAPIT ++ "te" ++ BIND ++ CAPIT ++ "x"', ["LaTeX"]),
        ('ALL_CAPIT ++ "it" ++ "works"', ["IT works"]),
        ('ALL_CAPIT ++ "u" ++ BIND ++ "s" ++ SOFT_BIND ++ "b" ++ SOFT_SPACE ++ "key"', ["USB key"]),
        ('a ++ "apple" ++ a ++ "pear" ++ a', ["an apple a pear a"]),
        ('la ++ "école" ++ la ++ "maison"', ["l'école la maison"]),
        ('CAPIT ++ la ++ CAPIT ++ "italie"', ["L'Italie"]),
        ('s ++ "sol" ++ s ++ "med" ++ v ++ "voda" ++ v ++ "grada"', ["săs sol s med văv voda v grada"]),
        ('"john" ++ comma ++ "who sings" ++ comma ++ "sleeps"', ["john, who sings, sleeps"]),
        ('"who sings" ++ comma ++ SOFT_BIND ++ "."', ["who sings."]),
        ('"who sings" ++ comma ++ comma ++ "sleeps"', ["who sings, sleeps"]),
        ('"who sings" ++ comma', ["who sings"]),
        ('pre {"x" ; "first" / strs {"a"} ; "second" / strs {"ap"}} ++ "apple"', ["first apple"]),
        ('"a" ++ nonExist', []),
        ('nonExist | "b" | "c" ++ nonExist | "d"', ["b", "d"]),
        ('pre {"x" ; nonExist / strs {"a"}} ++ ("a" | "b")', ["x b"]),
    ],
)
def test_string(tmp_path, string, texts):
    grammar = gf_grammar(tmp_path, "cat S ; fun f : S ;", f"{OPERS} lin f = {{s = {string}}} ;")
    assert linearize(grammar, "f", all_variants=True) == texts


def test_compound_is_capitalised_once(tmp_path):
    abstract = "cat S ; N ; fun UseN : N -> S ; CompoundN : N -> N -> N ; aktion, plan : N ;"
    concrete = """lincat S, N = Str ; oper mkN : Str -> Str = toLower ;
      lin UseN n = CAPIT ++ n ; CompoundN a b = a ++ BIND ++ "s" ++ BIND ++ b ;
          aktion = mkN "Aktion" ; plan = mkN "Plan" ;"""
    grammar = gf_grammar(tmp_path, abstract, concrete)
    assert linearize(grammar, "UseN (CompoundN aktion plan)") == ["Aktionsplan"]
    assert linearize(grammar, "UseN plan") == ["Plan"]


def test_contraction_follows_the_syntax_and_not_the_words(tmp_path):
    abstract = "cat S ; NP ; fun Book : NP -> S ; Told : S ; Boy : NP ;"
    concrete = """param Case = Nom | Gen ; lincat S = Str ; NP = Case => Str ;
      lin Book np = CAPIT ++ "le livre" ++ np ! Gen ; Boy = table {Nom => "le garçon" ; Gen => "du garçon"} ;
          Told = CAPIT ++ "il m'" ++ BIND ++ "a dit de le faire" ;"""
    grammar = gf_grammar(tmp_path, abstract, concrete)
    assert linearize(grammar, "Book Boy") == ["Le livre du garçon"]
    assert linearize(grammar, "Told") == ["Il m'a dit de le faire"]


def test_marks_at_the_edges_do_nothing():
    assert written([Mark.BIND, "a", Mark.CAPIT, Mark.BIND]) == "a"
    assert written([]) == ""


def test_gf_shell_takes_its_marks_for_words():
    sentence = [Pre(("a",), ((("a",), ("an",)),)), Mark.CAPIT, "apple", Mark.SOFT_BIND, "."]
    assert raw_tokens(sentence) == ["a", "&|", "apple", "."]
    assert written(sentence) == "an Apple."
