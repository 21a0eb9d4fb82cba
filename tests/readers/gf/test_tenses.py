"""The `present` library is the checkout less its marked lines."""

import pytest

import gf2regulus
from common import public
from gf2regulus import InputError
from gf2regulus.readers.gf import load_grammar

CHECKOUT = {
    "languages.csv": "Code,Directory,Present\nEng,english,y\nPol,polish,\n",
    "src/prelude/Prelude.gf": "resource Prelude = {}",
    "src/abstract/Tense.gf": "abstract Tense = { cat T ; fun Now : T ;\n Then : T ; --# notpresent\n}",
    "src/english/TenseEng.gf": """concrete TenseEng of Tense = { lin Now = {s = "is"} ;
        Then = {s = past} ; oper past = "was" ; --# notpresent
        }""",
    "src/polish/ResPol.gf": "resource ResPol = {}",
}
ALL, PRESENT = ["Now", "Then", "Say"], ["Now", "Say"]


@pytest.fixture
def load(tmp_path):
    for name, text in CHECKOUT.items():
        (file := tmp_path / "rgl" / name).parent.mkdir(parents=True, exist_ok=True)
        file.write_text(text)

    def run(pragma, tenses=None, word="[]", opens="Prelude", path=()):
        (tmp_path / "A.gf").write_text(
            "abstract A = Tense ** { cat S ;\nfun Say : T -> S ; --# notpresent\n}"
        )
        body = f"TenseEng ** open {opens} in {{ lin Say t = {{s = t.s ++ {word}}} ; }}"
        (tmp_path / "C.gf").write_text(f"--# -path={pragma}\nconcrete C of A = {body}")
        grammar = load_grammar(str(tmp_path / "C.gf"), None, [*path, str(tmp_path / "rgl")], True, tenses)
        return [function.name for function in grammar.functions], grammar.warnings

    return run


@pytest.mark.parametrize(
    ("pragma", "tenses", "functions"),
    [
        (".:present", None, PRESENT),
        (".:alltenses", None, ALL),
        (".", None, ALL),
        (".:../lib/present/:prelude", None, PRESENT),
        (".:present:alltenses", None, PRESENT),
        (".:alltenses:present", None, ALL),
        (".:present", "all", ALL),
        (".:alltenses", "present", PRESENT),
    ],
)
def test_the_path_or_the_flag_picks_the_library(load, pragma, tenses, functions):
    assert load(pragma, tenses) == (functions, ())


def test_a_given_folder_names_the_library_unless_it_holds_sources(load, tmp_path):
    (folder := tmp_path / "present").mkdir()
    assert load(".", path=[str(folder)])[0] == PRESENT
    (folder / "Mine.gf").write_text("resource Mine = {}")
    assert load(".", path=[str(folder)])[0] == ALL


@pytest.mark.parametrize(
    ("needs", "cause"), [({"word": "past"}, "unknown name past"), ({"opens": "ResPol"}, "library for polish")]
)
def test_a_grammar_that_needs_all_tenses_gets_them_with_a_warning(load, needs, cause):
    functions, (warning,) = load("present", **needs)
    assert functions == ALL
    assert "all tenses are used" in warning and cause in warning
    with pytest.raises(InputError, match=f"--tenses present will not do.*{cause}"):
        load("present", "present", **needs)


def test_a_fault_of_its_own_is_not_blamed_on_the_library(load):
    with pytest.raises(InputError, match=r"C.gf:2:\d+: unknown name wrong"):
        load("present", word="past ++ wrong")


def test_the_real_library(tmp_path):
    (tmp_path / "Bell.gf").write_text("abstract Bell = Tense ** { cat S ; fun Ring : Temp -> S ; }")
    (file := tmp_path / "BellEng.gf").write_text("""--# -path=.:present
    concrete BellEng of Bell = TenseX ** open SyntaxEng, ParadigmsEng in {
      lincat S = Utt ; lin Ring t = mkUtt (mkS t positivePol (mkCl it_NP (mkV "chime"))) ; }""")
    grammar = gf2regulus.load(file, path=[public("gf-rgl")])
    assert [gf2regulus.accepts(grammar, text) for text in ("it chimes", "it chimed")] == [True, False]
