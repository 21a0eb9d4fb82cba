"""What `config` and `corpus` write for the toolkit."""

import re

import pytest

import gf2regulus
from common import EXAMPLES, run

HOME = EXAMPLES / "home" / "HomeEng.gf"


def keys(file):
    return set(re.findall(r"regulus_config\((\w+),", file.read_text()))


def test_the_configuration_serves_generation_and_gemini_and_says_what_nuance_needs(tmp_path):
    grammar = gf2regulus.convert(HOME)
    grammar.write(tmp_path / "h.regulus", config=True)
    assert {"generation_grammar", "gemini_grammar", "nuance_grammar"} < keys(tmp_path / "h.cfg")
    assert [warning.partition("left recursion ")[2] for warning in grammar.report.warnings] == [
        "(In): use --nuance for them"
    ]


def test_a_corpus_gets_its_files_and_a_sentence_without_a_parse_is_named(tmp_path):
    (tmp_path / "said.txt").write_text("Switch on the light, please!\n\nmake tea\nIs the fan off?\n")
    flags = ["-o", "h.regulus", "--config", "--nuance", "--corpus", "said.txt"]
    done = run("convert", HOME, *flags, cwd=tmp_path)
    warnings = [line for line in done.stderr.splitlines() if line.startswith("warning")]
    assert (done.returncode, [line.rpartition(": ")[2] for line in warnings]) == (0, ["make tea"])
    assert (tmp_path / "h_corpus.pl").read_text().splitlines() == [
        "sent('switch on the light please').",
        "sent('is the fan off').",
    ]
    assert {"ebl_corpus", "ebl_operationality", "ebl_nuance_grammar"} < keys(tmp_path / "h.cfg")
    assert "sentence) :- cat(gf_utterance)." in (tmp_path / "h_operationality.pl").read_text()


@pytest.mark.parametrize(("words", "expected"), [("spoken", "l\\' eau"), ("written", "l\\' eau ?")])
def test_bound_words_are_parted_as_the_grammar_parts_them(converted, tmp_path, words, expected):
    concrete = 'lincat S, N = Str ; lin The n = "l\'" ++ BIND ++ n ++ SOFT_BIND ++ "?" ; Water = "eau" ;'
    grammar = converted("cat S ; N ; fun The : N -> S ; Water : N ;", concrete, words=words)
    grammar.write(tmp_path / "g.regulus", config=True, corpus=["L'eau?"])
    assert (tmp_path / "g_corpus.pl").read_text() == f"sent('{expected}').\n"


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"config": True, "corpus": ["make tea"]}, "no sentence of the corpus has a parse"),
        ({"config": True, "corpus": []}, "no sentence of the corpus has a parse"),
        ({"config": True, "corpus": "check the fan"}, "is one string"),
        ({"corpus": ["check the fan"]}, "needs config"),
    ],
)
def test_a_corpus_that_is_of_no_use_writes_nothing(tmp_path, options, cause):
    with pytest.raises(gf2regulus.InputError, match=cause):
        gf2regulus.convert(HOME).write(tmp_path / "h.regulus", **options)
    assert list(tmp_path.iterdir()) == []


def test_the_users_corpus_is_not_overwritten(tmp_path):
    (corpus := tmp_path / "h_corpus.pl").write_text("check the fan\n")
    done = run("convert", HOME, "-o", tmp_path / "h.regulus", "--config", "--corpus", corpus)
    assert (done.returncode, corpus.read_text()) == (2, "check the fan\n")
