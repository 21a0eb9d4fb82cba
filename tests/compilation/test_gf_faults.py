"""Each fault of GF's own exporters, as a grammar that every format gets right."""

import pytest

import consumers
from cfgs import begins_with_itself
from common import case, gf_grammar
from gf2regulus import InputError, load
from gf2regulus.api.compiling import compile
from gf2regulus.api.decoding import decode
from gf2regulus.compilation.formats.catalogue import FORMATS
from gf2regulus.compilation.policy import final_cfg, passes_for

# The abstract and the concrete syntax, sentences, and non-sentences.
FAULTS = {
    "pre": (
        "cat S ; N ; fun Indef : N -> S ; Big : N -> N ; Apple, Pie : N ;",
        """lincat S, N = Str ; lin Indef n = pre {"a" | "e" => "an" ; _ => "a"} ++ n ;
           Big n = "big" ++ n ; Apple = "apple" ; Pie = "pie" ;""",
        ["an apple", "a pie", "a big apple"],
        ["a apple", "an pie", "an big apple"],
    ),
    "String argument": (
        "cat S ; fun Call : String -> S ;",
        'lincat S = Str ; lin Call name = "call" ++ name.s ;',
        ["call ann", "call bo lee"],
        ["call", "call lee"],
    ),
    "Int argument": (
        "cat S ; fun Dial : Int -> S ;",
        'lincat S = Str ; lin Dial n = "dial" ++ n.s ;',
        ["dial 7"],
        ["dial", "7"],
    ),
    "cycle of unit rules": (
        "cat S ; A ; B ; fun Top : A -> S ; AB : B -> A ; BA : A -> B ; a : A ; b : B ; With : B -> S ;",
        """lincat S, A, B = Str ; lin Top x = x ; AB x = x ; BA x = x ;
           a = "a" ; b = "b" ; With x = "w" ++ x ;""",
        ["a", "b", "w a", "w b"],
        ["w", "a b"],
    ),
    "left recursion over an empty base": (
        "cat S ; fun Nil : S ; Snoc : S -> S ;",
        'lincat S = Str ; lin Nil = [] ; Snoc s = s ++ "x" ;',
        ["", "x", "x x x"],
        ["y"],
    ),
    "left recursion behind an empty symbol": (
        "cat S ; E ; fun One : S ; More : E -> S -> S ; None : E ;",
        'lincat S, E = Str ; lin One = "one" ; More e s = e ++ s ++ "more" ; None = [] ;',
        ["one", "one more more"],
        ["", "more", "more one"],
    ),
    "nonExist": (
        "cat S ; N ; fun The : N -> S ; Cat, Gap : N ;",
        'lincat S, N = Str ; lin The n = "the" ++ n ; Cat = "cat" ; Gap = nonExist ;',
        ["the cat"],
        ["the"],
    ),
    "BIND": (
        "cat S ; N ; fun Many : N -> S ; Cat, Dog : N ;",
        'lincat S, N = Str ; lin Many n = n ++ BIND ++ "s" ; Cat = "cat" ; Dog = "dog" ;',
        ["cats", "dogs"],
        ["cat &+ s", "cat s", "cat"],
    ),
    "a start category with several fields": (
        "cat S ; fun It : S ;",
        'lincat S = {s : Str ; t : Str} ; lin It = {s = "first" ; t = "second"} ;',
        ["first"],
        ["second"],
    ),
}


@pytest.mark.parametrize("fault", FAULTS)
def test_every_format_has_the_sentences_and_no_others(fault, tmp_path):
    abstract, concrete, good, bad = FAULTS[fault]
    grammar = load(gf_grammar(tmp_path, abstract, concrete))
    for to in FORMATS:
        result = compile(grammar, to, bind="glue", literals=["ann", "bo lee"])
        accepts = consumers.load(to, result.text)
        assert [sentence for sentence in good + bad if accepts(sentence)] == good, result.text
        warned = [warning.partition(":")[0] for warning in result.warnings]
        assert warned == (["no rule is left of Gap"] if fault == "nonExist" else [])


@pytest.mark.parametrize("fault", [fault for fault in FAULTS if fault.startswith("left recursion")])
def test_left_recursion_is_not_left_in(fault, tmp_path):
    grammar = load(gf_grammar(tmp_path, *FAULTS[fault][:2]))
    for to, format_ in FORMATS.items():
        result = final_cfg(grammar._rules(), grammar.file, passes_for(to, is_gf=True))[0]
        assert begins_with_itself(result) == format_.takes_left_recursion, to


@pytest.mark.parametrize("to", FORMATS)
def test_capit(to, tmp_path):
    concrete = 'lincat S, N = Str ; lin Top n = CAPIT ++ n ; Cat = "cat" ; Dog = "dog" ;'
    file = gf_grammar(tmp_path, "cat S ; N ; fun Top : N -> S ; Cat, Dog : N ;", concrete)
    accepts = consumers.load(to, compile(file, to).text)
    assert list(filter(accepts, ["Cat", "cat", "&| cat"])) == ["Cat" if FORMATS[to].characters else "cat"]


@pytest.mark.parametrize("to", ["gsl", "srgs-xml", "srgs-abnf"])
def test_the_tags_of_a_discontinuous_constituent_keep_every_part(to, tmp_path):
    abstract = "cat S ; V ; A ; B ; fun Do : V -> S ; Verb : A -> B -> V ; Turn, Put : A ; On, Off : B ;"
    concrete = """lincat S, A, B = Str ; V = {verb : Str ; part : Str} ;
        lin Do v = v.verb ++ "it" ++ v.part ; Verb a b = {verb = a ; part = b} ;
        Turn = "turn" ; Put = "put" ; On = "on" ; Off = "off" ;"""
    grammar = load(gf_grammar(tmp_path, abstract, concrete))
    rules = consumers.read(to, compile(grammar, to, tags=True).text)
    assert str(decode(grammar, rules.json("put it off")).tree) == "Do (Verb Put Off)"


@pytest.mark.parametrize("to", FORMATS)
def test_quotes_and_operators_in_words(to):
    grammar = load(case("names"))
    if to in ("gsl", "pocketsphinx"):
        with pytest.raises(InputError, match="cannot hold the word"):
            compile(grammar, to, words="written")
        return
    accepts = consumers.load(to, compile(grammar, to, words="written").text)
    for words in ["? , ; |", "back\\slash", "'). halt. %", "[] {} @ -->", "_X New York"]:
        assert accepts(f"say {words}")
    assert not accepts("say ?")
