"""What many test modules need: the cases, the command, and the public grammars where they are at hand."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent
EXAMPLES = ROOT / "examples"
CASES = ROOT / "tests" / "cases"
CASE_NAMES = sorted(folder.name for folder in CASES.iterdir() if folder.is_dir())


def case(name, canonical=False):
    """The concrete syntax of a case."""
    stem = {
        "beyond": "Cnc",
        "names": "Cnc",
        "erase": "Ita",
        "paramtable": "Ita",
        "variants": "Ger",
        "wide": "Ger",
    }
    folder = CASES / name / "canonical" if canonical else CASES / name
    return next(f for f in folder.glob("*.gf") if f.stem.lower() == name + stem.get(name, "Eng").lower())


def treebank(name):
    """Rows with a `sentence` in GF's tokens, its `tree` (None for a non-sentence), and perhaps `parses`."""
    return [json.loads(line) for line in (CASES / name / "treebank.jsonl").read_text("utf-8").splitlines()]


def gf_grammar(folder, abstract, concrete):
    """Write the modules `G` and `GEng` with these bodies, and return the second."""
    (folder / "G.gf").write_text(f"abstract G = {{ flags startcat = S ; {abstract} }}", "utf-8")
    (folder / "GEng.gf").write_text(f"concrete GEng of G = open Predef in {{ {concrete} }}", "utf-8")
    return folder / "GEng.gf"


def public(path):
    """A file or folder under GF_CORPUS. The test is skipped without it."""
    found = Path(os.environ.get("GF_CORPUS", "/nonexistent")) / path
    if not found.exists():
        pytest.skip(f"needs {path} in the folder that GF_CORPUS names")
    return found


def run(*arguments, stdin="", env=None, cwd=None):
    """Run the command in a process of its own."""
    return subprocess.run(
        [sys.executable, "-m", "gf2regulus", *map(str, arguments)],
        input=stdin,
        capture_output=True,
        encoding="utf-8",
        env={**os.environ, **(env or {})},
        cwd=cwd,
    )


def started(*arguments, **options):
    command = [sys.executable, "-m", "gf2regulus", *map(str, arguments)]
    return subprocess.Popen(
        command, stdout=subprocess.PIPE, text=True, **{"stderr": subprocess.PIPE, **options}
    )
