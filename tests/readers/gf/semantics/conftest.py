import pytest

from common import gf_grammar
from gf2regulus.grammars.trees import Tree
from gf2regulus.readers.gf import load_grammar
from gf2regulus.runtime.linearisation import Lineariser


@pytest.fixture
def load(tmp_path):
    """Load the bodies of an abstract and a concrete syntax, beside any other modules."""

    def run(abstract, concrete, start=None, cache=False, **modules):
        for name, text in modules.items():
            (tmp_path / f"{name}.gf").write_text(text, "utf-8")
        return load_grammar(str(gf_grammar(tmp_path, abstract, concrete)), start, [], cache)

    return run


@pytest.fixture
def load_top(tmp_path):
    """Load the whole text of `C`, a concrete syntax of `A`, beside any other modules."""

    def run(concrete, **modules):
        for name, text in {"A": "abstract A = { cat S ; fun f : S ; }", "C": concrete, **modules}.items():
            (tmp_path / f"{name}.gf").write_text(text, "utf-8")
        return load_grammar(str(tmp_path / "C.gf"), None, [], False)

    return run


@pytest.fixture
def said():
    """All the linearisations of a tree, sorted."""
    return lambda grammar, tree: sorted(Lineariser(grammar).tokens(Tree.read(tree)))


@pytest.fixture
def value(load, said):
    """All the strings that an expression stands for, given some judgements."""

    def run(expression, judgements=""):
        return said(load("cat S ; fun F : S ;", f"{judgements} lin F = {{s = {expression}}} ;"), "F")

    return run
