"""The command among signals, full disks, closed streams and other programs."""

import os
import resource
import signal
import subprocess
import sys
import time

import psutil
import pytest

import gf2regulus
from common import EXAMPLES, gf_grammar, run, started
from gf2regulus.engine import places

HOME = EXAMPLES / "home" / "HomeGer.gf"
DEER = EXAMPLES / "deer.regulus"


def in_shell(line, **options):
    command = ["sh", "-c", f'"$0" -m gf2regulus {line}', sys.executable, DEER]
    return subprocess.run(command, capture_output=True, encoding="utf-8", **options)


def small_disk():
    resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100))


@pytest.fixture(autouse=True)
def no_bytecode(monkeypatch):
    """On a small disk Python leaves cut files of bytecode, which it then cannot load."""
    monkeypatch.setenv("PYTHONDONTWRITEBYTECODE", "1")


def test_a_full_disk_leaves_no_cut_prolog_in_the_cache(engine, tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    for limit in (small_disk, None):
        done = in_shell('parse "$1" "the deer walks"', preexec_fn=limit)
        assert (done.returncode, done.stderr) == (0, "") and "walk" in done.stdout


def test_a_full_disk_leaves_the_earlier_output(tmp_path):
    (tmp_path / "out").write_text("earlier")
    done = in_shell('compile "$1" --to jsgf -o out', cwd=tmp_path, preexec_fn=small_disk)
    assert (done.returncode, done.stderr) == (2, "error: out: cannot be written: File too large\n")
    assert {file.name: file.read_text() for file in tmp_path.iterdir()} == {"out": "earlier"}


def test_standard_output_that_is_cut_short_is_an_error_even_unbuffered(tmp_path):
    environment = {**os.environ, "PYTHONUNBUFFERED": "1"}
    done = in_shell('compile "$1" --to jsgf >out', cwd=tmp_path, preexec_fn=small_disk, env=environment)
    assert (done.returncode, done.stderr) == (2, "error: the output: File too large\n")


@pytest.mark.parametrize(
    ("line", "status", "message"),
    [
        ("--help >/dev/full", 2, "error: the output: No space left on device\n"),
        ("parse nothing.gf 2>/dev/full", 2, ""),
        ("parse nothing.gf 2>&-", 2, ""),
        ('parse "$1" <&-', 0, ""),
        ('generate "$1" >&-', 0, ""),
    ],
)
def test_a_stream_that_is_full_or_closed(line, status, message):
    done = in_shell(line)
    assert (done.returncode, done.stdout, done.stderr) == (status, "", message)


def test_endless_output_ends_quietly_with_its_reader():
    with started("generate", HOME, "--exhaustive", "--depth", 50) as process:
        assert "\t" in process.stdout.readline()
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == ("", 141)


def test_a_sentence_is_answered_before_the_next_is_sent():
    with started("parse", DEER, stdin=subprocess.PIPE) as process:
        print("the deer walks", file=process.stdin, flush=True)
        assert "[clause,[the,deer],[walk]]" in process.stdout.readline()


def is_over(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def until(condition):
    deadline = time.monotonic() + 120
    while not (found := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.05)
    return found


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL], ids=lambda stop: stop.name)
def test_a_stopped_batch_leaves_the_earlier_output_and_no_process(stop, endless_grammar, monkeypatch):
    monkeypatch.setenv("GF2REGULUS_ENGINE", "swipl")
    (output := endless_grammar.parent / "out").mkdir()
    (output / "GEng.regulus").write_text("earlier")

    def family_at_work():
        family = psutil.Process(process.pid).children(recursive=True)
        return len(family) == 2 and family[1].cpu_times().user > 0.4 and family

    with started("convert", endless_grammar.parent, "-o", output) as process:
        family = until(family_at_work)
        process.send_signal(stop)
        ending = (-stop, "") if stop == signal.SIGKILL else (128 + stop, "interrupted\n")
        assert (process.wait(), process.stderr.read()) == ending
    until(lambda: all(map(is_over, family)))
    assert {file.name: file.read_text() for file in output.iterdir()} == {"GEng.regulus": "earlier"}


def test_long_work_shows_no_progress_in_a_pipe(endless_grammar):
    done = run("convert", endless_grammar, "--timeout", 1)
    assert done.stderr.startswith("error: stopped at the time limit") and done.stderr.count("\n") == 1


def test_compile_overwrites_no_included_file(tmp_path):
    (tmp_path / "deer.regulus").write_bytes(DEER.read_bytes())
    (tmp_path / "top.regulus").write_text("include(deer).")
    done = run("compile", "top.regulus", "--to", "gsl", "-o", "./deer.regulus", cwd=tmp_path)
    assert (done.returncode, (tmp_path / "deer.regulus").read_bytes()) == (2, DEER.read_bytes())


def test_words_and_names_never_become_goals(engine, tmp_path):
    words = ["'.", ":-shell('>ran').", "*/", "%", "$(>ran)", "\\"]
    name = "'f. :- shell(\\'>ran\\'). %'"
    text = " ".join(words).replace("\\", "\\\\")
    grammar = gf2regulus.load(
        gf_grammar(tmp_path, f"cat S ; fun {name} : S ;", f'lin {name} = {{s = "{text}"}} ;')
    )
    converted = gf2regulus.convert(grammar, words="written")
    converted.write(tmp_path / "g.regulus")
    (tmp_path / "facts.pl").write_text(converted.facts(), "utf-8")
    for source in (grammar, tmp_path / "g.regulus"):
        [tree] = gf2regulus.parse(source, " ".join(words)).trees
        assert tree.function.endswith(":- shell('>ran'). %")
    consulted = subprocess.run([places.swipl(), "-g", "halt", "facts.pl"], cwd=tmp_path, capture_output=True)
    assert (consulted.returncode, consulted.stderr) == (0, b"")
    assert not (tmp_path / "ran").exists()
