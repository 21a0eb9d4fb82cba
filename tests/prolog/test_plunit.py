import subprocess

import pytest

from common import ROOT
from gf2regulus.engine import places


@pytest.mark.parametrize("suite", sorted((ROOT / "tests" / "prolog").glob("*.plt")), ids=lambda f: f.stem)
def test_plunit_suite_passes(suite):
    flags = ["-f", "none", "--on-error=status", "--on-warning=status", "-g", "run_tests", "-t", "halt"]
    done = subprocess.run([places.swipl(), *flags, "-s", suite], capture_output=True, encoding="utf-8")
    assert done.returncode == 0, done.stdout + done.stderr
    assert "passed" in done.stdout + done.stderr
