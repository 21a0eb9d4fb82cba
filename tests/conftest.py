import os

import pytest

from common import ROOT, gf_grammar


@pytest.fixture(autouse=True, scope="session")
def private_cache(tmp_path_factory):
    """No test reads or fills the user's own cache, or finds the user's own library."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("XDG_CACHE_HOME", str(tmp_path_factory.mktemp("cache")))
        patch.delenv("GF_LIB_PATH", raising=False)
        yield


@pytest.fixture(params=["", "swipl"], ids=["default", "swipl"])
def engine(request, monkeypatch):
    """janus where it is installed, and a `swipl` process."""
    monkeypatch.setenv("GF2REGULUS_ENGINE", request.param)


@pytest.fixture
def endless_grammar(tmp_path, monkeypatch):
    """A grammar whose function `Heavy` keeps Prolog busy for ever, in any process that the test starts."""
    monkeypatch.setenv("PYTHONPATH", str(ROOT / "tests" / "endless"), prepend=os.pathsep)
    return gf_grammar(tmp_path, "cat S ; fun Heavy : S ;", 'lin Heavy = {s = "heavy"} ;')
