import pytest

from common import EXAMPLES, gf_grammar


@pytest.fixture
def pair(tmp_path):
    """Writes two concrete syntaxes, GEng and GIta, and returns their files."""

    def pair(abstract, english, italian):
        (tmp_path / "GIta.gf").write_text(f"concrete GIta of G = open Predef in {{ {italian} }}", "utf-8")
        return gf_grammar(tmp_path, abstract, english), tmp_path / "GIta.gf"

    return pair


@pytest.fixture
def english():
    return EXAMPLES / "mgrammar" / "English.mg"


@pytest.fixture
def dutch(tmp_path):
    """Writes the Dutch M-grammar, with each text replaced by the one after it."""

    def dutch(*changes):
        text = (EXAMPLES / "mgrammar" / "Dutch.mg").read_text("utf-8")
        for old, new in zip(changes[::2], changes[1::2]):
            assert old in text
            text = text.replace(old, new)
        (tmp_path / "Dutch.mg").write_text(text, "utf-8")
        return tmp_path / "Dutch.mg"

    return dutch
