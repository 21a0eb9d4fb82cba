import pytest

from gf2regulus import InputError, LimitError
from gf2regulus.grammars.regulus import Call, SemVariable, Slot
from gf2regulus.grammars.sem import NULL, evaluate, read, reduced, show

ABSENT = SemVariable(9)


@pytest.mark.parametrize(
    ("function", "arguments", "value"),
    [
        ("add", (Call("mul", (10, SemVariable(0))), 2), 42),
        ("sub", (ABSENT, 3), 3),
        ("div", (6, 3), 2),
        ("div", (3, 2), 1.5),
        ("div", (3, 0), Call("div", (3, 0))),
        ("neg", (2,), -2),
        ("strcat", ("a", 1), "a1"),
        ("concat", (("a",), ("b",)), ("a", "b")),
        ("concat", (("a",), ABSENT), ("a",)),
        ("concat", ("a", ("b",)), Call("concat", ("a", ("b",)))),
        ("insert_begin", (("a",), "b"), ("b", "a")),
        ("insert_end", (("a",), "b"), ("a", "b")),
        ("first", (("a", "b"),), "a"),
        ("last", (("a", "b"),), "b"),
        ("rest", (("a", "b"),), ("b",)),
        ("first", ((),), NULL),
        ("slot", ((Slot("j", 1), Slot("k", 2)), "k"), 2),
        ("slot", ((), "k"), NULL),
    ],
)
def test_gsl_functions(function, arguments, value):
    assert evaluate(Call(function, arguments), {0: 4}) == value


def test_a_lambda_takes_its_argument():
    assert reduced(read("[q=[apply,[lambda,x,[[obj,[x]]]],[[spec,what]]]]")) == read(
        "[q=[[obj,[[spec,what]]]]]"
    )


@pytest.mark.parametrize("text", ["[apply,[lambda,[x],[f,[x]]],[v]]", "[apply,[lambda,gf_unknown,[x]],[v]]"])
def test_a_tree_of_functions_called_apply_and_lambda_stays(text):
    assert reduced(read(text)) == read(text)


@pytest.mark.parametrize(
    "text",
    [
        "[value=[['Pred',[b2'],-7]]].",
        "[value = [[Pred, ['b2\\''], -7]]]",
        '{<value (("Pred" (b2\') -7))>}',
        '{"value": [["Pred", ["b2\'"], -7]]}',
    ],
)
def test_each_notation_is_read(text):
    assert read(text) == (Slot("value", (("Pred", ("b2'",), -7),)),)


def test_what_is_shown_reads_back():
    value = (Slot("Key", ("a b", "it's", "\\", "7", 7, 2.5, "", "東京", ())),)
    assert read(show(value)) == value


@pytest.mark.parametrize("text", ["", "[a", "[a)", "a b", "[=a]", "[a=]", "['a]", "<a>"])
def test_bad_text_is_refused(text):
    with pytest.raises(InputError, match="sem value"):
        read(text)


def test_nesting_is_limited():
    with pytest.raises(LimitError):
        read("[" * 5000)
