import json
import random
import shutil

import pytest

from common import gf_grammar, public, run
from gf2regulus import InputError, load
from gf2regulus.api.attuning import attune
from gf2regulus.api.generation import linearize
from gf2regulus.runtime.generation.tree_generator import TreeGenerator

COUNTING = "cat S ; NP ; N ; fun Want : NP -> S ; One, Many : N -> NP ; Big : N -> N ; Dog, Milk : N ;"


def counting(milk='table {Sg => "milk" ; Pl => "milks"}', big="n.s ! x"):
    return f"""param Num = Sg | Pl ; lincat N = {{s : Num => Str}} ;
    lin Want np = np ; One n = {{s = n.s ! Sg}} ; Many n = {{s = n.s ! Pl}} ;
    Big n = {{s = \\\\x => "big" ++ {big}}} ;
    Dog = {{s = \\\\_ => "dog"}} ; Milk = {{s = {milk}}} ;"""


def messages(*grammars, **options):
    return [difference.message for difference in attune(grammars, **options).differences]


def test_foods_are_attuned_until_a_lin_goes(tmp_path):
    foods = public("gf-contrib/foods")
    for name in ("Foods", "FoodsEng", "FoodsCze", "ResCze"):
        shutil.copy(foods / f"{name}.gf", tmp_path)
    files = tmp_path / "FoodsEng.gf", tmp_path / "FoodsCze.gf"
    path = ["--path", public("gf-rgl")]
    assert run("attune", *files, *path).returncode == 0
    files[0].write_text(files[0].read_text("utf-8").replace('Warm = adj "warm" ;', ""), "utf-8")
    done = run("attune", *files, *path)
    assert done.returncode == 1 and "FoodsEng has no lin for Warm" in done.stdout


def test_finding_nothing_proves_nothing(pair):
    done = run("attune", *pair(COUNTING, counting(), counting()))
    assert (done.returncode, done.stdout) == (0, "")
    assert "proves nothing" in done.stderr and "undecidable" in done.stderr


def test_a_missing_lin(pair):
    files = pair(COUNTING, counting(), counting().replace("Many n = {s = n.s ! Pl} ;", ""))
    done = run("attune", *files, "--json")
    assert done.returncode == 1
    assert [tuple(json.loads(line).values()) for line in done.stdout.splitlines()] == [
        ("meanings", "GEng", "GIta", "GIta has no lin for Many, unlike GEng", None),
        (
            "tree",
            "GEng",
            "GIta",
            "GEng can say Want (Many Dog) and GIta cannot: Many has no lin",
            "Want (Many Dog)",
        ),
    ]


def test_the_smallest_tree_in_each_direction(pair):
    files = pair(
        COUNTING,
        counting(milk='table {Sg => "milk" ; Pl => nonExist}'),
        counting(big="case x of {Sg => nonExist ; Pl => n.s ! Pl}"),
    )
    assert messages(*files) == [
        "GEng can say Want (One (Big Dog)) and GIta cannot: Big gives nonExist",
        "GIta can say Want (Many Milk) and GEng cannot: Milk gives nonExist",
    ]


def test_no_variants(pair):
    (message,) = messages(*pair(COUNTING, counting(), counting(milk="variants {}")))
    assert message.startswith("GEng can say Want (One Milk) and GIta cannot: Milk ")


@pytest.mark.parametrize(
    ("english", "italian"),
    [
        ('table {Sg => "milk" ; Pl => nonExist}', 'table {Sg => "latte" ; Pl => nonExist}'),
        ('\\\\_ => "milk"', 'table {Sg => "latte" ; Pl => nonExist | "latti"}'),
    ],
)
def test_gaps_that_lose_nothing(pair, english, italian):
    assert messages(*pair(COUNTING, counting(milk=english), counting(milk=italian))) == []


def test_a_large_lexicon_costs_one_step_or_so_a_word(pair):
    words = [f"W{number}" for number in range(300)]
    abstract = f"cat S ; N ; fun Three : N -> N -> N -> S ; Odd, {', '.join(words)} : N ;"
    concrete = """param K = A | B ; lincat N = {s : Str ; k : K} ; lin Odd = {s = "odd" ; k = B} ;
    Three x y z = {s = case <x.k, y.k, z.k> of {<B, B, B> => GAP ; _ => x.s ++ y.s ++ z.s}} ;"""
    concrete += f'{", ".join(words)} = {{s = "w" ; k = A}} ;'
    files = pair(abstract, concrete.replace("GAP", '"all"'), concrete.replace("GAP", "nonExist"))
    found = attune(files, steps=5000)
    assert [str(difference.tree) for difference in found.differences] == [
        "Three Odd Odd Odd"
    ] and not found.notes
    cut_short = attune(files, steps=100)
    assert cut_short and "from GEng to GIta, the search stopped" in cut_short.notes[0]


def test_different_abstract_syntaxes(tmp_path):
    files = []
    for name, functions, lins in [
        ("one", "F : N -> S ; G : N -> S ; X, Y : N ;", 'F n = n ; G n = n ; X, Y = {s = "x"} ;'),
        ("two", "F : N -> N -> S ; G : S -> S ; X : N ;", 'F n m = n ; G n = n ; X = {s = "x"} ;'),
    ]:
        (tmp_path / name).mkdir()
        files.append(gf_grammar(tmp_path / name, f"cat S ; N ; fun {functions}", "lin " + lins))
    assert [
        d.message.replace(str(files[0]), "1").replace(str(files[1]), "2")
        for d in attune(files).differences
        if not d.tree
    ] == [
        "the arity of F is 1 in 1 and 2 in 2",
        "the type of G is N -> S in 1 and S -> S in 2",
        "2 has no function Y, unlike 1",
    ]


def random_concrete(chance):
    """Tables of strings, an inherent record of parameters, variants and gaps."""

    def value(names):
        reads = [f"{name}.a.{label}" for name in names if name != "i" for label in "pq"]
        return chance.choice(["(P | Q)", *["P", "Q", *reads, *["i"] * 2 * ("i" in names)] * 4])

    def string(names, depth=2):
        reads = [f"{name}.s ! {value(names)}" for name in names if name != "i"]
        if depth == 0:
            return chance.choice(['"w"'] * 4 + ["nonExist"] + reads * 4)
        left, right = string(names, depth - 1), string(names, depth - 1)
        choice = f"case <{value(names)} : V> of {{P => {left} ; Q => {right}}}"
        return f"({chance.choice([choice, f'{left} ++ {right}'] * 4 + [f'{left} | {right}'])})"

    def lin(*names):
        inherent = f"{{p = {value(names)} ; q = {value(names)}}}"
        return f"{' '.join(names)} = {{s = \\\\i => {string([*names, 'i'])} ; a = {inherent}}} ;"

    return f"""param V = P | Q ; lincat N = {{s : V => Str ; a : {{p, q : V}}}} ;
    lin Top x = {{s = {string(["x"])}}} ; X {lin()} Y {lin()} U {lin("x")} B {lin("x", "y")}"""


def test_the_search_agrees_with_trying_every_tree(pair):
    chance, sizes = random.Random(2), []
    abstract = "cat S ; N ; fun Top : N -> S ; X, Y : N ; U : N -> N ; B : N -> N -> N ;"
    for _ in range(16):
        grammars = [
            load(f, cache=False) for f in pair(abstract, random_concrete(chance), random_concrete(chance))
        ]
        differences = attune(grammars, steps=50_000).differences
        trees = list(TreeGenerator(grammars[0]._content).exhaustive(4))
        for source, target in (grammars, grammars[::-1]):
            found = [d.tree for d in differences if d.source == source.name]
            assert all(linearize(source, tree) and not linearize(target, tree) for tree in found)
            lost = [tree.size for tree in trees if linearize(source, tree) and not linearize(target, tree)]
            if lost:
                assert min(tree.size for tree in found) <= min(lost)
                sizes.append(min(lost))
    assert len(sizes) > 10 and max(sizes) > 3


@pytest.mark.parametrize(
    "changes",
    [
        (),
        ("Modify* (One | Many)", "(Modify+ | Modify Modify)? One | Project Modify* Modify* Many"),
        ("subgrammar Clause", "subgrammar Zin"),
        ("start S ;", "start S ; subgrammar Extra head S export S control VerbFirst ;"),
    ],
)
def test_attuned_m_grammars(english, dutch, changes):
    assert messages(english, dutch(*changes)) == []


def test_control_expressions_that_differ(english, dutch):
    assert messages(english, dutch("Modify*", "Modify? Modify?", "When?", "When*")) == [
        "the subgrammar NounPhrase of English allows the sequence Modify Modify Modify Many, "
        "and its counterpart in Dutch does not",
        "the subgrammar Clause of Dutch allows the sequence Alone Subject When When, "
        "and its counterpart in English does not",
    ]


def test_meanings_and_arities_of_m_grammars(english, dutch):
    other = dutch("basic Shore", "basic Coast", "rule Ask = CL[$rest...]", "rule Ask = CL[$rest...], Adv")
    assert messages(english, other) == [
        "the arity of Ask is 1 in English and 2 in Dutch",
        "Dutch has no rule or basic expression that means Shore, unlike English",
        "English has no rule or basic expression that means Coast, unlike Dutch",
    ]


def test_gf_against_an_m_grammar(pair, english):
    found = attune([pair(COUNTING, counting(), "")[0], english])
    assert "English has no rule or basic expression that means Milk, unlike GEng" in [
        d.message for d in found.differences
    ]
    assert "only arities and meanings were compared" in found.notes[0]


def test_one_grammar_is_not_enough(english):
    for grammars in ([english], english, str(english)):
        with pytest.raises(InputError, match="two grammars or more"):
            attune(grammars)
