import pytest

from gf2regulus.grammars.core import Mark
from gf2regulus.grammars.regulus import Pre
from gf2regulus.grammars.words import ANY_FORM, BOUND_APART, NO_CAPITAL, spell

BIND, CAPIT, ALL_CAPIT = Mark.BIND, Mark.CAPIT, Mark.ALL_CAPIT
A = Pre(("a",), ((("a", "e"), ("an",)),))
LA = Pre(("la",), ((("é",), ("l'", BIND)),))
X = 0  # a daughter


@pytest.mark.parametrize(
    ("symbols", "written", "spoken", "doubts"),
    [
        (["Hi", ",", "Ann"], [("Hi", ",", "Ann")], [("hi", "ann")], []),
        (["usb", BIND, "-", BIND, "key"], [("usb-key",)], [("usb-key",)], []),
        (["stop", BIND, "!"], [("stop!",)], [("stop",)], []),
        ([X, BIND, "s"], [(X, "s")], [(X, "s")], [BOUND_APART]),
        (["a", Mark.SOFT_BIND, "b", Mark.SOFT_SPACE, "c"], [("a", "b", "c")], [("a", "b", "c")], []),
        ([CAPIT, "go", "on"], [("Go", "on")], [("go", "on")], []),
        ([ALL_CAPIT, "i", BIND, "t", "is"], [("IT", "is")], [("it", "is")], []),
        ([CAPIT, X], [(X,)], [(X,)], [NO_CAPITAL]),
        ([A, "egg", A, "pie"], [("an", "egg", "a", "pie")], [("an", "egg", "a", "pie")], []),
        ([A, X], [("a", X), ("an", X)], [("a", X), ("an", X)], [ANY_FORM]),
        ([LA, "école"], [("l'école",)], [("l'école",)], []),
        (["a", Mark.NON_EXIST], [], [], []),
    ],
)
def test_spelling_inside_a_rule(symbols, written, spoken, doubts):
    found = set()
    assert spell(symbols, False, found) == written
    assert sorted(found) == doubts
    assert spell(symbols, True) == spoken
