import json
import re

import pytest

from common import CASE_NAMES, EXAMPLES, case, gf_grammar, run
from gf2regulus import LimitError, load
from gf2regulus.api.conversion import convert
from gf2regulus.api.verification import verify
from gf2regulus.cli.main import main
from gf2regulus.evaluation.verification import holding as verification
from gf2regulus.evaluation.verification import variants
from gf2regulus.support import activity


@pytest.mark.parametrize("words", ["spoken", "written"])
@pytest.mark.parametrize("name", CASE_NAMES)
def test_a_case_holds(name, words):
    result = verify(case(name), count=12, words=words)
    assert result and result.tested and result.sampled


def test_overgeneration_has_examples_and_a_function_to_blame():
    result = verify(load(case("particle"), tie=False), count=60)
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


def test_with_nothing_decided_there_is_no_rate_and_no_pass(tmp_path, capsys):
    file = gf_grammar(tmp_path, "cat S ; fun A : S ;", f'lin A = {{s = "{"word " * 41}"}} ;')
    result = verify(file)
    assert not result and not result.refuted and result.overgeneration is None and len(result.undecided) == 1
    assert main(["verify", str(file)]) == 3
    printed = capsys.readouterr().out
    assert "nothing was tested: a sentence of more than 40 words" in printed
    assert "holds" not in printed and "%" not in printed


def test_a_depth_without_trees_does_not_pass():
    result = verify(case("agree"), count=3, depth=1)
    assert not result and "no sentence of the GF grammar was tested" in result.inconclusive


@pytest.fixture
def many_variants(tmp_path):
    choices = " ++ ".join(f'("a{letter}" | "b{letter}")' for letter in "klmnopqrstuvw")
    return gf_grammar(tmp_path, "cat S ; fun A : S ;", f'lin A = {{s = "go" ++ {choices}}} ;')


def test_a_tree_with_thousands_of_variants_is_judged(many_variants, tmp_path):
    result = verify(many_variants, count=20)
    assert result and result.sampled == 20 and not result.undecided
    edited = tmp_path / "edited.regulus"
    edited.write_text(convert(many_variants).text() + "gf_s_s:[sem=['A']] --> utter, nonsense.\n")
    result = verify(many_variants, count=20, regulus=edited)
    assert result.refuted and [extra.sentence for extra in result.extra] == ["utter nonsense"]


def test_the_first_choice_among_many_is_varied_too(many_variants, tmp_path):
    edited = tmp_path / "edited.regulus"
    edited.write_text(re.sub(r"\bbk\b", "ak", convert(many_variants).text()))
    assert verify(many_variants, count=5, regulus=edited).lost


def test_a_search_that_is_cut_short_decides_nothing(many_variants, monkeypatch):
    monkeypatch.setattr(variants, "MAX_ATTEMPTS", 1)
    result = verify(many_variants, count=5)
    assert not result and not result.sampled and len(result.undecided) == 5


def test_a_number_does_not_excuse_the_rest_of_a_sentence(tmp_path):
    lin = 'lin A n w = {s = n.s ++ pre {"e" => "an" ; _ => "a"} ++ w.s} ; E = {s = "egg"} ; P = {s = "pea"} ;'
    file = gf_grammar(tmp_path, "cat S ; W ; fun A : Int -> W -> S ; E, P : W ;", lin)
    edited = tmp_path / "edited.regulus"
    edited.write_text(re.sub(r"\ban\b", "a", convert(file).text()))
    extra = verify(file, count=60, regulus=edited).extra
    assert extra and all(example.sentence.endswith("a egg") for example in extra)


def test_the_time_limit_leaves_the_figures_so_far(monkeypatch):
    step, sentences = activity.step, []

    def step_and_age(stage, detail="", **named):
        sentences.extend([detail] * stage.startswith("judging"))
        if len(set(sentences)) == 4:
            activity._watch.get().deadline = 0
        step(stage, detail, **named)

    monkeypatch.setattr(activity, "step", step_and_age)
    result = verify(EXAMPLES / "home" / "HomeEng.gf", timeout=1000)
    assert not result and result.tested and result.sampled == 3 and "time limit" in result.inconclusive


@pytest.mark.parametrize("words", ["spoken", "written"])
def test_signs_and_tokens_with_words_of_their_own_are_judged(words, tmp_path):
    lin = 'lin A i f = {s = "Add," ++ i.s ++ BIND ++ "%" ++ "to" ++ f.s} ;'
    file = gf_grammar(tmp_path, "cat S ; fun A : Int -> Float -> S ;", lin)
    (tmp_path / "say.tsv").write_text("%\tper cent\n-\tminus\n.\tpoint\n7\tseven\n")
    result = verify(file, count=25, words=words, say=tmp_path / "say.tsv")
    assert result.tested and result.sampled and not result.lost and not result.extra


@pytest.mark.parametrize("words", ["spoken", "written"])
def test_a_literal_with_a_space_is_no_extra_sentence(tmp_path, words):
    file = gf_grammar(
        tmp_path, "cat S ; fun Call : String -> S ;", 'lin Call name = {s = "call" ++ name.s} ;'
    )
    result = verify(file, literals=["Ann", "Mary Jane"], words=words, count=10)
    assert result and result.exact and result.sampled and not result.extra
