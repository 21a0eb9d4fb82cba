"""Our Prolog, compiled, in the user's cache."""

import os

import pytest

from common import EXAMPLES, run
from gf2regulus.engine import compiled, places


@pytest.fixture
def parses(engine, tmp_path, tmp_path_factory, monkeypatch):
    """As in an installation that `make setup` did not make."""
    site = tmp_path_factory.mktemp("site")
    (site / "sitecustomize.py").write_text(
        "from gf2regulus.engine import compiled\ncompiled.installed = lambda: None"
    )
    monkeypatch.setenv("PYTHONPATH", str(site), prepend=os.pathsep)

    def parses(*flags, cache=tmp_path / "çache 'x'"):
        done = run(
            "parse", EXAMPLES / "deer.regulus", "the deer walks", *flags, env={"XDG_CACHE_HOME": str(cache)}
        )
        return (done.returncode, done.stderr) == (0, "") and "walk" in done.stdout

    return parses


def test_compiled_files_are_kept_and_made_anew_if_damaged(parses, tmp_path):
    assert parses()
    files = sorted(tmp_path.rglob("*.qlf"))
    written = [file.stat().st_mtime_ns for file in files]
    assert files and parses() and [file.stat().st_mtime_ns for file in files] == written
    sizes = [file.stat().st_size for file in files]
    files[0].write_bytes(files[0].read_bytes()[:100])
    files[1].write_bytes(files[1].read_bytes()[:100] + bytes(sizes[1] - 100))
    files[2].unlink()
    files[2].mkdir()
    assert parses() and files[0].stat().st_size > 100


def test_a_cache_that_is_refused_or_unusable_is_left_alone(parses, tmp_path):
    assert parses("--no-cache") and not any(tmp_path.iterdir())
    (tmp_path / "file").touch()
    assert parses(cache=tmp_path / "file")


def test_an_installation_s_own_files_serve_until_the_sources_change(tmp_path, monkeypatch):
    monkeypatch.setattr(places, "private_home", lambda: tmp_path)
    assert compiled.for_janus() == ""
    compiled.installed().mkdir(parents=True)
    assert compiled.for_janus().startswith(str(tmp_path))
    monkeypatch.setattr(compiled, "sources_digest", lambda folder: "another")
    assert compiled.for_janus() == ""
