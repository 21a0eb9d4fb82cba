"""A conversion is made once, and again whenever anything that it came from has changed."""

import os
import pickle
import shutil
import subprocess
import sys

import pytest

import gf2regulus
from common import CASE_NAMES, EXAMPLES, ROOT, case, gf_grammar, run
from gf2regulus.api.kinds import caching, storage
from gf2regulus.conversion import facts, steps
from gf2regulus.engine import Session
from gf2regulus.readers import pgf
from gf2regulus.readers.gf import load_grammar, modules
from gf2regulus.readers.gf.cache import Cache

HOME = EXAMPLES / "home" / "HomeEng.gf"
CAFE = ROOT / "tests" / "readers" / "pgf" / "files" / "Cafe.pgf"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    return Cache.of_user().folder


@pytest.fixture
def work(monkeypatch):
    """Takes the list of what was read or reduced since it was last called."""
    done = []

    def spy(owner, name, word):
        real = getattr(owner, name)
        monkeypatch.setattr(owner, name, lambda *a, **k: done.append(word(*a)) or real(*a, **k))

    spy(modules, "load_program", lambda *_: "read")
    spy(pgf, "PgfFile", lambda *_: "read")
    spy(Session, "ask", lambda session, goal, *_: goal)

    def take():
        taken, done[:] = [step for step in done if step in ("read", "convert")], []
        return taken

    return take


def said(file, **options):
    return sorted(word for rule in gf2regulus.convert(file, **options).rules for word in rule.words)


def with_resource(tmp_path, *places):
    """A grammar that says the word of `Res`, which each of the folders has with its own name as the word."""
    for place in places:
        (tmp_path / place).mkdir(parents=True, exist_ok=True)
        (tmp_path / place / "Res.gf").write_text(f'resource Res = {{ oper w = "{place[-1]}" ; }}')
    (tmp_path / "A.gf").write_text("abstract A = { cat S ; fun F : S ; }")
    (tmp_path / "C.gf").write_text("concrete C of A = open Res in { lin F = {s = w} ; }")
    return tmp_path / "C.gf"


@pytest.mark.parametrize(
    ("file", "options"), [(HOME, {}), (HOME, {"tie": False}), (CAFE, {"concrete": "CafeGer"})]
)
def test_a_second_run_does_no_work_and_gives_the_same(work, file, options):
    def everything(**more):
        grammar = gf2regulus.load(file, **options, **more)
        result = gf2regulus.convert(grammar)
        sentence = next(iter(gf2regulus.generate(grammar, count=1, seed=1))).sentence
        texts = result.text(), result.text(macros=True), result.facts()
        trees = gf2regulus.parse(grammar, sentence).trees
        return grammar.warnings, result.report, result.rules, texts, trees, grammar._typing(True)

    fresh = everything(cache=False)
    assert everything() == fresh
    assert set(work()) == {"read", "convert"}
    assert everything() == fresh
    assert work() == []


@pytest.mark.parametrize("name", ["variants", "orthography", "paramtable", "cycles"])
def test_stored_terms_give_the_same_facts(name):
    terms = load_grammar(str(case(name)), None, [], False)
    assert facts.serialise(storage.decode(storage.encode(terms))).text == facts.serialise(terms).text


def test_a_hit_imports_no_front_end_and_no_conversion(tmp_path):
    program = (
        "import sys, gf2regulus as g; g.convert(sys.argv[1]).text();"
        "g.parse(sys.argv[1], 'switch on the light');"
        "print([m for m in sys.modules if m.endswith(('gf.syntax', 'gf.assembly', 'conversion.steps'))])"
    )
    outputs = [subprocess.check_output([sys.executable, "-c", program, HOME], text=True) for _ in range(2)]
    assert "gf.syntax" in outputs[0]
    assert outputs[1] == "[]\n"


def test_each_option_has_its_own_result(tmp_path):
    concrete = 'lin F x = {s = "Say" ++ pre {"a" ; "an" / strs {"e"}} ++ x.s} ; G = {s = "Egg"} ; H x = x ;'
    file = gf_grammar(tmp_path, "cat S ; T ; fun F : T -> S ; G : T ; H : String -> T ;", concrete)
    (say := tmp_path / "say.tsv").write_text("Egg\tyolk\n")
    choices = [{}, {"start": "T"}, {"words": "written"}, {"literals": ["x"]}, {"pre": "any"}, {"say": say}]
    fresh = [gf2regulus.convert(file, cache=False, **options).text() for options in choices]
    assert len(set(fresh)) == len(choices)
    for _ in range(2):
        assert [gf2regulus.convert(file, **options).text() for options in choices] == fresh
    say.write_text("Egg\tshell\n")
    assert "shell" in said(file, say=say)


def test_warnings_and_limits_hold_for_a_hit(tmp_path, work):
    file = gf_grammar(tmp_path, "cat S ; fun F, G : S ;", 'lin F = {s = "a" | "b"} ;')
    assert gf2regulus.load(file).warnings == gf2regulus.load(file).warnings != ()
    with pytest.raises(gf2regulus.LimitError) as fresh:
        gf2regulus.convert(file, max_rules=1)
    gf2regulus.convert(file)
    with pytest.raises(gf2regulus.LimitError) as cached:
        gf2regulus.convert(file, max_rules=1)
    assert (str(cached.value), work()) == (str(fresh.value), ["read", "convert"])


def test_a_change_in_an_imported_module_counts_whatever_its_date(tmp_path):
    file, resource = with_resource(tmp_path, "a"), tmp_path / "a" / "Res.gf"
    assert said(file, path=[tmp_path / "a"]) == ["a"]
    before = resource.stat()
    resource.write_text(resource.read_text().replace('"a"', '"z"'))
    os.utime(resource, ns=(before.st_atime_ns, before.st_mtime_ns))
    assert said(file, path=[tmp_path / "a"]) == ["z"]


def test_it_follows_what_the_search_finds_now(tmp_path, work):
    file, path = with_resource(tmp_path, "b"), [tmp_path / "a", tmp_path / "b"]
    assert said(file, path=path) == ["b"]
    work()
    (tmp_path / "b" / "Other.gf").write_text("resource Other = {}")
    assert (said(file, path=path), work()) == (["b"], [])
    with_resource(tmp_path, "a")
    assert said(file, path=path) == ["a"]
    shutil.copy(tmp_path / "b" / "Res.gf", tmp_path)
    assert said(file, path=path) == ["b"]
    for place in (".", "a", "b"):
        (tmp_path / place / "Res.gf").unlink()
    with pytest.raises(gf2regulus.InputError, match="Res is not found"):
        said(file, path=path)


def test_it_follows_the_library_that_a_checkout_builds(tmp_path):
    file, checkout = with_resource(tmp_path, "rgl/src/prelude"), tmp_path / "rgl"
    (checkout / "src" / "abstract").mkdir()
    (checkout / "src/prelude/Res.gf").write_text(
        'resource Res = { oper w = "is"\n| "was" --# notpresent\n; }'
    )
    file.write_text("--# -path=.:present\n" + file.read_text())

    def library(**options):
        grammar = gf2regulus.load(file, path=[checkout], **options)
        return grammar._terms.tenses, said(grammar)

    assert library() == library() == ("present", ["is"])
    assert library(tenses="all") == ("all", ["is", "was"])
    (checkout / "languages.csv").write_text("Directory,Present\nprelude,\n")
    assert library() == library() == ("all", ["is", "was"])


def test_a_changed_pgf_is_read_again(tmp_path):
    for name in ("agree.pgf", "particle.pgf"):
        file = shutil.copy(CAFE.with_name(name), tmp_path / "G.pgf")
        assert said(file) == said(file, cache=False)


def test_other_code_has_other_entries(work, monkeypatch):
    said(HOME)
    work()
    monkeypatch.setattr(caching, "_code_digest", lambda: "another")
    said(HOME)
    assert work() == ["read", "convert"]


def test_it_can_be_turned_off(folder):
    gf2regulus.convert(HOME, cache=False).text()
    gf2regulus.convert(CAFE, concrete="CafeEng", cache=False).text()
    assert not folder.exists()


def test_damage_and_a_folder_that_cannot_be_written_change_nothing(folder):
    text = gf2regulus.convert(HOME).text()
    for entry in folder.iterdir():
        entry.write_bytes(entry.read_bytes()[:-1])
    assert gf2regulus.convert(HOME).text() == text
    shutil.rmtree(folder)
    folder.write_text("a file in the way")
    assert gf2regulus.convert(HOME).text() == text


def test_a_loaded_grammar_outlives_its_files_and_the_cache(tmp_path, folder):
    file = with_resource(tmp_path, "a")
    gf2regulus.load(file, path=[tmp_path / "a"])
    grammar = gf2regulus.load(file, path=[tmp_path / "a"])
    shutil.rmtree(folder)
    file.unlink()
    assert said(grammar) == ["a"]


@pytest.mark.parametrize("named", [print, gf2regulus.load, Session, gf2regulus.Report.as_json])
def test_an_entry_can_name_only_classes_of_data(named):
    with pytest.raises(storage.Unreadable):
        storage.decode(pickle.dumps(named))


def test_a_batch_converts_only_what_changed(tmp_path, folder):
    def run():
        results = gf2regulus.convert_all([tmp_path], tmp_path / "out", jobs=1)
        assert [result.error for result in results] == [None, None]
        return {entry: entry.stat().st_ino for entry in folder.iterdir()}

    with_resource(tmp_path, ".")
    (second := tmp_path / "D.gf").write_text('concrete D of A = { lin F = {s = "d"} ; }')
    assert run() == run()
    second.write_text(second.read_text().replace('"d"', '"changed"'))
    gf2regulus.convert(second).text()
    entries = {entry: entry.stat().st_ino for entry in folder.iterdir()}
    assert run() == entries
    assert "changed" in (tmp_path / "out" / "D.regulus").read_text()


@pytest.mark.parametrize(
    "command",
    [
        ("convert",),
        ("convert", "--no-tie"),
        ("compile", "--to", "jsgf"),
        ("generate",),
        ("decode", "['Light']"),
    ],
)
def test_any_command_leaves_the_parser_s_rules(work, command):
    run(command[0], HOME, *command[1:])
    assert gf2regulus.parse(HOME, "switch on the light") and work() == []


def test_a_large_grammar_is_not_prepared_for_parsing(work, monkeypatch):
    monkeypatch.setattr(caching, "MOST_PHRASES", 1)
    gf2regulus.convert(HOME)
    work()
    assert gf2regulus.parse(HOME, "switch on the light") and work() == ["convert"]


def test_a_grammar_that_is_too_slow_to_prepare_is_tried_once(work, monkeypatch):
    tries = []

    def too_slow(terms):
        tries.append(terms.name)
        raise gf2regulus.LimitError("too slow")

    monkeypatch.setattr(steps, "for_parsing", too_slow)
    for _ in range(2):
        gf2regulus.load(HOME)._prepare_parsing()
    assert tries == ["HomeEng"]


@pytest.mark.parametrize("name", CASE_NAMES)
def test_the_parser_s_rules_are_the_same_beside_the_ties(name):
    terms = load_grammar(str(case(name)), None, [], False)
    assert steps.tied(terms, is_parsed=True)[1].grammar == steps.for_parsing(terms).grammar
    assert steps.tied(terms, is_parsed=True)[0].grammar == steps.tied(terms, is_parsed=False)[0].grammar
