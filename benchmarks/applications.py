"""Converting large grammars, beside GF. Each function gives the cells of one row."""

import json
import shutil
import sys
from pathlib import Path

from bench import Bench, Workshop, earlier, succeeded
from measuring import HERE, Run, beside, best, in_turns, ratio, typical

Cells = list[object]

# GF needs minutes and up to 16 GB for these.
_SLOW_IN_GF = ("LangGer", "LangFre", "LangFin")
_CONVERT = ("convert", "-o", "out.regulus", "--report", "report.json")
_NO_GF = "no gf on the PATH"
_GF_HEAD = ("GF s", "GF MB", "ours / GF's")
_STAGES = {
    "read": ("reading",),
    "check, evaluate": ("checking", "evaluating"),
    "reduce": ("serialising", "reducing"),
    "build, simplify": ("building rules", "simplifying", "finding empty phrases"),
    "finish, write": ("spelling", "removing empty rules", "breaking cycles", "fitting to Regulus", "writing"),
}


def _gf(bench: Bench, *flags: str) -> Run | str:
    return best(lambda: bench.gf(*flags)) if shutil.which("gf") else _NO_GF


def _converted(bench: Bench, *flags: str) -> tuple[Run, Cells]:
    run = succeeded(best(lambda: bench.afresh(*_CONVERT, *flags)))
    return run, _cells(bench, run)


def _cells(bench: Bench, run: Run) -> Cells:
    report = json.loads((bench.folder / "report.json").read_text("utf-8"))
    return [report["rules"], report["language"], run.cpu, run.megabytes]


def _kilobytes(file: Path) -> object:
    return round(file.stat().st_size / 1000) if file.exists() else ""


CONVERSION_HEAD = ("rules", "language", "s", "MB", *_GF_HEAD)


def conversion(shop: Workshop, name: str) -> Cells:
    bench = shop.bench(name)
    ours, *peers = in_turns(lambda: bench.afresh(*_CONVERT), *([bench.gf] if shutil.which("gf") else []))
    run = succeeded(typical(ours))
    seconds, megabytes, is_measured = beside(run, typical(peers[0]) if peers else _NO_GF)
    return [*_cells(bench, run), seconds, megabytes, is_measured and ratio(ours, peers[0])]


JSGF_HEAD = ("kB", "s", "MB", "GF kB", *_GF_HEAD)


def jsgf(shop: Workshop, name: str) -> Cells:
    """GF exports every category unless it is told the start category and to drop what that cannot reach."""
    bench = shop.bench(name)
    run = succeeded(best(lambda: bench.afresh("compile", "--to", "jsgf", "-o", "out.jsgf")))
    peer = _gf(bench, "--optimize-pgf", f"--startcat={bench.start}", "-f", "jsgf")
    ours, theirs = _kilobytes(bench.folder / "out.jsgf"), _kilobytes(bench.folder / f"{name}.jsgf")
    return [ours, run.cpu, run.megabytes, theirs, *beside(run, peer)]


RESOURCE_HEAD = ("rules", "language", "s", "MB", "untied rules", "untied s", "untied MB")
RESOURCE_HEAD_PEERS = ("earlier s", "earlier MB", "ours / earlier", *_GF_HEAD)


def resource(shop: Workshop, name: str) -> Cells:
    bench = shop.bench(name)
    run, tied = _converted(bench)
    _, (rules, _, *untied) = _converted(bench, "--no-tie")
    before = earlier(lambda program: best(lambda: bench.afresh(*_CONVERT, program=program)))
    peer = _gf(bench) if shop.slow_peers or name not in _SLOW_IN_GF else "needs --slow-peers"
    return [*tied, rules, *untied, *beside(run, before), *beside(run, peer)]


VERIFY_HEAD = ("convert s", "verify s", "MB", "verify / convert", "outcome")
_VERIFY_LIMIT = 100


def verification(shop: Workshop, name: str) -> Cells:
    """`verify` starts without a conversion too."""
    converting, _ = _converted(bench := shop.bench(name))
    run = bench.afresh("verify", "--count", 50, limit=_VERIFY_LIMIT)
    return [
        converting.cpu,
        run.cpu,
        run.megabytes,
        run.cpu / converting.cpu,
        run.cause if run.status else "passed",
    ]


STAGES_HEAD = (*(f"{stage}, wall s" for stage in _STAGES), "other stages, wall s", "all, wall s")


def stages(shop: Workshop, name: str) -> Cells:
    bench = shop.bench(name)
    run = succeeded(bench.afresh(*_CONVERT, program=(sys.executable, HERE / "staged.py", "stages.json")))
    seconds = json.loads((bench.folder / "stages.json").read_text())
    named = [float(sum(seconds.pop(stage, 0) for stage in group)) for group in _STAGES.values()]
    return [*named, float(sum(seconds.values())), run.wall]
