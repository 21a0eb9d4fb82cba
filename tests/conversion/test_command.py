"""`gf2regulus convert` as a user runs it."""

import json
import os
import shutil
import signal
import subprocess
import time

import psutil
import pytest

import gf2regulus
from common import EXAMPLES, case, gf_grammar, run, started
from gf2regulus.engine import places
from gf2regulus.support import activity

PAPER = EXAMPLES / "paper" / "PaperEng.gf"


def test_the_grammar_goes_to_standard_output_and_the_report_to_standard_error():
    done = run("convert", PAPER)
    assert (done.returncode, done.stdout) == (0, gf2regulus.convert(PAPER).text())
    assert done.stderr.splitlines()[:2] == [
        "PaperEng: 9 rules, 5 categories, 2 features",
        "  exact: the language is GF's",
    ]


def test_config_report_and_facts(tmp_path):
    flags = ["-o", "p.regulus", "--config", "--report", "p.json", "--facts", "p.pl", "--no-tie"]
    assert run("convert", case("particle"), *flags, cwd=tmp_path).returncode == 0
    assert f"regulus_config(regulus_grammar, '{tmp_path}/p.regulus')." in (tmp_path / "p.cfg").read_text()
    report = json.loads((tmp_path / "p.json").read_text())
    assert (report["exact"], report["language"], report["rules"]) == (False, "superset", 11)
    assert [found["function"] for found in report["approximations"]] == ["Do"]
    goal = "consult('p.pl'), fun('Do', Arguments, _), print(Arguments)"
    consulted = subprocess.run(
        [places.swipl(), "-g", goal, "-t", "halt"], cwd=tmp_path, capture_output=True, text=True
    )
    assert (consulted.stdout, consulted.stderr) == ("['V','NP']", "")


@pytest.mark.parametrize("name", ["firstmatch", "names", "cycles"])
def test_the_bytes_depend_on_no_engine_seed_or_locale(name):
    one = run("convert", case(name), env={"PYTHONHASHSEED": "1"})
    other = run(
        "convert", case(name), env={"PYTHONHASHSEED": "2", "GF2REGULUS_ENGINE": "swipl", "LC_ALL": "C"}
    )
    assert (one.returncode, one.stdout, one.stderr) == (0, other.stdout, other.stderr)


def test_too_many_rules_name_the_costliest_and_leave_the_output_alone(tmp_path):
    (output := tmp_path / "out.regulus").write_text("earlier")
    done = run("convert", case("firstmatch"), "--max-rules", 5, "-o", output)
    assert (done.returncode, output.read_text()) == (3, "earlier")
    assert "costliest functions: Be (" in done.stderr


def test_no_output_overwrites_a_module(tmp_path):
    source = gf_grammar(tmp_path, "cat S ; fun F : S ;", 'lin F = {s = "f"} ;')
    before = (tmp_path / "G.gf").read_text()
    done = run("convert", source, "-o", tmp_path / "new.regulus", "--report", tmp_path / "G.gf")
    assert (done.returncode, (tmp_path / "G.gf").read_text()) == (2, before)
    assert not (tmp_path / "new.regulus").exists()


@pytest.mark.parametrize("engine", ["", "swipl"])
def test_the_time_limit_stops_prolog_and_names_the_function(endless_grammar, engine):
    done = run("convert", endless_grammar, "--timeout", 0.1, env={"GF2REGULUS_ENGINE": engine})
    assert done.returncode == 3
    assert "time limit of 0.1 s" in done.stderr and "Heavy" in done.stderr


@pytest.mark.parametrize("engine", ["", "swipl"])
def test_a_terminal_shows_progress_and_an_interrupt_stops_prolog(endless_grammar, engine):
    terminal, screen = os.openpty()
    with started(
        "convert", endless_grammar, stderr=screen, env={**os.environ, "GF2REGULUS_ENGINE": engine}
    ) as process:
        os.close(screen)
        shown = b""
        while b"reducing Heavy" not in shown:
            shown += os.read(terminal, 1000)
        process.send_signal(signal.SIGINT)
        assert process.wait(30) == 130
    assert os.read(terminal, 10000).endswith(b"interrupted\r\n")
    os.close(terminal)


def test_the_reduction_books_its_time_to_each_function():
    grammar = gf2regulus.load(PAPER, cache=False)
    with activity.watching() as watch:
        gf2regulus.convert(grammar)
    assert set(watch.functions) >= {"s", "vp"}


def test_a_closed_pipe_is_quiet():
    with started("convert", PAPER) as process:
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == ("", 141)


@pytest.fixture
def folder(tmp_path):
    shutil.copytree(EXAMPLES / "home", tmp_path / "in")
    return tmp_path / "in"


def test_a_batch_takes_the_concrete_syntaxes_and_goes_on_past_a_failure(folder, tmp_path):
    (folder / "HomeBad.gf").write_text("concrete HomeBad of Home = {\n lin On = nothing ; }")
    done = run("convert", folder, "-o", tmp_path / "out", "--jobs", 2, "--report", tmp_path / "all.jsonl")
    assert done.returncode == 1
    assert sorted(os.listdir(tmp_path / "out")) == ["HomeEng.regulus", "HomeGer.regulus"]
    assert (tmp_path / "out" / "HomeEng.regulus").read_text() == gf2regulus.convert(
        folder / "HomeEng.gf"
    ).text()
    lines = [json.loads(line) for line in (tmp_path / "all.jsonl").read_text().splitlines()]
    assert [(line["status"], line.get("language")) for line in lines] == [
        (2, None),
        (0, "exact"),
        (0, "exact"),
    ]
    assert "HomeBad.gf:2:" in lines[0]["error"]
    assert done.stderr.endswith("2 converted, 1 failed\n")


def test_two_inputs_with_one_output_are_refused_before_any_work(folder, tmp_path):
    with pytest.raises(gf2regulus.InputError, match="would both be written"):
        gf2regulus.convert_all([folder, EXAMPLES / "home" / "HomeGer.gf"], tmp_path / "out")
    assert not (tmp_path / "out").exists()


def test_a_worker_that_dies_costs_one_grammar(endless_grammar, tmp_path):
    with started("convert", endless_grammar, PAPER, "-o", tmp_path / "out", "--jobs", 1) as process:
        while not (workers := psutil.Process(process.pid).children()):
            time.sleep(0.05)
        workers[0].kill()
        assert "GEng.gf: its worker process was killed by SIGKILL" in process.stderr.read()
        assert process.wait() == 1
    assert os.listdir(tmp_path / "out") == ["PaperEng.regulus"]
