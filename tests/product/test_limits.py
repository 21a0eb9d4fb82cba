"""The table of limits is true, and each kind of limit holds under a cap of 2 GB on memory."""

import re
import resource
import subprocess
import sys
from importlib import import_module

import pytest

from common import EXAMPLES, ROOT, gf_grammar

PACKAGE = ROOT / "pyside" / "gf2regulus"
PAGE = ROOT / "docs" / "reference" / "limits.md"
ROWS = re.findall(r"\| ([\d,]+) ?(\w*) \| `(.+)` \|$", PAGE.read_text("utf-8"), re.M)
HOME = EXAMPLES / "home" / "HomeGer.gf"
HEADER = "category(s, [sem]). top_level_category(s). "


def value_of(constant):
    if ".pl: " in constant:
        file, name = constant.split(": ")
        return int(re.search(rf"^{name}\(([\d_]+)\)\.", (ROOT / "prolog" / file).read_text("utf-8"), re.M)[1])
    module, name = constant.rsplit(".", 1)
    return getattr(import_module(f"gf2regulus.{module}"), name)


def test_the_table_has_the_values_of_the_code():
    stated = {name: int(n.replace(",", "")) * (2**20 if unit == "MB" else 1) for n, unit, name in ROWS}
    assert stated == {name: value_of(name) for name in stated}


def test_the_table_has_every_limit_that_a_message_names():
    named = set()
    for file in PACKAGE.rglob("*.py"):
        source, module = file.read_text("utf-8"), ".".join(file.relative_to(PACKAGE).with_suffix("").parts)
        for name in re.findall(r"^(MAX_\w+) =", source, re.M):
            if re.search(rf"limits? of [^\"]*\{{{name}\b", source):
                named.add(f"{module}.{name}")
    assert "support.files.MAX_FILE_BYTES" in named
    assert named - {name for _, _, name in ROWS} == set()


def capped(*arguments, kilobytes=2_000_000):
    """Run Python as under `ulimit -v`."""

    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (kilobytes * 1024,) * 2)
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))

    command = [sys.executable, *map(str, arguments)]
    return subprocess.run(command, capture_output=True, encoding="utf-8", preexec_fn=cap)


def gf(judgements):
    return lambda folder: gf_grammar(folder, "cat S ; fun F : S ;", judgements)


def regulus(items):
    def write(folder):
        (folder / "g.regulus").write_text(HEADER + items)
        return folder / "g.regulus"

    return write


def endless(folder):
    (folder / "g.regulus").symlink_to("/dev/zero")
    return folder / "g.regulus"


def includes(folder):
    for number in range(70):
        (folder / f"f{number}.regulus").write_text(f"include(f{number + 1}).")
    return folder / "f0.regulus"


TWICE = "".join(f"f{n + 1} : Str -> Str = \\x -> f{n} (f{n} x) ; " for n in range(60))
DOUBLING = "".join(f"macro(m{n}, (@m{n + 1}, @m{n + 1})). " for n in range(60))
GLUING = "".join(f"macro(m{n}(X), @m{n + 1}(strcat(X, X))). " for n in range(12)) + "macro(m12(X), X). "
REFUSALS = {
    "file size": (endless, 3, "limit of 64 MB"),
    "nesting": (gf("lin F = " + "(" * 200_000), 3, "limit of 1000"),
    "steps": (gf(f'oper f0 : Str -> Str = \\x -> x ; {TWICE} lin F = {{s = f60 "a"}} ;'), 3, "more steps"),
    "includes": (includes, 3, "limit of 64"),
    "rule size": (regulus("s:[sem=" + "[" * 5_000_000 + "."), 3, "limit of 4,000,000 characters"),
    "macro steps": (regulus(DOUBLING + "macro(m60, a). s:[] --> @m0."), 3, "limit of 2,000,000 steps"),
    "long word": (regulus(GLUING + "s:[] --> @m0(a)."), 3, "strcat makes more"),
    "long sem": (regulus(GLUING + "s:[sem= @m0(a)] --> a."), 3, "strcat makes more"),
    "sentence": (regulus("s:[] --> a."), 3, "limit of 200 words"),
    "recursive oper": (gf("oper f : Str = f ; lin F = {s = f} ;"), 2, "oper f is recursive"),
    "recursive param": (gf("param P = A | B P ; lincat S = {s : P => Str} ;"), 2, "param P is recursive"),
    "recursive macro": (regulus("macro(m, @m). s:[] --> @m."), 2, "macro m is recursive"),
}


@pytest.mark.parametrize("name", REFUSALS)
def test_a_refusal_is_one_line(name, tmp_path):
    write, status, cause = REFUSALS[name]
    done = capped("-m", "gf2regulus", "parse", write(tmp_path), "a " * 201)
    assert (done.returncode, done.stdout) == (status, "")
    assert re.fullmatch(f"error: .*{cause}.*\n", done.stderr)


def test_many_grammars_fit_under_the_cap(engine):
    script = f"""if True:
        import gf2regulus
        grammars = [gf2regulus.load({str(EXAMPLES / "deer.regulus")!r}) for _ in range(10)]
        assert all(gf2regulus.parse(grammar, "the deer walks") for grammar in grammars)
        print(gf2regulus.compile({str(HOME)!r}, "jsgf").text)"""
    done = capped("-c", script)
    assert (done.returncode, done.stderr) == (0, "")
    assert "prüfe" in done.stdout


def test_prolog_that_fills_the_memory_is_a_limit(engine):
    script = """if True:
        from gf2regulus import LimitError
        from gf2regulus.engine import Session, Variable
        store = ("','", ("numlist", 1, 5000, Variable(0)), ("assertz", ("stored", Variable(0))))
        try:
            Session("engine").ask("findall", "x", ("forall", "repeat", store))
        except LimitError as error:
            print(error)"""
    done = capped("-c", script, kilobytes=600_000)
    assert (done.returncode, done.stderr) == (0, "")
    assert "memory" in done.stdout
