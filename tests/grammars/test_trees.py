import pytest

from gf2regulus import InputError, LimitError, Tree


@pytest.mark.parametrize(
    "text", ["Pred (This Wine) Warm", "f ? b2' smörgås", 'Call "a \\" b" 12 0.5', "'a b' x"]
)
def test_a_tree_prints_as_it_was_read(text):
    assert str(Tree.read(text)) == text


def test_literals_are_python_values():
    assert Tree.read('((F 1) 2.5 "x" ?3)') == Tree("F", (1, 2.5, "x", Tree("?")))


@pytest.mark.parametrize("text", ["", "F (G", "F G)", "F ()", "1 F", "F $", "7"])
def test_a_bad_tree_is_refused(text):
    with pytest.raises(InputError):
        Tree.read(text)


@pytest.mark.parametrize(
    "text", ["F (" * 1000 + "G" + ")" * 1000, "F " + "9" * 5000, "F 1.0e999"], ids=["depth", "int", "float"]
)
def test_limits(text):
    with pytest.raises(LimitError):
        Tree.read(text)


def test_a_bound_variable_is_named_as_the_cause():
    with pytest.raises(InputError, match="trees that bind variables are not supported.*column 7"):
        Tree.read(r"Each (\v -> Same v v)")
