"""A `.pgf` gives what its source gives."""

import shutil
from pathlib import Path

import pytest

from common import CASE_NAMES, case, treebank
from gf2regulus import InputError, convert, convert_all, generate, linearize, load, parse, verify
from gf2regulus.api.batch import is_batch, planned
from gf2regulus.grammars import core
from gf2regulus.readers.pgf import load_grammar

FILES = Path(__file__).parent / "files"
CAFE, OPTIMIZED = str(FILES / "Cafe.pgf"), str(FILES / "Optimized.pgf")


def trees(grammar, sentence):
    return sorted(map(str, parse(grammar, sentence, limit=20, explain=False).trees))


@pytest.mark.parametrize("name", [name for name in CASE_NAMES if name != "wide"])
def test_a_case_parses_and_converts_as_its_source_does(name):
    compiled, source = load(FILES / f"{name}.pgf"), load(case(name))
    for row in treebank(name)[::3]:
        sentence = row["sentence"].replace("&| ", "")
        found, expected = trees(compiled, sentence), trees(source, sentence)
        assert bool(found) == bool(row["tree"])
        assert found == expected or len(found) == len(expected) == 20
    ours, theirs = convert(compiled).report, convert(source).report
    assert ours.language == theirs.language
    assert ours.rules <= 1.25 * theirs.rules
    assert verify(compiled, count=10)


@pytest.mark.parametrize("file", [CAFE, OPTIMIZED], ids=["plain", "optimized"])
@pytest.mark.parametrize("language", ["CafeEng", "CafeGer"])
def test_each_tree_has_the_sentences_of_the_source(file, language):
    compiled, source = load(file, concrete=language), load(FILES / f"{language}.gf")
    drawn = {str(one.tree) for grammar in (compiled, source) for one in generate(grammar, count=60)}
    assert len(drawn) > 40
    for tree in drawn:
        found, expected = (linearize(g, tree, all_variants=True, tokens=True) for g in (compiled, source))
        assert sorted(found) == sorted(expected)


@pytest.mark.parametrize(
    ("tree", "sentences"),
    [
        ("Wants She Pick (One Egg)", ["she picks an egg up, she picked an egg up"]),
        ("Share (Some Egg)", ["share some eggs, again", "split some eggs, again"]),
        ("Share (One Egg)", []),
        ("Share (Many Rice)", []),
        ("Share (Many Soup)", []),
        ("Table 12", ["table 12, again"]),
        ('Called "Ann"', ["For Ann, again"]),
    ],
)
def test_linrefs_variants_literals_and_special_tokens(tree, sentences):
    grammar = load(CAFE, concrete="CafeEng")
    assert sorted(linearize(grammar, tree, all_variants=True)) == sentences
    assert all(tree in trees(grammar, sentence) for sentence in sentences)


def test_what_is_left_out_or_widened_is_said():
    english = load_grammar(CAFE, None, "CafeEng")
    assert {o.function: o.loses_sentences for o in english.omissions} == {
        "Each": True,
        "Haunt": False,
        "Soup": False,
    }
    assert sorted(english.warnings) == [
        "approximated, as its dependent type is replaced by its categories: Half, Small",
        "left out, as it binds variables, which context-free GF cannot: Each",
        "left out, as it has no lin: Soup",
    ]
    assert any("a pre holds an argument" in warning for warning in load(CAFE, concrete="CafeGer").warnings)
    assert "--tenses is ignored" in load(CAFE, concrete="CafeGer", tenses="present").warnings[-1]


def test_the_flags_hold():
    assert trees(load(CAFE, concrete="CafeGer"), "ICH nehme ein ei") == ["Wants I Take (One Egg)"]
    assert load_grammar(CAFE, None, "CafeEng").case_sensitive
    assert trees(load(CAFE, concrete="CafeEng", start="Guest"), "they") == ["They"]


@pytest.mark.parametrize("file", [CAFE, OPTIMIZED], ids=["plain", "optimized"])
def test_tables_and_agreement_come_back(file):
    grammar = load_grammar(file, None, "CafeEng")
    lins = {function.name: dict(function.lin.fields) for function in grammar.functions}
    assert [label for label, _ in grammar.lincats["Verb"].fields] == ["s", "particle"]
    table = lins["Hot"]["s"]
    word, read = table.body.parts
    assert (word.text, read.index) == ("hot", table.variable)
    tense, agreement = lins["Wants"]["long"].body.parts[1].index.arguments
    assert isinstance(tense, core.Variable)
    assert isinstance(agreement, core.Project | core.Parameter)
    untied = load(file, concrete="CafeEng")._parsing_grammar()
    assert sum(rule.function == "Wants" for rule in untied.rules) == 1


@pytest.mark.parametrize(
    ("file", "options", "cause"),
    [
        (CAFE, {}, "has 2 languages; name one with --concrete: CafeEng, CafeGer"),
        (CAFE, {"concrete": "Eng"}, "has no language Eng; name one with --concrete: CafeEng, CafeGer"),
        (CAFE, {"concrete": "CafeEng", "start": "Itme"}, "name one with --start: Item"),
        (
            OPTIMIZED,
            {"concrete": "CafeEng", "start": "Verb"},
            "--optimize-pgf, which dropped the sentences of Verb",
        ),
    ],
)
def test_a_wrong_language_or_start_gets_advice(file, options, cause):
    with pytest.raises(InputError, match=cause):
        load(file, **options)


def test_a_batch_converts_every_language_and_goes_on_after_a_cut_file(tmp_path):
    shutil.copy(CAFE, tmp_path)
    (tmp_path / "Cut.pgf").write_bytes(Path(CAFE).read_bytes()[:-9])
    english, german, cut = convert_all(tmp_path, tmp_path / "out", jobs=1)
    assert sorted(file.name for file in (tmp_path / "out").iterdir()) == [
        "CafeEng.regulus",
        "CafeGer.regulus",
    ]
    assert (english.report.grammar, german.as_json()["concrete"]) == ("CafeEng", "CafeGer")
    assert "is cut short" in str(cut.error)


def test_a_batch_passes_pre_and_nuance_on(tmp_path):
    options = {"concrete": "CafeEng", "pre": "any", "nuance": True}
    (result,) = convert_all(CAFE, tmp_path, jobs=1, **options)
    text = Path(result.output).read_text("utf-8")
    assert text == convert(CAFE, **options).text()
    assert all(
        text != convert(CAFE, **options | other).text() for other in ({"pre": "exact"}, {"nuance": False})
    )


def test_a_batch_takes_the_picked_language_and_prefers_a_source():
    assert planned([CAFE], "out", "CafeGer") == {"out/CafeGer.regulus": CAFE}
    source = str(FILES / "CafeEng.gf")
    assert planned([CAFE, source], "out") == {"out/CafeGer.regulus": CAFE, "out/CafeEng.regulus": source}
    with pytest.raises(InputError, match="would both be written"):
        planned([CAFE, OPTIMIZED], "out")


def test_no_name_of_a_language_leads_out_of_the_folder(tmp_path):
    (file := tmp_path / "Cafe.pgf").write_bytes(Path(CAFE).read_bytes().replace(b"CafeGer", b"../../x"))
    assert list(planned([file], "out")) == ["out/CafeEng.regulus", "out/______x.regulus"]


def test_several_languages_and_a_folder_make_a_batch(tmp_path):
    assert is_batch([CAFE], str(tmp_path), None)
    assert is_batch([CAFE], str(tmp_path / "new"), None)
    assert not is_batch([CAFE], str(tmp_path), "CafeEng")
    assert not is_batch([CAFE], str(tmp_path / "cafe.regulus"), None)
    assert not is_batch([CAFE], None, None)
    assert not is_batch([str(FILES / "agree.pgf")], str(tmp_path), None)
