import json

import pytest

from common import EXAMPLES, ROOT, public, run
from gf2regulus import InputError
from gf2regulus.api.translation import translate
from gf2regulus.cli.main import main

SEATS = "cat S ; N ; fun Sit : N -> S ; Bench, Shore, Moon : N ;"
SEATS_ENGLISH = 'lin Sit n = {s = "on" ++ n.s} ; Bench, Shore = {s = "bank"} ; Moon = {s = "moon"} ;'


def test_foods_from_english_to_czech():
    foods = public("gf-contrib/foods")
    found = translate(
        foods / "FoodsEng.gf", foods / "FoodsCze.gf", "this wine is very warm", path=[public("gf-rgl")]
    )
    assert found.sentences == ("toto víno je velmi teplé",)


def test_each_pgf_has_its_own_language(capsys):
    pgf = ROOT / "tests/readers/pgf/files/Cafe.pgf"
    english = "table 3, again"
    assert translate(pgf, pgf, english, concrete="CafeEng,CafeGer").sentences == ("Tisch 3",)
    assert translate(pgf.with_name("CafeEng.gf"), pgf, english, concrete="CafeGer").sentences == ("Tisch 3",)
    assert main(["translate", str(pgf), str(pgf), "Tisch 3", "--concrete", "CafeGer,CafeEng"]) == 0
    assert capsys.readouterr().out == f"{english}\n"
    with pytest.raises(InputError, match="names 3 languages, but 2"):
        translate(pgf, pgf, english, concrete="A,B,C")


def test_every_reading_and_its_variants(pair):
    files = pair(
        SEATS, SEATS_ENGLISH, 'lin Sit n = n ; Bench = {s = "panca" | "banco"} ; Shore = {s = "riva"} ;'
    )
    assert translate(*files, "on bank").sentences == ("panca", "riva")
    assert translate(*files, "on bank", all_variants=True).sentences == ("panca", "banco", "riva")
    assert translate(*files, "on bank", limit=1).more


def test_a_reading_without_a_translation_is_named(pair):
    files = pair(SEATS, SEATS_ENGLISH, 'lin Sit n = n ; Bench = {s = "panca"} ; Moon = {s = nonExist} ;')
    done = run("translate", *files, stdin="on bank\non moon\non sun\n")
    assert (done.returncode, done.stdout) == (1, "panca\n\n\n")
    assert "no translation for Sit Shore: Shore" in done.stderr
    assert "no translation for Sit Moon: it needs a form that does not exist" in done.stderr
    assert 'no parse for "on sun"' in done.stderr


def test_an_argument_that_the_source_does_not_show(pair):
    files = pair(
        "cat S ; N ; fun Tired : N -> S ; He, She : N ;",
        'lin Tired n = {s = "tired"} ; He = {s = "he"} ; She = {s = "she"} ;',
        """param G = M | F ; lincat N = {s : Str ; g : G} ;
        lin Tired n = {s = n.s ++ case n.g of {M => "stanco" ; F => "stanca"}} ;
        He = {s = "lui" ; g = M} ; She = {s = "lei" ; g = F} ;""",
    )
    done = run("translate", *files, "tired")
    assert (done.returncode, done.stdout) == (0, "? stanco\n? stanca\n")
    assert "warning: Tired ?: the sentence does not show what ? stands for" in done.stderr


def test_between_m_grammars(english, dutch):
    assert translate(english, dutch(), "does the child see the bank").sentences == (
        "ziet het kind de bank",
        "ziet het kind de oever",
    )
    done = run("translate", dutch(), english, "vandaag slaapt de hond", "--json")
    reading = {"tree": "Topic (Subject (Alone Sleep) (One Dog)) Today", "sentences": ["today the dog sleeps"]}
    assert done.returncode == 0
    assert json.loads(done.stdout)["readings"] == [{**reading, "problem": None}]


def test_a_meaning_that_the_target_lacks(english, dutch):
    found = translate(english, dutch("basic Shore", "basic Coast"), "the bank sleeps")
    assert not found and found.sentences == ("de bank slaapt",)
    assert [reading.problem for reading in found.readings] == [None, "Shore is not a meaning of Dutch"]


def test_a_fault_of_the_target_is_an_error(english, dutch):
    with pytest.raises(InputError, match="measure condition"):
        translate(english, dutch("Ask VerbFirst", "Ask VerbFirst+"), "does the dog sleep")


def test_from_gf_to_an_m_grammar(pair, dutch):
    source, _ = pair(
        "cat S ; C ; P ; V ; D ; N ; fun State : C -> S ; Subject : P -> D -> C ; Alone : V -> P ;"
        "Sleep : V ; One : N -> D ; Dog : N ;",
        'lin State c = c ; Subject p d = {s = d.s ++ p.s} ; Alone v = v ; Sleep = {s = "naps"} ;'
        'One n = n ; Dog = {s = "fido"} ;',
        "",
    )
    assert translate(source, dutch(), "fido naps").sentences == ("de hond slaapt",)


def test_a_regulus_grammar_is_refused(english):
    with pytest.raises(InputError, match="needs a GF concrete syntax or an M-grammar"):
        translate(english, EXAMPLES / "deer.regulus", "the dog sleeps")
