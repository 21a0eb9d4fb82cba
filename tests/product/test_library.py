"""`tests/library` is written like the resource library, and its parameters must stay variables.

In Italian, `Both` has 24 * 26 * 26 combinations of its arguments' parameters, and a clause has 12 forms. The
sentences are those that GF gives. The bounds are half as much again as the conversion needs.
"""

from functools import cache

import pytest

import gf2regulus
from common import ROOT

MOST_RULES = {"Ita": 650, "Ger": 780}
SENTENCES = {
    "Say Perfect Neg (Pred I (Compl3 Show He She))": {
        "Ita": "io non gliela ho mostrata",
        "Ger": "ich habe sie ihm nicht gezeigt",
    },
    "Say Perfect Pos (Pred (DetCN ThePl (Mod New Letter)) (UseV Arrive))": {
        "Ita": "le lettere nuove sono arrivate",
        "Ger": "die neuen Briefe sind gekommen",
    },
    "Ask Present Pos (Pred You (Modal Want (Compl3 Give (DetCN The Child) (DetCN The (Mod Small Book)))))": {
        "Ita": "tu vuoi donare il libro piccolo al bambino ?",
        "Ger": "willst du dem Kind das kleine Buch geben ?",
    },
    "Because Present Neg (Pred We (UseV Sleep)) (Pred He (AdvVP (Compl Talk You) (PrepNP For I)))": {
        "Ita": "noi non dormiamo perché lui parla con te per me",
        "Ger": "wir schlafen nicht weil er für mich mit dir spricht",
    },
    "Say Perfect Pos (Both She (UseV Arrive) (Compl See They))": {
        "Ita": "lei è arrivata e li ha veduti",
        "Ger": "sie ist gekommen und hat sie gesehen",
    },
}
# A sentence, and then some that break its agreement.
AGREEMENT = {
    "Ita": ["le lettere nuove arrivano", "le lettere nuovi arrivano", "le lettere nuove arriva"],
    "Ger": ["die neuen Briefe kommen", "die neue Briefe kommen", "die neuen Briefe kommt"],
}
pytestmark = pytest.mark.parametrize("language", MOST_RULES)


@cache
def errand(language):
    return gf2regulus.load(ROOT / "tests" / "library" / f"Errand{language}.gf")


def test_the_parameters_are_not_multiplied_out(language):
    report = gf2regulus.convert(errand(language)).report
    assert report.rules <= MOST_RULES[language], report.costliest
    assert not report.losses


def test_each_tree_has_its_sentence_and_comes_back(language):
    for tree, sentences in SENTENCES.items():
        assert gf2regulus.linearize(errand(language), tree) == [sentences[language]]
        assert tree in map(str, gf2regulus.parse(errand(language), sentences[language]).trees)


def test_the_written_file_keeps_agreement(language, tmp_path):
    gf2regulus.convert(errand(language), words="written").write(tmp_path / "errand.regulus")
    written = gf2regulus.load(tmp_path / "errand.regulus")
    assert [gf2regulus.accepts(written, text) for text in AGREEMENT[language]] == [True, False, False]
