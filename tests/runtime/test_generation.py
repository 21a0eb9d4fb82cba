"""Generating trees from GF grammars, and derivations from Regulus grammars."""

import json
from itertools import islice

import pytest

from common import case, gf_grammar, run
from gf2regulus import InputError, Tree, load
from gf2regulus.api.generation import generate, linearize
from gf2regulus.grammars.orthography import raw_tokens
from gf2regulus.runtime.generation.derivations import Generator
from gf2regulus.runtime.generation.tree_generator import TreeGenerator
from gf2regulus.support.measures import Measures

ABSTRACT = """cat S ; N ; Void ;
  fun Say : N -> S ; Number : Int -> S ; Odd : Void -> S ; Loop : Void -> Void ; Unsaid : S ;
      One, Two, Gap : N ; And : N -> N -> N ;"""
CONCRETE = """lincat S, N, Void = Str ;
  lin Say n = n ; Number i = i.s ; Odd v = v ; Loop v = v ;
      One = "one" ; Two = "two" | "deux" ; Gap = nonExist ; And a b = "(" ++ a ++ b ++ ")" ;"""


@pytest.fixture(scope="module")
def grammar(tmp_path_factory):
    return load(gf_grammar(tmp_path_factory.mktemp("generation"), ABSTRACT, CONCRETE))


def depth(node):
    return 1 + max(map(depth, node.arguments), default=0) if isinstance(node, Tree) else 1


def functions(node):
    return {node.function}.union(*map(functions, node.arguments)) if isinstance(node, Tree) else set()


def test_measures():
    measures = Measures([("S", ("A", "A")), ("S", ("V",)), ("V", ("V",)), ("A", ()), ("A", ("S",))])
    assert (measures.height, measures.size) == ({"A": 1, "S": 2}, {"A": 1, "S": 3})
    assert (measures.excess(("A", ("S",))), measures.ample_height("S")) == (3, 4)


def test_exhaustive_trees_are_all_there_once_and_shallow_first(grammar):
    trees = list(TreeGenerator(grammar._content).exhaustive(4))
    assert len(trees) == len(set(trees)) == 1 + 3 + (3 + 3 * 3) ** 2
    assert list(map(depth, trees)) == sorted(map(depth, trees))


def test_exhaustive_generation_is_lazy(grammar):
    assert len(list(generate(grammar, exhaustive=True, depth=200, count=50))) == 50


def test_exhaustive_sentences_leave_out_what_does_not_exist(grammar):
    found = generate(grammar, exhaustive=True, depth=2, all_variants=True)
    assert [s.sentence for s in found if s.tree.function == "Say"] == ["one", "two", "deux"]


def test_random_trees_keep_to_the_depth_and_use_every_function(grammar):
    generator = TreeGenerator(grammar._content)
    trees = list(islice(generator.random(1, 4), 200))
    assert set(map(depth, trees)) == {2, 3, 4}
    assert (
        set().union(*map(functions, trees))
        == set(generator.functions)
        == {*["Say", "Number", "One", "Two", "Gap", "And"]}
    )
    assert all(f in functions(next(generator.containing(f, 1))) for f in generator.functions)


def test_random_sentences_are_seeded_and_different(grammar):
    first, again, other = (list(generate(grammar, count=30, seed=seed)) for seed in (1, 1, 2))
    assert first == again != other
    assert len(set(first)) == 30
    assert all(linearize(grammar, found.tree) == [found.sentence] for found in first)


def test_small_or_empty_language_ends(grammar, tmp_path):
    assert list(generate(grammar, depth=1)) == []
    one = gf_grammar(tmp_path, "cat S ; fun f : S ;", 'lin f = {s = "f"} ;')
    assert [found.sentence for found in generate(one)] == ["f"]


@pytest.mark.parametrize("options", [{"exhaustive": True}, {"depth": 0}, {"depth": 201}, {"count": -1}])
def test_bad_options(grammar, options):
    with pytest.raises(InputError):
        generate(grammar, **options)


def regulus(folder, rules, categories="s np vp"):
    (folder / "g.regulus").write_text(
        "feature_value_space(n, [[a,b,c]]). feature(n, n). category('.MAIN', [gsem])."
        + "".join(f" category({name}, [sem,n])." for name in categories.split())
        + f" top_level_category('.MAIN'). '.MAIN':[gsem=[value=S]] --> s:[sem=S]. {rules}\n"
    )
    return load(folder / "g.regulus")


AGREEMENT = """s:[sem=[V,A]] --> np:[sem=A,n=N], vp:[sem=V,n=N].
  np:[sem=it,n=a] --> it.  np:[sem=deer,n=(a\\/b)] --> deer.  np:[sem=odd,n=c] --> odd.
  vp:[sem=run,n=a] --> runs.  vp:[sem=eat,n=a] --> eats.  vp:[sem=run,n=b] --> run."""


def test_derivations_meet_the_constraints(tmp_path):
    grammar = regulus(tmp_path, AGREEMENT)
    everything = {(found.sentence, found.sem) for found in generate(grammar, exhaustive=True, depth=3)}
    assert {sentence for sentence, _ in everything} == {
        "it runs",
        "it eats",
        "deer runs",
        "deer eats",
        "deer run",
    }
    assert ("deer run", "[value=[run,deer]]") in everything
    assert {(found.sentence, found.sem) for found in generate(grammar, count=5)} == everything
    assert list(generate(grammar, exhaustive=True, depth=2)) == list(generate(grammar, depth=2)) == []


def test_derivation_names_its_rules(tmp_path):
    derivation = next(Generator(regulus(tmp_path, AGREEMENT)._rules()).random(0))
    assert [rule.head.category for rule in derivation.rules] == [".MAIN", "s", "np", "vp"]


def test_language_that_the_features_empty_has_no_derivation(tmp_path):
    rules = """s:[sem=x] --> np:[n=N], vp:[n=N].  np:[sem=x,n=a] --> a.  vp:[sem=x,n=b] --> b.
      np:[sem=x,n=N] --> np:[n=N], np:[n=N].  vp:[sem=x,n=N] --> vp:[n=N], np:[]."""
    assert list(generate(regulus(tmp_path, rules))) == []


def test_many_agreements_in_a_row_are_no_dead_end(tmp_path):
    pairs = ", ".join(["x:[]"] * 40)
    rules = AGREEMENT.replace("s:[sem=[V,A]]", f"s:[sem=x] --> {pairs}. x:[sem=[V,A]]")
    found = list(generate(regulus(tmp_path, rules, "s x np vp"), count=5))
    assert [len(one.sentence.split()) for one in found] == [80] * 5


def test_exhaustive_derivations_go_on_past_a_batch(tmp_path):
    rules = "s:[sem=x] --> a.  s:[sem=x] --> s:[], s:[]."
    generator = Generator(regulus(tmp_path, rules)._rules())
    derivations = [derivation.rules for derivation in generator.exhaustive(6)]
    assert len(derivations) == len(set(derivations)) == 677


def test_converted_grammar_derives_the_sentences_of_its_trees():
    grammar = load(case("erase"))
    derived = {" ".join(raw_tokens(d.symbols)) for d in Generator(grammar._rules()).exhaustive(8)}
    assert derived == {found.sentence for found in generate(grammar, exhaustive=True, depth=8, tokens=True)}


def test_command_prints_sentences_with_trees(grammar):
    done = run("generate", grammar.file, "-n", 3, "--seed", 5)
    assert done.stdout == "".join(f"{s.sentence}\t{s.tree}\n" for s in generate(grammar, count=3, seed=5))
    assert run("generate", grammar.file, "--depth", 1).returncode == 1


def test_command_gives_the_same_json_on_each_engine(tmp_path):
    grammar = regulus(tmp_path, AGREEMENT)
    done = run("generate", grammar.file, "--json", "-n", 4, env={"GF2REGULUS_ENGINE": "swipl"})
    expected = [{"sentence": found.sentence, "sem": found.sem} for found in generate(grammar, count=4)]
    assert list(map(json.loads, done.stdout.splitlines())) == expected
