"""The manual's commands run as written, and print what it says."""

import doctest
import os
import re
import shutil
import subprocess
import sys
from importlib import import_module
from pathlib import Path

import pytest

import gf2regulus
from common import CASES, EXAMPLES, ROOT, run
from gf2regulus.cli.main import COMMANDS

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
BLOCK = re.compile(r"^```(console|python)\n(.*?)^```", re.MULTILINE | re.DOTALL)


@pytest.fixture
def shell(tmp_path):
    """Runs a command as from the repository's root, in a scratch folder."""
    shutil.copytree(EXAMPLES, tmp_path / "examples")
    shutil.copytree(CASES, tmp_path / "tests" / "cases")
    environment = {**os.environ, "PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}

    def call(command, stdin=""):
        if "flite" in command and not shutil.which("flite"):
            pytest.skip("needs flite")
        return subprocess.run(
            command,
            shell=True,
            cwd=tmp_path,
            env=environment,
            input=stdin,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
        )

    return call


@pytest.mark.parametrize(
    "page", [p for p in PAGES if BLOCK.search(p.read_text("utf-8"))], ids=lambda p: p.name
)
def test_a_page_prints_what_it_says(page, shell):
    for language, block in BLOCK.findall(page.read_text("utf-8")):
        if language == "python":
            done = shell("python -", block)
            assert done.returncode == 0, done.stdout
            continue
        for command, expected in re.findall(r"^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)", block, re.MULTILINE):
            done = shell(command)
            flags = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
            assert done.returncode in (0, 1), done.stdout
            assert doctest.OutputChecker().check_output(expected, done.stdout, flags), (command, done.stdout)


@pytest.mark.parametrize("name", COMMANDS)
def test_the_help_has_an_example_that_works(name, shell):
    description = import_module(f"gf2regulus.cli.{name}").__doc__
    assert description.strip() in run(name, "--help").stdout
    commands = re.split(r"Examples?:", description)[1].strip().splitlines()
    assert commands[-1].strip().startswith(f"gf2regulus {name} ")
    for command in commands:
        done = shell(command)
        assert done.returncode == 0, done.stdout


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        file = page.parent / target if target else page
        assert file.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", file.read_text("utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", h.lower()).replace(" ", "-") for h in headings]


def test_the_manual_names_every_page_and_every_public_name():
    readme, *pages = (page.read_text("utf-8") for page in PAGES)
    assert [page for page in PAGES[1:] if f"({page.relative_to(ROOT)})" not in readme] == []
    assert [name for name in gf2regulus.__all__ if not any(f"`{name}`" in page for page in pages)] == []
