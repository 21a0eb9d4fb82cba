"""What a module takes from another, and what it may add to that."""

import pytest

from gf2regulus.support.errors import InputError

BODY = '{ lincat S = {s, t : Str} ; lin f = {s = "s" ; t = "t"} ; }'
MODULES = {
    "B": f"concrete B of A = {BODY}",
    "F": f"incomplete concrete F of A = open I in {BODY}",
    "I": "interface I = {}",
    "J": "instance J of I = {}",
}
LINREF = "{ linref S = \\x -> x.t ; }"


def test_a_linref_for_a_complete_parents_lincat_is_refused_as_in_gf(load_top):
    with pytest.raises(InputError, match=r"C\.gf:1:33: .*a linref must stand with its lincat"):
        load_top(f"concrete C of A = B ** {LINREF}", **MODULES)


def test_a_linref_may_come_with_its_own_lincat(load_top, said):
    top = "concrete C of A = B - [S] ** { lincat S = {s, t : Str} ; linref S = \\x -> x.t ; }"
    assert said(load_top(top, **MODULES), "f") == ["t"]


def test_a_linref_joins_an_incomplete_parents_lincat(load_top, said):
    assert said(load_top(f"concrete C of A = F ** {LINREF}", **MODULES), "f") == ["t"]


def test_a_functors_lincat_outranks_a_linref_with_a_warning(load_top, said):
    grammar = load_top(f"concrete C of A = F with (I = J) ** {LINREF}", **MODULES)
    assert said(grammar, "f") == ["s"]
    assert "the functor defines S, so this is ignored" in grammar.warnings[0]


def test_a_lindef_changes_no_sentence_and_is_let_through(load_top, said):
    top = "concrete C of A = B ** { lindef S = \\x -> {s, t = x} ; }"
    assert said(load_top(top, **MODULES), "f") == ["s"]


@pytest.mark.parametrize("parents", ["D, E", "E, D"])
def test_a_lincat_that_meets_a_default_one_keeps_its_scope(load_top, said, parents):
    modules = {
        "D": "concrete D of A = {}",
        "E": 'concrete E of A = open R in { lincat S = T ; lin f = {t = "t"} ; }',
        "R": "resource R = { oper T : Type = {t : Str} ; }",
    }
    assert said(load_top(f"concrete C of A = {parents}", **modules), "f") == ["t"]


def test_what_an_instance_lacks_of_its_interface_hides_nothing(load_top, said):
    modules = {
        "Words": "abstract Words = { cat Word ; fun word : Word ; }",
        "I": "interface I = Words",
        "J": "instance J of I = {}",
    }
    opers = 'oper Word = {t : Str} ; word : Word = {t = "w"} ;'
    top = f"concrete C of A = open J in {{ {opers} lin f = {{s = word.t}} ; }}"
    assert said(load_top(top, **modules), "f") == ["w"]
