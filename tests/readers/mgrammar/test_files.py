"""What a `.mg` file may say, what it may not, and the measure condition."""

import itertools
import random
import re

import pytest

from common import EXAMPLES
from gf2regulus import Error, InputError, LimitError, Tree
from gf2regulus.readers.mgrammar import grammar as module
from gf2regulus.readers.mgrammar import read_mgrammar

BASE = """attribute mark = no | yes ; category W {mark} ; category S ; start S ; surface S = W W* ;
basic A = W{mark=no}["a"] ; basic B = W{mark=no}["b"] ;
word "a" = W{mark=no}["a"] ; word "b" = W{mark=no}["b"] ; word "A" = W{mark=yes}["a"] ;
transformation Lift = $w:W <=> S[$w] ; rule Add = S[$ws...], $w:W <=> S[$ws... $w] ;
"""


@pytest.fixture
def read(tmp_path):
    def read(text, control="Lift Add*", heads="W", warn=lambda message: None):
        file = tmp_path / "G.mg"
        file.write_text(f"{BASE}{text}\nsubgrammar Main head {heads} export S control {control} ;", "utf-8")
        return read_mgrammar(str(file), warn)

    return read


@pytest.mark.parametrize(
    ("text", "column", "cause"),
    [
        ("basic C W ;", 9, "expected ',' or '=', but found 'W'"),
        ("basic C = W % ;", 13, "unexpected character '%'"),
        ('basic C = W["c] ;', 13, "a string must end on its line"),
        (":- shell(ls).", 1, "but found ':'"),
        ("basic C = X ;", 11, "X is not a declared category"),
        ("category X {size} ;", 13, "size is not a declared attribute"),
        ("category S ;", 10, "S is given twice"),
        ("basic C = S{mark=no} ;", 13, "mark is not an attribute of S"),
        ("basic C = W{mark=maybe} ;", 18, "maybe is not a value of mark (no, yes)"),
        ("basic C = W{mark=no, mark=no} ;", 22, "mark is given twice"),
        ("basic C = W[$x] ;", 13, "$x stands for any tree"),
        ("basic Add = W ;", 7, "the meaning Add has arity 0 here, and 2 before"),
        ("rule Drop = S[$x $y] <=> S[$x] ;", 18, "$y stands on one side of <=> only"),
        ("rule Make = S[$x] <=> S[$x $y] ;", 28, "$y stands on one side of <=> only"),
        ("rule R = S[$x] <=> S[$x...] ;", 22, "$x stands for a run of trees here, and for a tree before"),
        ("rule Lift = $x <=> $x ;", 6, "Lift is given twice"),
        ("transformation T = $x, $y <=> S[$x $y] ;", 16, "must take exactly one tree"),
        ("subgrammar X head W export S control Lift Ad ;", 43, "Ad is not a rule or a transformation"),
        ("surface S = W? ;", 9, "needs a daughter without ? or *"),
        ("surface S = W? S ;", 9, "the surface rules S = S give a sentence endlessly many trees"),
        ('word " " = W ;', 6, "a word cannot be empty"),
    ],
)
def test_faults_have_a_place_and_a_cause(read, text, column, cause):
    with pytest.raises(InputError) as caught:
        read(text)
    assert f"G.mg:5:{column}: " in str(caught.value) and cause in str(caught.value)


@pytest.mark.parametrize(
    ("text", "cause"), [("", "start S"), ("start S", ":1:7: expected ',' or ';', but found the end")]
)
def test_unfinished_files(tmp_path, text, cause):
    (tmp_path / "G.mg").write_text(text)
    with pytest.raises(InputError, match=cause):
        read_mgrammar(str(tmp_path / "G.mg"), pytest.fail)


def test_limits_on_the_file(read):
    assert read("", control="(" * 40 + "Lift" + ")*" * 40).parse("a", 5) == [Tree("A")]
    with pytest.raises(LimitError, match="nested deeper"):
        read("", control="(" * 41 + "Lift" + ")" * 41)
    with pytest.raises(LimitError, match="2,000,000 characters"):
        read(" " * 2_000_000)


def test_a_rule_that_never_applies_is_named(read):
    warnings = []
    read("", control="Lift", warn=warnings.append)
    assert len(warnings) == 1 and "G.mg:4:45: Add is in no control expression" in warnings[0]


def test_words_are_data(read):
    grammar = read(r"""basic Één = W{mark=no}["[]"] ; word "'). halt. \"\\ %" = W["[]"] ;""")
    assert grammar.linearize(Tree("Één")) == ["'). halt. \"\\ %"]
    assert grammar.parse("'). halt. \"\\ %", 5) == [Tree("Één")]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_files_as_people_save_them(tmp_path, encoding):
    text = (EXAMPLES / "mgrammar" / "Dutch.mg").read_text("utf-8").strip().replace("\n", "\r\n")
    (tmp_path / "G.mg").write_bytes(text.encode(encoding))
    assert len(read_mgrammar(str(tmp_path / "G.mg"), pytest.fail).parse("het kind slaapt", 5)) == 1


def test_a_cycle_of_transformations_stops_with_a_message(read):
    cycle = (
        "transformation There = S[$x $y] <=> S[S[$y] $x] ; transformation Back = S[S[$x] $y] <=> S[$x $y] ;"
    )
    grammar = read(cycle, control="Lift Add (There Back)*")
    message = r"G.mg:6:12: the subgrammar Main breaks the measure condition: in {}, the cycle {} comes back"
    with pytest.raises(InputError, match=message.format("generation", "There, Back, There, Back")):
        grammar.linearize(Tree.read("Add A B"))
    with pytest.raises(InputError, match=message.format("analysis", "Back, There, Back, There")):
        grammar.parse("a b", 5)
    assert grammar.parse("a", 5) == []


def test_growing_cycles_stop_with_a_message(read):
    grammar = read('transformation Pad = S[$ws...] <=> S[$ws... W{mark=no}["b"]] ;', control="Lift Pad*")
    with pytest.raises(InputError, match="in generation, the cycle Pad makes the S-tree larger"):
        grammar.linearize(Tree("A"))
    grammar = read('rule Cut = S[$ws... W{mark=no}["b"]] <=> S[$ws...] ;', control="Lift Add Cut*")
    with pytest.raises(InputError, match="in analysis, the cycle Cut makes the S-tree larger"):
        grammar.parse("a", 5)


def test_a_cycle_through_two_subgrammars_stops(read):
    grammar = read("transformation Same = $s:S <=> $s ; subgrammar Again head S export S control Same ;")
    with pytest.raises(InputError, match="Again breaks the measure condition"):
        grammar.parse("a", 5)


def test_a_cycle_that_makes_progress_runs(read):
    mark = 'transformation Mark = S[$l... W{mark=no}["a"] $r...] <=> S[$l... W{mark=yes}["a"] $r...] ;'
    grammar = read(mark, control="Lift Add* Mark*")
    assert grammar.linearize(Tree.read("Add A A")) == ["A A", "A a", "a A", "a a"]
    assert len(grammar.parse("A " * 9, 5)) == 1


def test_a_subgrammar_may_take_what_it_exports(read):
    grammar = read("subgrammar First head W export S control Lift ;", control="Add*", heads="S")
    assert grammar.parse("a b", 5) == [Tree.read("Add A B")]
    assert grammar.linearize(Tree.read("Add (Add A B) A")) == ["a b a"]


def test_work_past_the_limit_stops(read, monkeypatch):
    monkeypatch.setattr(module, "MAX_STEPS", 200_000)
    with pytest.raises(LimitError, match="G.mg:6:12: compile takes more than"):
        read("", control="(Lift | Add) " * 20 + "Add (Lift | Add)*").parse("a", 1)
    grammar = read("surface S = S S ;")
    with pytest.raises(LimitError, match="parse takes more than the limit of 200,000 steps"):
        grammar.parse("a " * 30, 1)
    assert grammar.parse("a", 1) == [Tree("A")]


def test_a_tree_past_the_limit_stops(read):
    grammar = read("rule Twice = $s:S <=> S[$s $s] ;", control="Lift Twice*")
    with pytest.raises(LimitError, match="10,000 nodes"):
        grammar.linearize(Tree.read("Twice (" * 60 + "A" + ")" * 60))


def control(chance, depth):
    if depth == 0:
        return chance.choice("PQT")
    left, right = control(chance, depth - 1), control(chance, chance.randrange(depth))
    return f"({left}{chance.choice(' |')}{right}){chance.choice(['', '', '*', '+', '?'])}"


def test_control_expressions_differ_where_regular_expressions_do(read):
    chance = random.Random(3)
    rules = "rule P = $x <=> $x ; rule Q = $x <=> $x ; transformation T = $x <=> $x ;"
    texts = [f"P {control(chance, 2)}" for _ in range(10)]
    grammars = [read(rules, control=text) for text in texts]
    strings = ["".join(s) for length in range(8) for s in itertools.product("PQ", repeat=length)]
    allowed = [{s for s in strings if re.fullmatch(t.replace(" ", "").replace("T", "()"), s)} for t in texts]
    for (one, ours), (other, theirs) in itertools.product(zip(grammars, allowed), repeat=2):
        expected = [s for s in strings if s in ours - theirs][:1]
        assert ["".join(sequence) for _, sequence in one.sequences_beyond(other)] == expected


def test_mutations_give_an_answer_or_an_error(tmp_path):
    chance, outcomes = random.Random(5), []
    tokens = re.findall(
        r'#.*\n|"[^"]*"|\$?\w+|<=>|\.\.\.|\S', (EXAMPLES / "mgrammar" / "Dutch.mg").read_text()
    )
    for _ in range(150):
        mutant, at = list(tokens), chance.randrange(len(tokens))
        alike = [
            token for token in tokens if token[0].isupper() == tokens[at][0].isupper() and token[0].isalpha()
        ]
        mutant[at] = chance.choice(
            ["", chance.choice(tokens), chance.choice(alike), chr(chance.randrange(300))]
        )
        (tmp_path / "G.mg").write_text(" ".join(mutant), "utf-8")
        try:
            grammar = read_mgrammar(str(tmp_path / "G.mg"), lambda message: None)
            for tree in grammar.parse("het kind ziet de oude hond", 5):
                assert "het kind ziet de oude hond" in grammar.linearize(tree)
            outcomes.append(True)
        except Error as error:
            assert error.place and error.place.line, error
            outcomes.append(False)
    assert 5 < sum(outcomes) < 145
