import pytest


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
