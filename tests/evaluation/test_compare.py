"""`compare` from grammar to rows, without recognition."""

import csv
import json
import os
import shutil
import subprocess
import sys

import psutil
import pytest

import gf2regulus
from common import EXAMPLES, ROOT, case, gf_grammar, public, run
from gf2regulus.api.comparing import compare
from gf2regulus.cli.main import main
from gf2regulus.evaluation.comparison.counting import ParseCounter
from gf2regulus.evaluation.comparison.gf_export import read_export
from gf2regulus.evaluation.comparison.limits import MEGABYTE, Limited, Limits, OutOfMemory, OutOfTime
from gf2regulus.evaluation.verification.judging import Judge, Undecided
from gf2regulus.support import activity
from gf2regulus.support.errors import InputError, SetupError

DEER = EXAMPLES / "deer.regulus"
HOME = EXAMPLES / "home" / "HomeEng.gf"
FIGURES = ("method", "seconds", "nonterminals", "rules", "ambiguity", "overgeneration")


@pytest.fixture(scope="module")
def deer():
    return compare(DEER, count=40, seed=3).rows


@pytest.fixture
def stand_in(tmp_path, monkeypatch):
    """Puts a `gf` on the PATH, and gives the function that sets its shell script."""

    def set_script(script):
        version = "[ $1 = --version ] && echo '(GF) version 3.12' && exit"
        (tmp_path / "gf").write_text(f"#!/bin/sh\n{version}\n{script}\n")
        (tmp_path / "gf").chmod(0o755)

    set_script("")
    monkeypatch.setenv("PATH", f"{tmp_path}{os.pathsep}{os.environ['PATH']}")
    return set_script


def test_only_kk_overgenerates_on_the_deer(deer):
    kk, mg, hybrid = deer
    assert [(row.method, row.status, row.coverage) for row in deer] == [
        (method, "ok", 1) for method in ("kk", "mg", "hybrid")
    ]
    assert kk.overgeneration_interval[0] > mg.overgeneration_interval[1]
    assert (mg.overgeneration, hybrid.overgeneration, mg.overgenerated) == (0, 0, ())
    assert kk.overgenerated
    assert not any(gf2regulus.accepts(DEER, sentence) for sentence in kk.overgenerated)


def test_a_row_measures_what_compile_writes(deer):
    for row in deer:
        size = gf2regulus.compile(DEER, "gsl", method=row.method).passes[-1].after
        assert (row.nonterminals, row.rules, row.size) == (size.categories, size.rules, size.symbols)
        assert row.seconds > 0 and row.peak_megabytes > 5


def test_the_command_gives_the_same_figures_everywhere(deer, tmp_path):
    table, page = tmp_path / "rows.csv", tmp_path / "rows.html"
    options = ["--method", "kk", "--count", 40, "--seed", 3, "--csv", table, "--html", page]
    done = run("compare", "--json", DEER, *options, env={"PYTHONHASHSEED": "5"})
    assert done.returncode == 0, done.stderr
    [record], [line] = json.loads(done.stdout), csv.DictReader(table.read_text("utf-8").splitlines())
    assert [str(record[name]) for name in FIGURES] == [line[name] for name in FIGURES]
    assert (record["ambiguity"], record["overgeneration"]) == (deer[0].ambiguity, deer[0].overgeneration)
    assert record["overgenerated"] == list(deer[0].overgenerated)
    assert (record["seed"], record["versions"]["gf2regulus"]) == (3, gf2regulus.__version__)
    assert "word_error_rate" not in record
    assert deer[0].overgenerated[0] in page.read_text("utf-8")


def test_foods():
    rows = compare(public("gf-contrib/foods/FoodsEng.gf"), count=20).as_json()
    assert [row["ambiguity"] for row in rows] == [1, 1, 1]
    assert [row["overgeneration"] > 0 for row in rows] == [True, False, False]  # "fish" is its deer


def test_a_row_for_each_combination_of_passes(capsys):
    options = ["--method", "hybrid", "--compact", "off", "--left-recursion", "moore,paull", "--count", "10"]
    assert main(["compare", str(HOME), *options]) == 0
    lines = [line for line in capsys.readouterr().out.splitlines() if line.startswith("hybrid")]
    assert [line.split("  ")[0] for line in lines] == [
        "hybrid, not compacted",
        "hybrid, not compacted, Paull",
    ]


def test_a_corpus_is_read_as_people_write_it(tmp_path):
    corpus = tmp_path / "corpus.txt"
    corpus.write_text('The dog walks.\r\n\r\n"the dogs walks"\r\ndeer walked\r\nthe cat walks', "utf-16")
    kk, mg = compare(DEER, methods=["kk", "mg"], corpus=corpus, count=5).rows
    assert (kk.sentences, kk.source_coverage, kk.coverage, mg.coverage) == (4, 0.5, 0.75, 0.5)


def test_parses_are_counted_on_the_compiled_grammar(tmp_path):
    grammar = gf_grammar(
        tmp_path,
        "cat S ; fun A : S ; And : S -> S -> S ;",
        'lin A = {s = "a"} ; And x y = {s = x.s ++ y.s} ;',
    )
    [row] = compare(grammar, methods="hybrid", corpus=["a a a", "a a a a", "b"], count=5).rows
    assert row.ambiguity == (2 + 5) / 2


@pytest.mark.parametrize("name", ["orthography", "names"])
def test_spelling_neither_loses_nor_adds_sentences(name):
    [row] = compare(case(name), methods="hybrid", count=60).rows
    assert (row.source_coverage, row.coverage, row.overgeneration) == (1, 1, 0)


def test_numbers_and_strings_are_covered(tmp_path):
    grammar = gf_grammar(
        tmp_path,
        "cat S ; fun N : Int -> S ; W : String -> S ;",
        'lin N n = {s = "dial" ++ n.s} ; W w = {s = "call" ++ w.s} ;',
    )
    [row] = compare(grammar, methods="hybrid", literals=["Ann", "Bo Ek"], count=20).rows
    assert (row.source_coverage, row.coverage, row.overgeneration) == (1, 1, 0)


def test_what_the_conversion_adds_is_overgeneration():
    [row] = compare(case("particle"), methods="hybrid", tie=False, count=40).rows
    assert row.coverage == 1 and row.overgeneration > 0


@pytest.mark.parametrize(
    ("limit", "status", "cause"),
    [
        ({"timeout": 1e-6}, "timeout", "ran out of time"),
        ({"memory": 1}, "memory", "while compiling: ran out of memory at the limit of 1 MB"),
        ({"max_rules": 3}, "limit", "3 rules"),
    ],
)
def test_a_row_that_runs_out_says_so(limit, status, cause):
    result = compare(DEER, methods=["mg", "hybrid"], count=5, **limit)
    assert [(row["status"], row["rules"]) for row in result.as_json()] == [(status, None)] * 2
    assert cause in result.rows[0].error and cause in result.as_html()


@pytest.mark.parametrize(
    ("script", "limits", "error"),
    [
        ("held = b'x' * (200 << 20)", Limits(60, 150), OutOfMemory),
        ("pass", Limits(1.5, 1000), OutOfTime),
    ],
)
def test_the_limits_hold_for_a_child_of_the_process(script, limits, error, tmp_path):
    mark = str(tmp_path)
    process = Limited([sys.executable, "-c", f"import time; {script}; time.sleep(60)", mark], limits)
    with pytest.raises(error):
        process.call(subprocess.call)
    process.close()
    assert (process.peak > 150 * MEGABYTE) == (error is OutOfMemory)
    left = [p for p in psutil.process_iter(["cmdline"]) if mark in (p.info["cmdline"] or ())]
    assert not psutil.wait_procs(left, timeout=5)[1]


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"methods": "gf"}, "method is 'gf'"),
        ({"methods": []}, "nothing to compare"),
        ({"left_recursion": ["moore", "x"]}, "left_recursion is 'x'"),
        ({"count": 0}, "count is 0"),
        ({"corpus": []}, "no sentence"),
        ({"corpus": "absent.txt"}, "cannot be read"),
        ({"ignore_features": "gender"}, "no feature gender"),
        ({"recognise": True, "snr": float("nan")}, "snr is nan"),
    ],
)
def test_bad_options(options, cause):
    with pytest.raises(InputError, match=cause):
        compare(DEER, **options)


def test_a_fault_in_a_later_grammar_shows_before_any_row_is_measured():
    steps = []
    with activity.watching(lambda step, _: steps.append(step)), pytest.raises(InputError, match="no feature"):
        compare([DEER, HOME], ignore_features="num", count=2)
    assert "judging" in steps and "compiling" not in steps


def test_a_regulus_grammar_has_no_row_for_gf(stand_in):
    result = compare([DEER, DEER], methods="kk", with_gf=True, count=2)
    assert [row.method for row in result.rows] == ["kk"] and "no row" in result.warnings[0]
    with pytest.raises(InputError, match="nothing to compare"):
        compare(DEER, methods=(), with_gf=True, count=2)


def test_a_row_that_fails_gives_status_1_and_one_that_runs_out_does_not(stand_in, capsys):
    stand_in("echo it broke; exit 4")
    options = ["compare", str(HOME), "--method", "kk", "--count", "2", "--max-rules", "3"]
    assert (main(options), main([*options, "--with-gf"])) == (0, 1)
    assert "GF's export stopped while reading: gf ended with status 4: it broke" in capsys.readouterr().out


def test_outputs_are_checked_before_the_work(tmp_path, capsys):
    corpus = tmp_path / "corpus.txt"
    corpus.write_text("deer walked")
    for options, cause in [
        (["--corpus", corpus, "--csv", corpus], "is an input"),
        (["--json", "--csv"], "only one of"),
        (["--html", tmp_path / "absent" / "page.html"], "cannot be written"),
    ]:
        assert main(["compare", str(DEER), *map(str, options)]) == 2
        assert cause in capsys.readouterr().err
    assert corpus.read_text() == "deer walked"


EXPORT = """<grammar xmlns="http://www.w3.org/2001/06/grammar" root="S"><meta name="generator"/>
<rule id="S"><item>A <item repeat="0-1">big</item><ruleref uri="#N"/>
<item repeat="0-">too</item></item></rule>
<rule id="N"><one-of><item>apple</item><item>pear<item>&+</item>s</item>
<ruleref special="VOID"/></one-of></rule>
<rule id="Unused"><ruleref special="NULL"/></rule></grammar>"""


def test_an_export_is_read_back():
    counter = ParseCounter(read_export(EXPORT.encode(), 100))
    sentences = ["A apple", "A big apple too too", "A", "A big big apple"]
    assert [counter.count(sentence.split()) for sentence in sentences] == [1, 1, 0, 0]
    with pytest.raises(InputError, match="not well-formed"):
        read_export(b"<grammar><</grammar>", 100)


@pytest.fixture
def fruit(tmp_path):
    """A grammar with a `pre`, and with a pragma that would leave a file."""
    folder = tmp_path / "grammar"
    folder.mkdir()
    file = gf_grammar(
        folder,
        "cat S ; N ; fun One : N -> S ; Apple, Pear : N ;",
        'lin One n = {s = pre {"a" => "an" ; _ => "a"} ++ n.s} ;'
        'Apple = {s = "apple"} ; Pear = {s = "pear" ++ BIND ++ "s"} ;',
    )
    for module in folder.iterdir():
        module.write_text(f"\t--# -preproc=touch {folder}/ran;cat\n" + module.read_text())
    return file


def test_gf_sees_only_copies_without_pragmas(fruit, stand_in, tmp_path):
    stand_in(f"cat *.gf > {tmp_path}/seen\npwd > {tmp_path}/folder\ncat > GEng.grxml <<'END'\n{EXPORT}\nEND")
    [row] = compare(fruit, methods=(), with_gf=True, count=20).rows
    assert (row.method, row.versions["gf"], row.coverage, row.lost) == ("gf", "3.12", 0.5, ("an apple",))
    assert "a apple" in row.overgenerated
    seen = (tmp_path / "seen").read_text()
    assert "concrete GEng" in seen and "abstract G" in seen and "--#" not in seen
    assert not os.path.exists((tmp_path / "folder").read_text().strip())


@pytest.mark.parametrize("tenses", ["present", "all"])
def test_gf_gets_the_library_with_our_tenses(stand_in, tmp_path, tenses):
    for folder in ("rgl/src/prelude", "rgl/src/abstract", "own"):
        (tmp_path / folder).mkdir(parents=True)
    (tmp_path / "rgl/src/prelude/Res.gf").write_text(
        'resource Res = {\noper past = "rang" ; --# notpresent\n}'
    )
    file = gf_grammar(tmp_path / "own", "cat S ; fun F : S ;", '\nlin F = {s = "mine"} ; --# notpresent\n')
    file.write_text(file.read_text().replace("Predef", "Res"))
    stand_in(f"cat *.gf > {tmp_path}/seen; exit 1")
    compare(file, methods=(), with_gf=True, count=1, path=[tmp_path / "rgl"], tenses=tenses)
    seen = (tmp_path / "seen").read_text()
    assert "mine" in seen and ("rang" in seen) == (tenses == "all")


def test_gf_gets_a_pgf_as_it_is(stand_in, tmp_path):
    file = ROOT / "tests/readers/pgf/files/Cafe.pgf"
    export = EXPORT.replace('"S"', '"Other_cat"')
    stand_in(f"cp given.pgf {tmp_path}\ntouch CafeEng.grxml\ncat > CafeGer.grxml <<'END'\n{export}\nEND")
    [row] = compare(file, concrete="CafeGer", methods=(), with_gf=True, count=1).rows
    assert (tmp_path / "given.pgf").read_bytes() == file.read_bytes()
    assert "only from its own start category" in row.error


def test_generated_test_sentences_agree_in_shared_sem_variables(tmp_path):
    (file := tmp_path / "twice.regulus").write_text(
        """category('.MAIN', [gsem]). top_level_category('.MAIN'). category(b, [sem]).
        '.MAIN':[gsem=[value=X]] --> b:[sem=X], b:[sem=X]. b:[sem=p] --> p. b:[sem=q] --> q."""
    )
    [row] = compare(file, methods="hybrid", count=10).rows
    assert (row.sentences, row.source_coverage, row.overgenerated) == (2, 1, ("p q", "q p"))


@pytest.mark.skipif(not shutil.which("gf"), reason="needs GF's compiler on the PATH")
def test_gfs_own_export_has_only_the_default_of_a_pre(fruit):
    ours, theirs = compare(fruit, methods="hybrid", with_gf=True, count=20).rows
    assert (ours.coverage, ours.overgeneration, theirs.error) == (1, 0, None)
    assert (theirs.lost, theirs.overgenerated) == (("an apple",), ("a apple",))
    assert sorted(os.listdir(fruit.parent)) == ["G.gf", "GEng.gf"]


def test_with_gf_needs_gf(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(SetupError, match="on the PATH"):
        compare(HOME, with_gf=True)


def test_what_the_judge_cannot_decide_counts_for_no_rate(monkeypatch):
    too_hard = {"is"}

    def decide(judge, words, parser):
        return Undecided("a limit") if too_hard.intersection(words) else "fan" not in words

    monkeypatch.setattr(Judge, "decide", decide)
    options = {
        "methods": "hybrid",
        "corpus": ["check the fan", "check the light", "is the fan on"],
        "count": 20,
    }
    [row] = compare(HOME, **options).rows
    assert (row.sentences, row.undecided_sentences, row.source_coverage, row.coverage) == (3, 1, 0.5, 1)
    too_hard.add("the")
    result = compare(HOME, **options)
    [row] = result.rows
    assert (row.samples, row.undecided_samples, row.overgenerated) == (20, 20, ())
    assert (row.overgeneration, row.overgeneration_interval, row.source_coverage) == (None, None, None)
    assert "20 of 20 samples are undecided" in result.as_html()


def test_ties_have_a_row_beside_the_papers_conversion(capsys):
    german = EXAMPLES / "home" / "HomeGer.gf"
    arguments = [str(german), str(DEER), "--tie", "on,off", "--method", "hybrid", "--count", "30", "--json"]
    assert main(["compare", *arguments]) == 0
    tied, untied, deer = json.loads(capsys.readouterr().out)
    assert (tied["tie"], untied["tie"], deer["tie"]) == (True, False, None)
    assert tied["coverage"] == untied["coverage"] == 1
    assert tied["overgeneration"] == 0 < untied["overgeneration"]
    result = compare(gf2regulus.load(german, tie=False), methods="hybrid", count=30)
    assert result.rows[0].overgeneration == untied["overgeneration"] and "not tied" in result.as_html()
