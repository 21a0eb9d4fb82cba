import gc
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import psutil
import pytest

import gf2regulus
from common import EXAMPLES, case
from gf2regulus.engine import Session, Variable

AWKWARD = [
    "[]",
    "a b",
    "'). halt. %",
    "\\",
    '"',
    "\n\x00",
    "東京😀",
    "dynamic",
    ":-",
    ",",
    "|",
    "",
    "X",
    "true",
]


def test_any_name_comes_back_as_it_went_in(engine):
    facts = [("stated_rule", 0, ("c", name, ("f", Variable(0))), [], []) for name in AWKWARD]
    with Session("passes/nullable") as session:
        found = session.ask("nullable_phrases", [AWKWARD], facts=facts)
    assert found == [[[name, [[0, 0]]]] for name in AWKWARD]


def test_a_session_has_facts_of_its_own(engine):
    with Session("passes/nullable") as one, Session("passes/nullable") as other:
        facts = [("stated_rule", 0, ("c", "a", "f"), [], [])]
        assert one.ask("nullable_phrases", [["a"]], facts=facts) == [[["a", []]]]
        assert other.ask("nullable_phrases", [["a"]]) == []


def test_only_declared_facts_are_stored(engine):
    with (
        Session("passes/nullable") as session,
        pytest.raises(gf2regulus.SetupError, match="permission_error"),
    ):
        session.ask("nullable_phrases", [], facts=[("saturate", 1, 2, 3)])


def test_threads_convert_and_parse_side_by_side(engine):
    shared = gf2regulus.load(EXAMPLES / "paper" / "PaperEng.gf")

    def work(name):
        return gf2regulus.convert(case(name)).text(), gf2regulus.parse(shared, "Mary loves Mary").trees

    names = ["agree", "cycles", "erase", "wide"] * 2
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(work, names)) == [work(name) for name in names]


def test_prolog_outlives_the_thread_that_started_it():
    script = f"""if True:
        import gf2regulus
        from concurrent.futures import ThreadPoolExecutor
        def accepts(_):
            return gf2regulus.accepts({str(EXAMPLES / "deer.regulus")!r}, "the deer walks")
        for _ in range(2):
            with ThreadPoolExecutor(3) as pool:
                print(*pool.map(accepts, range(3)))
        print(accepts(0))"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, timeout=300)
    assert (done.returncode, done.stdout.split(), done.stderr) == (0, ["True"] * 7, "")


def test_calls_leave_no_process_thread_or_open_file(engine):
    def held_after(calls):
        for _ in range(calls):
            assert gf2regulus.parse(EXAMPLES / "deer.regulus", "the deer walks")
        gc.collect()
        process = psutil.Process()
        return len(process.children()), process.num_threads(), process.num_fds()

    before = held_after(1)
    assert all(later <= earlier for earlier, later in zip(before, held_after(4)))


def test_memory_does_not_grow_with_the_number_of_calls():
    def resident_after(calls):
        for _ in range(calls):
            grammar = gf2regulus.load(case("firstmatch"))
            gf2regulus.convert(grammar)
            gf2regulus.parse(grammar, "just be")
        gc.collect()
        return psutil.Process().memory_info().rss

    warm = resident_after(20)
    assert resident_after(100) - warm < 10 * 2**20


def test_a_forked_child_works_and_leaves_its_parent_working(engine):
    script = f"""if True:
        import multiprocessing, os, sys, gf2regulus
        grammar = gf2regulus.load({str(EXAMPLES / "deer.regulus")!r})
        def accepts(sentence):
            return gf2regulus.accepts(grammar, sentence)
        print(accepts("the deer walks"), flush=True)
        with multiprocessing.get_context("fork").Pool(2) as pool:
            print(sum(pool.map(accepts, ["the deer walks", "walks the"] * 5, 1)), flush=True)
        if not os.fork():
            sys.exit(7 * accepts("the deer walks"))
        print(os.waitstatus_to_exitcode(os.wait()[1]), accepts("the deer walks"))"""
    command = [sys.executable, "-W", "ignore::DeprecationWarning", "-c", script]
    done = subprocess.run(command, capture_output=True, text=True, timeout=60)
    assert (done.returncode, done.stdout.split(), done.stderr) == (0, ["True", "5", "7", "True"], "")
