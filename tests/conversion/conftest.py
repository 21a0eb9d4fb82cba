import pytest

import gf2regulus
from common import gf_grammar


@pytest.fixture
def converted(tmp_path):
    """Converts a small grammar given by the bodies of its two modules."""

    def convert(abstract, concrete, **options):
        return gf2regulus.convert(gf_grammar(tmp_path, abstract, concrete), **options)

    return convert


@pytest.fixture
def reread(tmp_path):
    """Writes a converted grammar, and reads the file as any Regulus file is read."""

    def read(grammar, **options):
        grammar.write(tmp_path / "out.regulus", **options)
        return gf2regulus.load(tmp_path / "out.regulus")

    return read


@pytest.fixture
def language(reread):
    """The sentences of a converted grammar's file."""
    return lambda grammar: {
        g.sentence for g in gf2regulus.generate(reread(grammar), exhaustive=True, depth=8)
    }
