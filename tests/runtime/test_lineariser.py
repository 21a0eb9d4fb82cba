import json

import pytest

from common import CASE_NAMES, case, gf_grammar, run, treebank
from gf2regulus import InputError, LimitError, Tree, load
from gf2regulus.api.generation import linearize
from gf2regulus.grammars.core import Pre
from gf2regulus.grammars.trees import MAX_DEPTH
from gf2regulus.runtime.linearisation import cells, lineariser


@pytest.mark.parametrize("name", CASE_NAMES)
def test_trees_have_the_sentences_that_gf_gave(name):
    grammar = load(case(name))
    for row in treebank(name):
        if row["tree"]:
            assert row["sentence"] in linearize(grammar, row["tree"], all_variants=True, tokens=True)


ABSTRACT = """cat S ; N ;
  fun Twice, Plural, Hide, Agree : N -> S ; Both : N -> N -> S ; Count : Int -> Float -> String -> S ;
      Pair, Top, Unsaid : S ; Big, Flip : N -> N ; Cat, Dog, Dust, Never : N ; Join : N -> N -> N ;
      OnlyB : N -> S ;"""
CONCRETE = r"""param Number = Sg | Pl ; Gender = A | B ;
  lincat N = {s : Number => Str ; g : Gender} ;
  lin Twice n = {s = n.s ! Sg ++ n.s ! Pl} ; Plural n = {s = n.s ! Pl} ; Hide n = {s = "it"} ;
      Agree n = {s = case n.g of {A => "el" ; B => "la"} ++ n.s ! Sg} ;
      OnlyB n = {s = case n.g of {A => variants {} ; B => "b"}} ;
      Both a b = {s = a.s ! Sg ++ b.s ! Pl} ; Count i f s = {s = i.s ++ f.s ++ s.s} ;
      Pair = {s = ("a" | "b") ++ ("c" | "d" | "c")} ; Top = {s = pre {"x" ; "y" / strs {"z"}}} ;
      Big n = {s = \\x => ("big" | "large") ++ n.s ! x ; g = n.g} ;
      Flip n = {s = n.s ; g = case n.g of {A => B ; B => A}} ;
      Join a b = {s = \\x => a.s ! x ++ a.s ! x ++ b.s ! x ; g = a.g} ;
      Cat = noun "cat" A | noun "puss" B ; Dog = noun "dog" A ;
      Dust = {s = table {Sg => "dust" ; Pl => nonExist} ; g = A} ; Never = variants {} ;
  oper noun : Str -> Gender -> {s : Number => Str ; g : Gender} =
    \w, g -> {s = table {Sg => w ; Pl => w + "s"} ; g = g} ;"""


@pytest.fixture(scope="module")
def grammar(tmp_path_factory):
    return load(gf_grammar(tmp_path_factory.mktemp("lineariser"), ABSTRACT, CONCRETE))


def nested(function, times, leaf):
    return f"({function} " * times + leaf + ")" * times


@pytest.mark.parametrize(
    ("tree", "texts"),
    [
        ("Pair", ["a c", "a d", "b c", "b d"]),
        ("Twice Cat", ["cat cats", "puss pusss"]),
        ("Both Cat Cat", ["cat cats", "cat pusss", "puss cats", "puss pusss"]),
        ("Agree Cat", ["el cat", "la puss"]),
        ("Plural Dust", []),
        ("Hide Dust", ["it"]),
        ("Hide Never", []),
        ("OnlyB Cat", ["b"]),
        ("OnlyB Dog", []),
        ("Unsaid", []),
        ('Count -7 2.5 "New York"', ["-7 2.5 New York"]),
        ('Count ? ? ""', ["? ?"]),
        ("Agree ?", ["el ?", "la ?"]),
        ("OnlyB ?", ["b"]),
        ("?", ["?"]),
    ],
)
def test_variants(grammar, tree, texts):
    assert linearize(grammar, tree, all_variants=True) == texts
    assert linearize(grammar, Tree.read(tree)) == texts[:1]


def test_symbols_leave_pre_unresolved(grammar):
    [[symbol]] = grammar._lineariser().symbols(Tree("Top"))
    assert isinstance(symbol, Pre)


def test_missing_form_is_not_tried_under_unrelated_variants(grammar):
    assert linearize(grammar, f"Both {nested('Big', 60, 'Dog')} Dust") == []


def test_deepest_tree_fits_the_stack(grammar):
    assert linearize(grammar, f"Agree {nested('Flip', MAX_DEPTH - 3, 'Dog')}") == ["la dog"]


def test_limits(grammar, monkeypatch):
    monkeypatch.setattr(cells, "MAX_STEPS", 5000)
    monkeypatch.setattr(lineariser, "MAX_ATTEMPTS", 50)
    with pytest.raises(LimitError, match="5,000 steps"):
        linearize(grammar, "Plural " + "(Join " * 40 + "Dog" + " Dog)" * 40)
    with pytest.raises(LimitError, match="combinations of variants"):
        linearize(grammar, f"Plural {nested('Big', 6, 'Dog')}", all_variants=True)
    tree = Tree("Dog")
    for _ in range(2000):
        tree = Tree("Flip", (tree,))
    with pytest.raises(LimitError, match="200 levels"):
        linearize(grammar, Tree("Plural", (tree,)))


@pytest.mark.parametrize(
    ("tree", "cause"),
    [
        ("Plural Dogg", "G has no function Dogg; did you mean Dog?"),
        ("Both Dog", "Both : N -> N -> S takes 2 arguments, but is given 1"),
        ("Plural Pair", "argument 1 of Plural must be of category N, but Pair is of S"),
        ('Count 1 2 "x"', "argument 2 of Count must be of category Float, but 2 is of Int"),
        ("Dog", "the tree must be of category S, but Dog is of N; give --start N to linearise it"),
        ("? Dog", "? stands for a whole tree, and takes no arguments"),
    ],
)
def test_ill_typed_tree(grammar, tree, cause):
    with pytest.raises(InputError) as raised:
        linearize(grammar, tree)
    assert str(raised.value) == cause


def test_command_keeps_a_line_for_each_tree(grammar):
    done = run("linearize", grammar.file, stdin="Plural Dust\nAgree Cat\nUnsaid\n")
    assert (done.returncode, done.stdout) == (1, "\nel cat\n\n")
    assert "Plural Dust: it needs a form that does not exist" in done.stderr
    assert "no sentence for Unsaid: Unsaid" in done.stderr


def test_command_gives_all_variants_as_json(grammar):
    done = run("linearize", grammar.file, "--all", "(Agree (Cat))", "--json")
    assert done.returncode == 0
    assert json.loads(done.stdout) == {"tree": "Agree Cat", "sentences": ["el cat", "la puss"]}
