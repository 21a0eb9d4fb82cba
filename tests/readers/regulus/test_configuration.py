"""A Regulus configuration file as a grammar."""

import pytest

import gf2regulus
from common import public
from gf2regulus.readers.regulus import read_grammar
from gf2regulus.support.errors import InputError

DECLARATIONS = "category(s, [sem]). category(t, [sem]). top_level_category(s)."
GRAMMAR = "regulus_config(regulus_grammar, g)."


@pytest.fixture
def warnings():
    return []


@pytest.fixture
def read(tmp_path, warnings, monkeypatch):
    """Write the files, and read the first. `g.regulus` lies beside it."""
    monkeypatch.delenv("REGULUS", raising=False)

    def read(files, start=None):
        first = tmp_path / next(iter(files))
        for name, text in {first.with_name("g.regulus"): DECLARATIONS + " s:[] --> g.", **files}.items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_text(text)
        return read_grammar(str(first), warnings.append, start)

    return read


def words(result):
    return [rule.body[0] for rule in result[0].rules]


def test_includes_aliases_and_a_list_of_files(read, warnings, tmp_path):
    result = read(
        {
            "app/app.cfg": """file_search_path(words, '../words'). include('common.cfg').
                regulus_config(regulus_grammar, never). regulus_config(corpus(test), [a=b]).""",
            "app/common.cfg": """file_search_path(words, elsewhere). include('app.cfg').
                regulus_config(regulus_grammar, [g, words(a), words('a.regulus')]).""",
            "words/a.regulus": "s:[] --> a. include(words(more/b)).",
            "words/more/b.regulus": "s:[] --> b.",
        }
    )
    assert (words(result), result[0].name, warnings) == (["g", "a", "b"], "app", [])
    assert len(result[1]) == 5 and str(tmp_path / "app/common.cfg") in result[1]


def test_library_declarations_give_aliases_and_are_not_run(read, tmp_path):
    library = f"""
        :- dynamic file_search_path/2.  :- shell('touch {tmp_path}/ran').  greet --> {{write(hello)}}.
        :- asserta(file_search_path(top, old)), asserta(user:file_search_path(top, new)).
        :- assertz(file_search_path(top, later)).  file_search_path(words, top(words)).
    """
    files = {
        "app.cfg": "regulus_config(regulus_grammar, [g, words(a)]).",
        "library_declarations.pl": library,
        "new/words/a.regulus": "s:[] --> a.",
    }
    assert words(read(files)) == ["g", "a"]
    assert not (tmp_path / "ran").exists()


def test_a_relative_path_may_start_from_the_current_folder(read, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert words(read({"app/app.cfg": "regulus_config(regulus_grammar, 'app/g')."})) == ["g"]


def test_the_toolkit_is_found_above_the_file_unless_the_variable_is_set(
    read, warnings, tmp_path, monkeypatch
):
    files = {
        "kit/Examples/app.cfg": "regulus_config(regulus_grammar, [g, '$Regulus/Grammar/a']).",
        "kit/Prolog/regulus_top.pl": "",
        "kit/Grammar/a.regulus": "s:[] --> above.",
        "other/Grammar/a.regulus": "s:[] --> set.",
    }
    assert words(read(files)) == ["g", "above"]
    monkeypatch.setenv("REGULUS", str(tmp_path / "other"))
    assert (words(read(files)), warnings) == (["g", "set"], [])


def test_another_variable_is_inferred_with_a_warning(read, warnings, tmp_path):
    assert words(read({"bots/scripts/app.cfg": "regulus_config(regulus_grammar, '$BOTS/scripts/g')."})) == [
        "g"
    ]
    assert [w.split(": ")[1] for w in warnings] == [f"$BOTS is not set, so it is taken to be {tmp_path}/bots"]


def test_the_top_category_picks_among_several(read, warnings):
    files = {"app.cfg": GRAMMAR + " regulus_config(top_level_cat, t)."}
    assert read(files)[0].tops == ("s",)
    assert "the only top-level category is s" in warnings.pop()
    files["g.regulus"] = DECLARATIONS + " top_level_category(t)."
    assert (read(files)[0].tops, read(files, "s")[0].tops, warnings) == (("t",), ("s",), [])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "app.cfg: names no grammar"),
        ("regulus_config(regulus_grammar, []).", ":1:1: the list of grammar files is empty"),
        ("regulus_config(regulus_grammar, h).", ":1:1: the grammar file h.regulus is not found"),
        ("regulus_config(regulus_grammar, [g,\n here(h)]).", ":2:2: the alias here is not declared"),
        ("regulus_config(regulus_grammar, [1]).", "a file is given as a name"),
        ("regulus_config(regulus_grammar, X).", "a file is given as a name"),
        ("regulus_config(regulus_grammar, 'a\\1\\').", "is not found"),
        ("file_search_path(a, a(b)). regulus_config(regulus_grammar, a(g)).", "defined by itself"),
        ("regulus_config(regulus_grammar, '$REGULUS/Grammar/x').", "set it to the Regulus toolkit's folder"),
        ("include('other.cfg').", ":1:1: the included file other.cfg is not found"),
        (GRAMMAR + "\n:- halt.", ":2:1: a configuration is data"),
        (GRAMMAR + "\nregulus_conf(a, b).", ":2:1: expected regulus_config(Key, Value)"),
        ("[section]\nkey = value\n", "app.cfg:2:1: expected an operator"),
    ],
)
def test_errors_have_their_place_and_cause(read, text, message):
    with pytest.raises(InputError) as error:
        read({"app.cfg": text})
    assert message in str(error.value)


def test_an_application_of_the_toolkit(monkeypatch):
    monkeypatch.delenv("REGULUS", raising=False)
    grammar = gf2regulus.load(public("regulus/Examples/SHRD2/scripts/shrd2.cfg"))
    assert gf2regulus.parse(grammar, "pick up a big red block")
    assert not gf2regulus.parse(grammar, "pick up a big red blocks")
