"""`compile` from a grammar's source to a consumer, by the API and by the command."""

import json
import shutil
import subprocess
from pathlib import Path

import pytest

import consumers
from common import CASE_NAMES, EXAMPLES, case, gf_grammar, run, treebank
from gf2regulus import InputError, LimitError, load
from gf2regulus.api.compiling import compile
from gf2regulus.api.decoding import decode

DEER = EXAMPLES / "deer.regulus"


@pytest.fixture
def pets(tmp_path):
    abstract = "cat S ; N ; fun Feed : N -> S ; Cat, Owl : N ; Big, Too : N -> N ; Count : Int -> N ;"
    concrete = """lincat S, N = Str ; lin Cat = "cat" ; Owl = "owl" ; Big n = "big" ++ n ;
        Too n = n ++ "too" ;
        Feed n = CAPIT ++ "feed" ++ pre {"o" => "an" ; _ => "a"} ++ n ++ SOFT_BIND ++ "!" ;
        Count n = "number" ++ n.s ;"""
    return gf_grammar(tmp_path, abstract, concrete)


@pytest.mark.parametrize("name", sorted(set(CASE_NAMES) - {"orthography"}))
def test_a_case_has_its_sentences_and_no_others_without_a_notice(name):
    result = compile(case(name), "gbnf")
    accepts = consumers.load("gbnf", result.text)
    for row in treebank(name):
        if row["tree"] or not result.notices:
            assert accepts(row["sentence"]) == bool(row["tree"]), row


@pytest.mark.parametrize("to", ["gbnf", "lark"])
def test_text_has_exact_spaces_and_capitals(to):
    accepts = consumers.load(to, compile(case("orthography"), to).text)
    good = ["Fetch an appleusb-key.", "HEY pies !", "a pie, scissors", "Fetch pieapplepies."]
    bad = ["Fetch a apple.", "fetch a pie.", "Fetch a pie .", "HEY pie s !", "Hey pies !", " a pie, pies"]
    assert list(filter(accepts, good + bad)) == good


def test_tags_give_the_tree_through_spelling_and_left_recursion(pets):
    grammar = load(pets)
    rules = consumers.read("srgs-xml", compile(grammar, "srgs-xml", tags=True).text)
    assert str(decode(grammar, rules.json("feed an owl too too")).tree) == "Feed (Too (Too Owl))"
    assert str(decode(grammar, rules.json("feed a number 4 2 too")).tree) == "Feed (Too (Count 42))"


def test_each_pass_can_be_switched_and_is_measured(pets):
    grammar = load(pets)

    def names(**options):
        passes = compile(grammar, "jsgf", **options).passes
        assert all(one.after == other.before for one, other in zip(passes, passes[1:]))
        return {step.name for step in passes}

    assert {"hybrid", "compactor", "pre", "left corner"} <= names()
    assert "compactor" not in names(compact=False)
    assert {"Paull", "left corner"} & names(left_recursion="paull") == {"Paull"}
    assert "Mohri and Nederhof" in names(regular=True) - names()
    assert "empty rules" in names() - names(remove_empty=False)


def test_the_command_switches_the_passes_for_cycles_and_immediate_recursion(tmp_path):
    (tmp_path / "g.regulus").write_text(
        """category(s, []). category(a, []). category(b, []). top_level_category(s).
        s:[] --> very, a:[], too.  s:[] --> so, b:[].  a:[] --> b:[].  b:[] --> a:[].  b:[] --> good.
        a:[] --> a:[], too.  a:[] --> very, a:[]."""
    )

    def report(*options):
        return run("compile", tmp_path / "g.regulus", "--to", "nltk", *options).stderr

    switched = report("--no-remove-cycles", "--immediate-recursion", "both")
    assert "immediate left" in switched and "immediate right" in switched and "notice" in switched
    usual = report()
    assert "immediate" not in usual and "cycles" in usual and "cycles" not in switched


def test_switching_off_what_the_consumer_needs_is_warned_of(pets):
    (left, embedding) = compile(pets, "pocketsphinx", left_recursion="keep", regular=False).warnings
    assert "left-recursive" in left and "embeds itself" in embedding


def test_the_conversions_approximations_are_passed_on():
    assert any("twice" in notice for notice in compile(case("particle"), "json", tie=False).notices)
    assert not compile(case("agree"), "json").notices


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"to": "vosk"}, "must be one of gsl"),
        ({"to": "json", "pre": "some"}, "must be one of exact, any"),
        ({"to": "json", "words": ""}, "must be one of spoken, written"),
        ({"to": "json", "max_rules": 0}, "must be at least 1"),
        ({"to": "jsgf", "tags": True}, "jsgf cannot carry tags"),
        ({"to": "gbnf", "dictionary": "words.dict"}, "dictionary does not apply"),
        ({"to": "jsgf", "dictionary": "/nonexistent/words.dict"}, "cannot be read"),
        ({"to": "srgs-xml", "language": 'en"'}, "not a language tag"),
    ],
)
def test_bad_options(options, message):
    with pytest.raises(InputError, match=message):
        compile(DEER, **options)


def test_a_grammar_without_a_sentence_is_an_error(tmp_path):
    concrete = 'lincat S = Str ; lin It = pre {"x" => nonExist ; _ => "a"} ++ "x" ;'
    with pytest.raises(InputError, match="no sentence"):
        compile(gf_grammar(tmp_path, "cat S ; fun It : S ;", concrete), "jsgf")


def test_max_rules_is_a_limit(pets):
    with pytest.raises(LimitError, match="max-rules"):
        compile(pets, "jsgf", max_rules=5)


def test_a_pass_at_its_limit_names_features_and_ignoring_them_helps(tmp_path):
    values = [f"v{number}" for number in range(12)]
    (tmp_path / "g.regulus").write_text(
        f"feature_value_space(v, [[{', '.join(values)}]]). feature(f, v). category(s, []). category(a, [f])."
        " top_level_category(s). s:[] --> a:[f=X], a:[f=X]. "
        + "".join(f"a:[f={v}] --> {v}. a:[f={v}] --> a:[f=(\\ {v})], {v}. " for v in values)
    )
    with pytest.raises(LimitError, match="left-corner transform needs.*--ignore-feature f$"):
        compile(tmp_path / "g.regulus", "jsgf", max_rules=500)
    assert compile(tmp_path / "g.regulus", "jsgf", max_rules=500, ignore_features=["f"]).notices


def test_the_command_writes_the_grammar_and_reports_on_standard_error(pets):
    done = run("compile", pets, "--to", "json", env={"PYTHONHASHSEED": "1"})
    assert done.returncode == 0 and json.loads(done.stdout)["start"] == "main"
    assert "compactor" in done.stderr and "rules" in done.stderr
    assert run("compile", pets, "--to", "json", env={"PYTHONHASHSEED": "2"}).stdout == done.stdout


def test_the_command_lists_the_words_that_a_dictionary_lacks(tmp_path):
    words = sorted(
        {s["word"] for r in json.loads(compile(DEER, "json").text)["rules"] for s in r["rhs"] if "word" in s}
    )
    dictionary = tmp_path / "words.dict"
    dictionary.write_text(
        f"{words[0].upper()} X\n{words[1]}(2)\tX\n" + "".join(f"{w} X\n" for w in words[2:])
    )
    done = run("compile", DEER, "--to", "pocketsphinx", "--dictionary", dictionary, "-o", tmp_path / "g.gram")
    assert done.returncode == 1 and done.stderr.endswith(f"lacks 1 of the words:\n  {words[0]}\n")
    assert (tmp_path / "g.gram").read_text().startswith("#JSGF")
    done = run("compile", DEER, "--to", "jsgf", "--dictionary", dictionary, "-o", dictionary)
    assert done.returncode == 2 and "is an input" in done.stderr


@pytest.mark.skipif(not shutil.which("flite"), reason="needs flite")
def test_pocketsphinx_hears_a_sentence(tmp_path):
    sphinx = pytest.importorskip("pocketsphinx")
    abstract = "cat S ; N ; fun Fetch : N -> S ; Apple, Banana : N ; Green, Please : N -> N ;"
    concrete = """lincat S, N = Str ; lin Fetch n = "fetch" ++ pre {"a" => "an" ; _ => "a"} ++ n ;
        Apple = "apple" ; Banana = "banana" ; Green n = "green" ++ n ; Please n = n ++ "please" ;"""
    dictionary = Path(sphinx.get_model_path("en-us/cmudict-en-us.dict"))
    result = compile(gf_grammar(tmp_path, abstract, concrete), "pocketsphinx", dictionary=dictionary)
    assert not result.missing_words and not result.notices
    (tmp_path / "g.gram").write_text(result.text)
    said = "fetch a green banana please"
    subprocess.run(["flite", "-voice", "slt", "-t", said, "-o", tmp_path / "said.wav"], check=True)
    decoder = sphinx.Decoder(jsgf=str(tmp_path / "g.gram"), loglevel="FATAL")
    decoder.start_utt()
    decoder.process_raw((tmp_path / "said.wav").read_bytes()[44:], full_utt=True)
    decoder.end_utt()
    assert decoder.hyp().hypstr == said


def test_gsl_tags_give_the_tree_through_left_recursion(tmp_path):
    abstract = "cat S ; fun Go : S ; Again, Fast : S -> S ;"
    concrete = 'lincat S = Str ; lin Go = "go" ; Again s = s ++ "again" ; Fast s = s ++ "fast" ;'
    grammar = load(gf_grammar(tmp_path, abstract, concrete))
    rules = consumers.read("gsl", compile(grammar, "gsl", tags=True).text)
    assert str(decode(grammar, rules.json("go again fast fast")).tree) == "Fast (Fast (Again Go))"


def test_jsgf_with_embedded_recursion_gets_a_warning_that_names_the_way_out(tmp_path):
    concrete = 'lin Wrap s = {s = "open" ++ s.s ++ "close"} ; Go = {s = "go"} ;'
    grammar = load(gf_grammar(tmp_path, "cat S ; fun Wrap : S -> S ; Go : S ;", concrete))
    (warning,) = compile(grammar, "jsgf").warnings
    assert "embedded recursion" in warning and "--regular" in warning
    assert compile(grammar, "jsgf", regular=True).warnings == ()
    assert compile(grammar, "srgs-xml").warnings == ()
