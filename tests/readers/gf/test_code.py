"""Checked code: each class has a rule, and the cache gives back what it was given."""

import pickle
from typing import get_args

import pytest

from gf2regulus.readers.gf import code, load_grammar
from gf2regulus.readers.gf.checking import storage
from gf2regulus.readers.gf.evaluation import compiler
from gf2regulus.readers.gf.evaluation.guards import AnyOf, HasFields, IsConstructor, Negated


def test_each_class_of_code_has_a_rule():
    assert set(compiler._RULES) == set(get_args(code.Code))


def test_stored_code_keeps_its_classes():
    row = code.Row([code.As(0, None), code.Not(code.Constant(1))], 1, code.Concat([code.Local(0)]))
    definitions = {"f": code.Checked(code.Select(code.Table([row], True), code.Variable(0)), False)}
    assert repr(storage.decode(storage.encode(definitions))) == repr(definitions)


@pytest.mark.parametrize("data", [None, b"", b"{}", pickle.dumps(1), pickle.dumps({"f": len})])
def test_an_entry_that_is_not_code_is_empty(data):
    assert storage.decode(data) == {}


def test_tests_of_different_classes_are_different_keys():
    one = IsConstructor("A", ())
    assert len({AnyOf(()), HasFields(()), AnyOf((one,)), HasFields((one,)), Negated(Negated(one))}) == 5


def test_deep_code_goes_through_the_cache(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    oper = "t : " + "P => " * 900 + "Str = " + "\\\\_ => " * 900 + '"a"'
    (tmp_path / "A.gf").write_text("abstract A = { cat S ; fun F : S ; }")
    (tmp_path / "C.gf").write_text(f"concrete C of A = {{ param P = X ; oper {oper} ; lin F = {{s = []}};}}")
    for _ in range(2):
        assert [f.name for f in load_grammar(str(tmp_path / "C.gf"), "S", [], True).functions] == ["F"]
