"""Parsing with GF grammars."""

import json

import pytest

from common import CASE_NAMES, case, gf_grammar, run, treebank
from gf2regulus import LimitError, Tree, load
from gf2regulus.api.conversion import convert
from gf2regulus.api.parsing import accepts, parse


def trees(grammar, sentence, **options):
    return [str(tree) for tree in parse(grammar, sentence, **options).trees]


@pytest.mark.parametrize("name", CASE_NAMES)
def test_a_case_has_the_trees_that_gf_gives(name):
    grammar = load(case(name))
    for row in treebank(name):
        result = parse(grammar, row["sentence"].replace("&| ", ""), limit=20, explain=False)
        assert bool(result) == bool(row["tree"]), row
        assert [tree.size for tree in result.trees] == sorted(tree.size for tree in result.trees)
        if "parses" in row and "&+" not in row["sentence"]:
            known = set(map(Tree.read, row["parses"]))
            assert known <= set(result.trees) if result.more else known == set(result.trees), row


def test_an_argument_that_is_not_said_is_a_question_mark():
    assert trees(case("erase"), "canto") == ["Drop ? Sing"]


def test_a_cycle_gives_trees_up_to_the_limit_or_the_greatest_depth():
    grammar = load(case("cycles"))
    assert trees(grammar, "alpha", limit=2) == ["UseA Alpha", "UseA (AB (BA Alpha))"]
    result = parse(grammar, "alpha")
    assert (len(result.trees), result.more) == (100, True)


def test_views_that_do_not_merge_are_no_sentence():
    grammar = load(case("particle"))
    assert accepts(grammar, "switch it on") and not accepts(grammar, "switch it up")
    assert parse(grammar, "switch it up").failure.clash


def test_long_copies_are_told_apart():
    grammar, half = load(case("beyond")), "x y y x " * 6
    assert len(trees(grammar, f"copy {half} {half}")) == 1
    assert (
        trees(grammar, f"copy {half} x {half} y") == trees(grammar, "a " * 20 + "b " * 21 + "c " * 20) == []
    )


def test_a_parameter_that_one_field_reads_is_that_of_the_tree_that_another_shows(tmp_path):
    file = gf_grammar(
        tmp_path,
        "cat S ; NP ; N ; fun Say, Hint : NP -> S ; The : N -> NP ; Casa, Libro : N ;",
        """param G = M | F ; lincat NP = {det, s : Str} ; N = {s : Str ; g : G} ;
        lin Say np = {s = np.det ++ np.s} ; Hint np = {s = np.det ++ "e" ++ np.det} ;
        The n = {det = case n.g of {M => "il" ; F => "la"} ; s = n.s} ;
        Casa = {s = "casa" ; g = F} ; Libro = {s = "libro" ; g = M} ;""",
    )
    grammar = load(file)
    assert (trees(grammar, "la casa"), trees(grammar, "il casa")) == (["Say (The Casa)"], [])
    assert (trees(grammar, "la e la"), trees(grammar, "la e il")) == (["Hint (The ?)"], [])


def test_a_variant_is_chosen_once_for_all_fields(tmp_path):
    file = gf_grammar(
        tmp_path,
        "cat S ; P ; fun Say : P -> S ; Pair : P ;",
        """lincat P = {l, r : Str} ; lin Say p = {s = p.l ++ "x" ++ p.r} ;
        Pair = {l = "(" ; r = ")"} | {l = "[" ; r = "]"} ;""",
    )
    grammar = load(file)
    assert [accepts(grammar, s) for s in ("( x )", "[ x ]", "( x ]")] == [True, True, False]


def test_an_argument_with_empty_strings_has_its_trees(tmp_path):
    file = gf_grammar(
        tmp_path,
        "cat S ; T ; fun Go : T -> S ; Now, Then : T ; Again : T -> T ;",
        """param P = Pres | Past ; lincat T = {s : Str ; p : P} ;
        lin Go t = {s = t.s ++ case t.p of {Pres => "go" ; Past => "went"}} ;
        Now = {s = [] ; p = Pres} ; Then = {s = [] ; p = Past} ; Again t = t ;""",
    )
    assert trees(file, "went", limit=3) == ["Go Then", "Go (Again Then)", "Go (Again (Again Then))"]


def test_literals(tmp_path):
    file = gf_grammar(
        tmp_path,
        "cat S ; fun Pay : String -> Int -> Float -> S ; Twice : Int -> S ;",
        """lin Pay s i f = {s = "pay" ++ s.s ++ SOFT_BIND ++ "," ++ i.s ++ "at" ++ f.s} ;
        Twice i = {s = i.s ++ "is" ++ i.s} ;""",
    )
    grammar = load(file)
    assert trees(grammar, "pay Åsa, 120 at 3.05") == ['Pay "Åsa" 120 3.05']
    assert trees(grammar, "pay åsa 1 2 at 3.5", spoken=True) == ['Pay "åsa" 12 3.5']
    assert (trees(grammar, "12 is 12"), trees(grammar, "12 is 21")) == (["Twice 12"], [])
    assert parse(grammar, "pay").failure.expected == ("(any word)",)


def test_spoken_words():
    grammar = load(case("orthography"))
    for said in ("fetch usb-keys", "fetch usb key s", "FETCH usb - keys."):
        assert trees(grammar, said, spoken=True) == ["Fetch (Plural Usb)"]
    assert trees(grammar, "fetch usb-keys") == []


def test_a_failure_inside_a_word_names_the_word():
    failure = parse(case("orthography"), "fetch an applepix.").failure
    assert (failure.position, failure.word) == (2, "applepix.")
    assert {"apple.", "applepie"} <= set(failure.expected)


def test_a_tree_that_is_too_deep_is_refused():
    with pytest.raises(LimitError, match="nested deeper"):
        parse(case("cycles"), "left " * 199 + "go")


def test_a_converted_file_gives_trees_where_its_views_merge(tmp_path):
    convert(case("particle"), tie=False).write(tmp_path / "p.regulus")
    grammar = load(tmp_path / "p.regulus")
    assert trees(grammar, "switch it on") == ["Do SwitchOn It"]
    extra = parse(grammar, "switch it up")
    assert extra.sems and not extra.trees


def test_the_command_prints_trees_and_says_what_it_left_out():
    done = run("parse", case("agree"), "Ada has robots", "--limit", "1", "Ada sees the sheep")
    assert done.stdout == "s she (vp have they)\n\ns she (vp see sheep_pl)\n"
    assert done.stderr == 'warning: "Ada sees the sheep" has more readings than the 1 shown\n'
    assert done.returncode == 0


def test_the_command_gives_a_line_of_json_for_each_line():
    done = run("parse", case("agree"), "--json", "--spoken", stdin="ada has robots\r\n\r\nrobots has ada")
    assert [json.loads(line)["trees"] for line in done.stdout.splitlines()] == [
        ["s she (vp have they)"],
        [],
        [],
    ]
    assert 'at word 2, "has"; expected "have" or "see"' in done.stderr
    assert done.returncode == 1


def test_a_blank_line_is_no_failure():
    done = run("parse", case("agree"), stdin="Ada has robots\n\n")
    assert (done.returncode, done.stdout, done.stderr) == (0, "s she (vp have they)\n", "")


def test_too_many_silent_pronouns_are_folded(tmp_path):
    file = gf_grammar(
        tmp_path,
        "cat S ; P ; fun Stop : S ; Go : P -> S -> S ; He, She, It, They : P ;",
        'lincat S, P = Str ; lin Stop = "stop" ; Go p s = p ++ "go" ++ s ; He, She, It, They = [] ;',
    )
    grammar = load(file)
    assert len(trees(grammar, "go go go go stop")) == 256
    result = parse(grammar, "go go go go go stop")
    assert (str(*result.trees), result.folded) == ("Go ? (Go ? (Go ? (Go ? (Go ? Stop))))", True)
    assert trees(grammar, "go go go go go stop", limit=1) == ["Go He (Go He (Go He (Go He (Go He Stop))))"]
