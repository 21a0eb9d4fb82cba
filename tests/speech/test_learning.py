"""`recognise` and `compare` with a corpus to learn from. The speech is flite's."""

import pytest

from common import EXAMPLES, gf_grammar
from gf2regulus.api.comparing import compare
from gf2regulus.api.recognition import Listener
from gf2regulus.speech import synthesis
from gf2regulus.support.errors import InputError

HOME = EXAMPLES / "home" / "HomeEng.gf"


def said(sentence):
    return synthesis.synthesise([sentence], ["slt"], 50, 0)[0]


@pytest.fixture
def homophones(tmp_path):
    return gf_grammar(
        tmp_path,
        "cat S ; N ; fun Buy : N -> S ; Flour, Flower : N ;",
        'lin Buy n = {s = "buy" ++ n.s} ; Flour = {s = "flour"} ; Flower = {s = "flower"} ;',
    )


@pytest.mark.parametrize("usual", ["buy flour", "buy flower"])
def test_the_corpus_decides_between_words_that_sound_alike(homophones, usual):
    listener = Listener(homophones, corpus=[usual] * 20 + ["sell it"])
    assert listener.hear(said("buy flower")).sentence == usual
    assert listener.warnings == ("the corpus:21: no parse, so nothing is learnt from: sell it",)


@pytest.mark.parametrize("network", ["minimal", "jsgf"])
def test_compare_listens_with_the_weights(homophones, network):
    def errors(usual):
        options = {"methods": "hybrid", "recognise": True, "snr": 50, "count": 2, "network": network}
        return (
            compare(homophones, corpus=["buy flour"], train=[usual] * 20, **options).rows[0].word_error_rate
        )

    assert (errors("buy flour"), errors("buy flower")) == (0, 0.5)


def test_a_specialised_listener_learns_from_numbers_in_words_and_in_digits(tmp_path):
    grammar = gf_grammar(
        tmp_path,
        "cat S ; fun Set, Dial, Add : Int -> S ;",
        'lin Set n = {s = "set" ++ n.s} ; Dial n = {s = "dial" ++ n.s} ; Add n = {s = "multiply" ++ n.s} ;',
    )
    listener = Listener(grammar, corpus=["set twenty three", "dial 45."], specialise=True)
    [notice] = listener.warnings
    assert "2 of 3 constructions" in notice
    assert str(listener.hear(said("set sixty")).trees[0]) == "Set 60"
    assert not listener.hear(said("multiply sixty"))


def test_a_specialised_row_is_tested_on_sentences_that_it_was_not_trained_on():
    orders = [f"check the {kind}" for kind in ("light", "fan", "radio", "heater")]
    corpus = [*orders, "is the fan on", *(f"{order} in the hall" for order in orders), "turn on the fan"]
    result = compare(HOME, methods="hybrid", corpus=corpus, specialise=True, count=5)
    [row] = result.rows
    assert (row.training_sentences, row.sentences, row.specialised) == (8, 2, True)
    assert (row.source_coverage, row.coverage, row.lost) == (1, 0.5, ("is the fan on",))
    assert row.overgeneration == 0 and result.warnings[0].startswith("HomeEng: specialised to the corpus")
    with pytest.raises(InputError, match="needs 5 different sentences"):
        compare(HOME, corpus=orders, specialise=True)
