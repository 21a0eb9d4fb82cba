"""The examples of Angelov (2015), section by section."""

import unicodedata

import pytest

from common import gf_grammar
from gf2regulus import load
from gf2regulus.api.parsing import parse


@pytest.fixture
def reader(tmp_path):
    def make(abstract, concrete):
        grammar = load(gf_grammar(tmp_path, abstract, concrete))
        return lambda sentence, **options: [str(tree) for tree in parse(grammar, sentence, **options).trees]

    return make


COMPOUNDS = "cat S ; N ; fun UseN : N -> S ; CompoundN : N -> N -> N ; data_N, vetenskap_N : N ;"
SWEDISH = """lincat S, N = Str ; lin UseN n = n ; CompoundN a b = a ++ BIND ++ b ;
    data_N = "data" ; vetenskap_N = "vetenskap" ;"""


def test_bind_makes_a_compound(reader):
    trees = reader(COMPOUNDS, SWEDISH)
    assert trees("datavetenskap") == trees("data &+ vetenskap") == ["UseN (CompoundN data_N vetenskap_N)"]
    assert trees("data vetenskap") == trees("datavetens") == []
    assert len(trees("datadatavetenskap")) == 2
    assert (
        trees("data vetenskap", spoken=True) == trees("datavetenskap", spoken=True) == trees("datavetenskap")
    )


def test_bound_digits_decide_the_number(reader):
    trees = reader(
        "cat S ; Ds ; D ; fun Count : Ds -> S ; One : D -> Ds ; More : D -> Ds -> Ds ; D1, D2 : D ;",
        """param N = Sg | Pl ; lincat Ds, D = {s : Str ; n : N} ;
        lin Count ds = {s = ds.s ++ table {Sg => "apple" ; Pl => "apples"} ! ds.n} ; One d = d ;
        More d ds = {s = d.s ++ BIND ++ ds.s ; n = Pl} ;
        D1 = {s = "1" ; n = Sg} ; D2 = {s = "2" ; n = Pl} ;""",
    )
    assert trees("1 apple") == ["Count (One D1)"]
    assert trees("2 apples") == ["Count (One D2)"]
    assert trees("21 apples") == ["Count (More D2 (One D1))"]
    assert trees("2 apple") == trees("2 1 apples") == []


@pytest.mark.parametrize(
    ("mark", "joined", "apart"),
    [("[]", False, True), ("BIND", True, False), ("SOFT_BIND", True, True), ("SOFT_SPACE", True, True)],
)
def test_table_1(reader, mark, joined, apart):
    trees = reader("cat S ; fun F : S ;", f'lin F = {{s = "a" ++ {mark} ++ "b"}} ;')
    assert (bool(trees("ab")), bool(trees("a b")), bool(trees("a   b"))) == (joined, apart, apart)


def test_bind_may_be_repeated_or_have_nothing_to_bind(reader):
    trees = reader("cat S ; fun F : S ;", 'lin F = {s = BIND ++ "a" ++ BIND ++ BIND ++ "b" ++ BIND} ;')
    assert (trees("ab"), trees("a b")) == (["F"], [])


GERMAN = """lincat S, N = Str ; lin UseN n = CAPIT ++ n ; CompoundN a b = a ++ BIND ++ "s" ++ BIND ++ b ;
    data_N = "aktion" ; vetenskap_N = "plan" ;"""


def test_capit_is_read_or_passed_over(reader):
    trees = reader(COMPOUNDS, GERMAN)
    assert trees("Aktionsplan") == trees("aktionsplan") == ["UseN (CompoundN data_N vetenskap_N)"]
    assert trees("AktionsPlan") == trees("AKTIONSPLAN") == []


def test_case_sensitive_off_takes_any_case(reader):
    trees = reader(COMPOUNDS, "flags case_sensitive = off ; " + GERMAN)
    assert trees("AktionsPlan") == trees("AKTIONSPLAN") == ["UseN (CompoundN data_N vetenskap_N)"]


def test_capitals_letter_by_letter(reader):
    trees = reader(
        "cat S ; fun It, Latex : S ;",
        """lincat S = Str ; lin It = CAPIT ++ "i" ++ BIND ++ CAPIT ++ "t" ;
        Latex = CAPIT ++ "la" ++ BIND ++ CAPIT ++ "te" ++ BIND ++ CAPIT ++ "x" ;""",
    )
    assert (trees("IT"), trees("LaTeX"), trees("LATEX")) == (["It"], ["Latex"], [])


def test_all_capit_reaches_over_a_whole_bound_word(reader):
    trees = reader(
        "cat S ; fun F : S ;",
        'lin F = {s = ALL_CAPIT ++ "a" ++ BIND ++ "b" ++ SOFT_BIND ++ "c" ++ SOFT_SPACE ++ "d"} ;',
    )
    assert trees("ABC d") == trees("AB C d") == trees("ABCd") == trees("abc d") == ["F"]
    assert trees("ABC D") == trees("Abc d") == []


def test_the_reading_whose_capitals_match_comes_first(reader):
    trees = reader(
        "cat S ; N ; fun Pronoun : S ; Use : N -> S ; Acronym : N ;",
        """flags case_sensitive = off ; lincat S, N = Str ;
        lin Pronoun = "love" ++ "it" ; Use n = "love" ++ n ; Acronym = ALL_CAPIT ++ "it" ;""",
    )
    assert trees("love it") == trees("Love it") == ["Pronoun", "Use Acronym"]
    assert trees("love IT") == trees("Love IT") == ["Use Acronym", "Pronoun"]


def test_every_form_of_pre_is_read(reader):
    trees = reader(
        "cat S ; N ; fun A, La : N -> S ; Eau, Mer : N ;",
        """lincat S, N = Str ; lin Eau = "eau" ; Mer = "mer" ;
        A n = pre {"a" ; "an" / strs {"e"}} ++ n ; La n = pre {"la" ; "l'" ++ BIND / strs {"e"}} ++ n ;""",
    )
    assert trees("an eau") == trees("a eau") == ["A Eau"]
    assert trees("l'eau") == trees("la eau") == ["La Eau"]
    assert trees("l'mer") == ["La Mer"]
    assert trees("l' eau") == []


def test_a_contraction_depends_on_the_syntax(reader):
    trees = reader(
        "cat S ; NP ; fun Livre : NP -> S ; Faire : S ; Garcon : NP ;",
        """param C = Nom | Gen ; lincat S = Str ; NP = C => Str ;
        lin Livre np = "le livre" ++ np ! Gen ; Faire = "il m'a dit de le faire" ;
        Garcon = table {Nom => "le garçon" ; Gen => "du garçon"} ;""",
    )
    assert (trees("le livre du garçon"), trees("il m'a dit de le faire")) == (["Livre Garcon"], ["Faire"])
    assert trees("le livre de le garçon") == []
    assert trees(unicodedata.normalize("NFD", "le livre du garçon")) == ["Livre Garcon"]


def test_a_closing_comma_may_be_there_or_not(reader):
    trees = reader(
        "cat S ; NP ; fun Runs, Bare, Stop : NP -> S ; John : NP ;",
        """lincat S, NP = Str ; lin Runs np = np ++ "runs" ; Bare np = np ; Stop np = np ++ SOFT_BIND ++ "." ;
        John = "John" ++ SOFT_BIND ++ ", who sings"
            ++ pre {"" ; [] / strs {"." ; ","} ; SOFT_BIND ++ "," / strs {""}} ;""",
    )
    assert trees("John, who sings, runs") == trees("John , who sings runs") == ["Runs John"]
    assert trees("John, who sings") == ["Bare John"]
    assert trees("John, who sings.") == ["Stop John"]
    assert trees("john who sings", spoken=True) == ["Bare John", "Stop John"]


def test_non_exist_is_no_word(tmp_path):
    grammar = load(
        gf_grammar(
            tmp_path,
            "cat S ; N ; fun One : N -> S ; Apple, Scissors, Tongs : N ;",
            """lincat S, N = Str ; lin One n = "one" ++ n ;
            Apple = "apple" ; Scissors = nonExist ; Tongs = nonExist | "pair" ;""",
        )
    )
    assert [str(tree) for tree in parse(grammar, "one pair").trees] == ["One Tongs"]
    assert parse(grammar, "one").failure.expected == parse(grammar, "one nonExist").failure.expected
    assert parse(grammar, "one").failure.expected == ("apple", "pair")


def test_an_accent_can_be_bound_to_its_letter(reader):
    trees = reader("cat S ; fun F : S ;", 'lin F = {s = "ñe" ++ BIND ++ "\u0301"} ;')
    assert trees("ñé") == ["F"]
