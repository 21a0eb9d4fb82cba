import gc
from concurrent.futures import ThreadPoolExecutor

import psutil
import pytest

import gf2regulus
from gf2regulus.engine import Session, Variable, places
from support import EXAMPLES, case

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


@pytest.fixture(params=["", "swipl"])
def engine(request, monkeypatch):
    monkeypatch.setenv("GF2REGULUS_ENGINE", request.param)


def test_any_name_comes_back_as_it_went_in(engine):
    facts = [("stated_rule", 0, ("c", name, ("f", Variable(0))), [], []) for name in AWKWARD]
    with Session("wordless") as session:
        assert session.ask("empty_phrases", facts=facts) == [[[name, [[0, 0]]]] for name in AWKWARD]


def test_a_session_has_facts_of_its_own(engine):
    with Session("wordless") as one, Session("wordless") as other:
        assert one.ask("empty_phrases", facts=[("stated_rule", 0, ("c", "a", "f"), [], [])]) == [[["a", []]]]
        assert other.ask("empty_phrases") == []


def test_only_declared_facts_are_stored(engine):
    with Session("wordless") as session, pytest.raises(gf2regulus.SetupError, match="permission_error"):
        session.ask("empty_phrases", facts=[("all_empty", 1, 2, 3)])


def test_without_prolog_one_message_says_what_to_install(monkeypatch):
    monkeypatch.setenv("GF2REGULUS_ENGINE", "swipl")
    monkeypatch.setattr(places, "swipl", lambda: None)
    with pytest.raises(gf2regulus.SetupError, match="Install SWI-Prolog 9.0.4 or later"):
        gf2regulus.convert(EXAMPLES / "paper" / "PaperEng.gf")


def test_threads_convert_and_parse_side_by_side(engine):
    shared = gf2regulus.load(EXAMPLES / "paper" / "PaperEng.gf")

    def work(name):
        return gf2regulus.convert(case(name)).text(), gf2regulus.parse(shared, "Mary loves Mary").trees

    names = ["agree", "cycles", "erase", "wide"] * 2
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(work, names)) == [work(name) for name in names]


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
