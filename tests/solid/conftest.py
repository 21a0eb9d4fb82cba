import pytest


@pytest.fixture(params=["", "swipl"], ids=["default", "swipl"])
def engine(request, monkeypatch):
    """janus where it is installed, and a `swipl` process."""
    monkeypatch.setenv("GF2REGULUS_ENGINE", request.param)
