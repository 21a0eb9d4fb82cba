import json
import re

import pytest

from common import CASE_NAMES, EXAMPLES, case, gf_grammar, run
from gf2regulus import LimitError
from gf2regulus.api.conversion import convert
from gf2regulus.api.verification import verify
from gf2regulus.evaluation.verification import holding as verification


@pytest.mark.parametrize("words", ["spoken", "written"])
@pytest.mark.parametrize("name", CASE_NAMES)
def test_a_case_holds(name, words):
    result = verify(case(name), count=12, words=words)
    assert result and result.tested and result.sampled


def test_overgeneration_has_examples_and_a_function_to_blame():
    result = verify(case("particle"), count=60)
    assert result and not result.exact and 0.2 < result.overgeneration < 1
    assert result.blamed == {"Do": len(result.extra)}
    sentences = {extra.sentence for extra in result.extra}
    assert "switch it up" in sentences and "switch it on" not in sentences


@pytest.fixture
def damaged(tmp_path):
    def write(old, new):
        text = convert(case("agree")).text()
        assert old in text
        (tmp_path / "damaged.regulus").write_text(text.replace(old, new))
        return tmp_path / "damaged.regulus"

    return write


def test_a_changed_word_is_both_lost_and_extra(damaged):
    result = verify(case("agree"), regulus=damaged("robots", "drones"))
    assert not result and result.lost and result.extra
    assert all("robots" in lost.sentence and not lost.derived for lost in result.lost)
    assert all("drones" in extra.sentence for extra in result.extra)


def test_a_wrong_sem_loses_the_tree(damaged):
    result = verify(case("agree"), regulus=damaged("[sheep_pl]", "[they]"))
    assert result.lost and all(lost.derived and "sheep_pl" in str(lost.tree) for lost in result.lost)
    assert not result.extra


def test_strings_are_taken_from_the_literals(tmp_path):
    file = gf_grammar(
        tmp_path,
        "cat S ; fun Call : String -> S ; Dial : Int -> Float -> S ;",
        'lin Call s = {s = "call" ++ s.s} ; Dial i f = {s = "dial" ++ i.s ++ "or" ++ f.s} ;',
    )
    given, lacking = verify(file, count=10, literals=["New York"]), verify(file, count=10)
    assert given and lacking and not given.extra
    assert any("Call" in warning for warning in lacking.warnings)


def test_the_command(damaged):
    done = run("verify", case("agree"), "--json")
    assert (done.returncode, json.loads(done.stdout)["overgeneration"]) == (0, 0)
    done = run("verify", case("agree"), "--regulus", damaged("robots", "drones"))
    assert done.returncode == 1 and done.stdout.endswith("the conversion does NOT hold\n")


def test_a_sentence_past_a_limit_is_named_and_the_others_are_tested(monkeypatch):
    def fits(forest, tree):
        if tree.function == "Ask":
            raise LimitError("too hard")
        return True

    monkeypatch.setattr(verification, "fits", fits)
    result = verify(EXAMPLES / "home" / "HomeEng.gf", count=30)
    assert result and result.tested and result.sampled == 30
    assert result.warnings
    assert all(re.fullmatch('not tested: "(is|are) .*": too hard', warning) for warning in result.warnings)
