"""Files, paths and standard input as people have them give what clean ones give."""

import io
import json
import shutil
import unicodedata

import pytest

import gf2regulus
from common import EXAMPLES, gf_grammar, run
from gf2regulus.support import files

SAVED = {
    "mark and CRLF": lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
    "CR and no last line end": lambda text: text.rstrip().replace("\n", "\r").encode(),
    "UTF-16": lambda text: text.encode("utf-16"),
    "UTF-16 without a mark": lambda text: text.encode("utf-16-le"),
    "big-endian UTF-16": lambda text: text.encode("utf-16-be"),
    "decomposed": lambda text: unicodedata.normalize("NFD", text).encode(),
    "Latin-1": lambda text: text.encode("latin-1"),
}
ASCII = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
M_GRAMMAR = """category W, S ; start S ; basic A = W["w"] ; word "{}" = W["w"] ; surface S = W ;
rule Say = $w <=> S[$w] ; subgrammar Main head W export S control Say ;"""


@pytest.mark.parametrize("way", SAVED)
def test_lines_of_a_stream(way):
    warnings = []
    stream = io.BytesIO(SAVED[way]("tea\nthé\n\ncafé\n"))
    assert list(files.arriving_lines(stream, "input", warnings.append)) == ["tea", "thé", "", "café"]
    assert [warning[:18] for warning in warnings] == ["input:2: not UTF-8"] * (way == "Latin-1")


@pytest.mark.parametrize("way", SAVED)
def test_a_grammar_with_a_dictionary(way, tmp_path):
    for module in ("Home.gf", "HomeGer.gf"):
        (tmp_path / module).write_bytes(SAVED[way]((EXAMPLES / "home" / module).read_text("utf-8")))
    (tmp_path / "dictionary").write_bytes(SAVED[way]("küche K Y\n\nim IH M\nder D EH\n"))
    found = gf2regulus.compile(
        tmp_path / "HomeGer.gf", "jsgf", start="Room", dictionary=tmp_path / "dictionary", cache=False
    )
    assert "küche" in found.text
    assert sorted(found.missing_words) == ["flur", "garten", "schlafzimmer"]


@pytest.mark.parametrize("kind", ["gf", "regulus", "mg"])
def test_a_sentence_parses_in_either_normal_form_though_the_grammar_mixes_them(kind, tmp_path):
    words = "\u00e4 a\u030a"
    file = tmp_path / f"g.{kind}"
    if kind == "gf":
        file = gf_grammar(tmp_path, "cat S ; fun F : S ;", f'lin F = {{s = "{words}"}} ;')
    elif kind == "regulus":
        file.write_text(f"category(s, [sem]). top_level_category(s). s:[sem=f] --> '{words}'.", "utf-8")
    else:
        file.write_text(M_GRAMMAR.format(words), "utf-8")
    grammar = gf2regulus.load(file)
    assert all(gf2regulus.parse(grammar, unicodedata.normalize(form, words)) for form in ("NFC", "NFD"))


def test_spaces_and_accents_in_paths_and_arguments_in_an_ascii_locale(engine, tmp_path):
    (folder := tmp_path / "mön dir").mkdir()
    (folder / "Å.gf").write_text("abstract Å = {cat Sä ; fun ö : Sä ;}", "utf-8")
    (folder / "ÅC.gf").write_text('concrete ÅC of Å = {lin ö = {s = "é"} ;}', "utf-8")
    options = ["--start", "Sä", "-o", "ü t", "--config", "--report", "r.jsonl"]
    assert run("convert", folder.name, *options, env=ASCII, cwd=tmp_path).returncode == 0
    assert json.loads((tmp_path / "r.jsonl").read_text("utf-8"))["output"] == "ü t/ÅC.regulus"
    assert "/ü t/ÅC.regulus" in (tmp_path / "ü t" / "ÅC.cfg").read_text("utf-8")
    (tmp_path / "top.regulus").write_text("include('ü t/ÅC').", "utf-8")
    assert run("parse", "top.regulus", "é", env=ASCII, cwd=tmp_path).stdout == "ö\n"


def test_blank_lines_between_sentences_are_no_failure():
    grammars = [EXAMPLES / "mgrammar" / name for name in ("English.mg", "Dutch.mg")]
    done = run("translate", *grammars, stdin="the dog sleeps\n  \n\n")
    assert (done.returncode, done.stdout, done.stderr) == (0, "de hond slaapt\n", "")


def test_a_grammar_under_another_suffix_is_told_the_way_forward(tmp_path):
    shutil.copy(EXAMPLES / "deer.regulus", tmp_path / "deer.txt")
    with pytest.raises(gf2regulus.InputError, match="deer.txt:1:1: .*unless its name ends in .*regulus"):
        gf2regulus.load(tmp_path / "deer.txt")
