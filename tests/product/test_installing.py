"""The wheel works away from the checkout, and a missing or broken Prolog gets one clear message."""

import os
import subprocess
import sys
import sysconfig
import venv
import zipfile
from importlib.util import find_spec
from pathlib import Path

import pytest

import gf2regulus
from common import EXAMPLES, ROOT
from gf2regulus.engine import places

HOME = EXAMPLES / "home" / "HomeGer.gf"
BROKEN = {
    "raises": "raise OSError('libswipl is gone')",
    "aborts": "import os ; os.write(2, b'libswipl is gone') ; os._exit(134)",
}


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    """Runs the command in an environment of the wheel and its dependencies. Nothing is fetched.

    It uses no cache, as a conversion that is found there needs no Prolog.
    """
    folder = tmp_path_factory.mktemp("wheel") / "vé nv"
    venv.create(folder, symlinks=True)
    packages = Path(sysconfig.get_path("purelib", "venv", {"base": folder}))
    build = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", folder]
    subprocess.run(build, cwd=ROOT, check=True, capture_output=True)
    with zipfile.ZipFile(next(folder.glob("*.whl"))) as wheel:
        wheel.extractall(packages)
    for name in ("lark", "platformdirs", "psutil"):
        (packages / name).symlink_to(Path(find_spec(name).origin).parent)

    prolog = Path(places.swipl()).parent

    def command(*arguments, path=prolog, **variables):
        return subprocess.run(
            [folder / "bin" / "python", "-m", "gf2regulus", *arguments, "--no-cache"],
            cwd=folder,
            env={"PATH": path, "LC_ALL": "C", "XDG_CACHE_HOME": os.environ["XDG_CACHE_HOME"], **variables},
            capture_output=True,
            encoding="utf-8",
        )

    return command


def test_the_wheel_gives_the_same_bytes_without_janus(installed):
    grammar = gf2regulus.load(HOME)
    converted = installed("convert", HOME, PYTHONHASHSEED="1").stdout
    assert converted.removeprefix("\ufeff") == gf2regulus.convert(grammar).text()
    compiled = installed("compile", HOME, "--to", "gsl", "--tags", PYTHONHASHSEED="2").stdout
    assert compiled == gf2regulus.compile(grammar, "gsl", tags=True).text
    assert installed("parse", HOME, "prüfe das Licht").stdout == "Order (Do Check (The Light))\n"


def test_a_batch_without_prolog_says_once_what_to_install(installed, tmp_path):
    done = installed("convert", HOME.parent, "-o", tmp_path, path=tmp_path)
    assert (done.returncode, done.stderr.count("\n")) == (2, 1)
    assert "Install SWI-Prolog 9.0.4 or later" in done.stderr


def test_a_prolog_that_does_not_work_is_named(installed, tmp_path):
    (tmp_path / "swipl").write_text("#!/bin/sh\nexit 1\n")
    (tmp_path / "swipl").chmod(0o755)
    done = installed("convert", HOME, path=tmp_path)
    assert done.returncode == 2
    assert done.stderr.startswith(f"error: {tmp_path}/swipl is too old, or does not work. Install")


@pytest.mark.parametrize("way", BROKEN)
def test_a_broken_janus_is_passed_over_or_named(installed, tmp_path, way):
    (tmp_path / "janus_swi.py").write_text(BROKEN[way])
    assert installed("convert", HOME, PYTHONPATH=tmp_path).returncode == 0
    done = installed("convert", HOME, PYTHONPATH=tmp_path, path=tmp_path)
    assert (done.returncode, done.stderr.count("\n")) == (2, 1)
    assert "Install SWI-Prolog" in done.stderr and "libswipl is gone" in done.stderr
