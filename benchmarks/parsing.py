"""Parsing: a sentence beside GF's C runtime, and a whole command once the conversion is cached."""

import json
import os
import shutil
import statistics
import sys
from pathlib import Path

from bench import HOME, HOME_SENTENCE, LIMIT, Bench, Lacking, Workshop, succeeded
from measuring import HERE, Run, best, in_turns, measure, ratio, typical

_SENTENCES = 100
_DEPTH = 5


def _sentences(bench: Bench) -> list[str]:
    """Those of the grammar's treebank, if GF_TREEBANKS has one, and else random ones."""
    folder = os.environ.get("GF_TREEBANKS")
    if folder and (file := Path(folder, f"{bench.name}.jsonl")).exists():
        rows = [row for row in map(json.loads, file.read_text("utf-8").splitlines()) if row["tree"]]
    else:
        run = succeeded(
            bench.again("generate", "--count", _SENTENCES, "--depth", _DEPTH, "--seed", 1, "--json")
        )
        rows = [json.loads(line) for line in run.messages.splitlines() if line.startswith("{")]
    return list(dict.fromkeys(row["sentence"].replace(" &+ ", "") for row in rows))


def _times(run: Run) -> tuple[float, list[float | None]]:
    found = json.loads(succeeded(run).messages.splitlines()[-1])
    return found["first"], found["seconds"]


def _pgf(bench: Bench) -> Run | str:
    python = shutil.which(os.environ.get("PGF_PYTHON") or sys.executable)
    if (
        not python
        or measure([python := os.path.abspath(python), "-c", "import pgf"], LIMIT, bench.folder).status
    ):
        return "no pgf module: see PGF_PYTHON"
    if not shutil.which("gf"):
        return "no gf on the PATH"
    if (made := bench.gf("--name=Compiled")).status:
        return f"gf: {made.cause}"
    command = [python, HERE / "sentences.py", "pgf", "Compiled.pgf", bench.start, "sentences.txt"]
    run = best(lambda: measure(command, LIMIT, bench.folder))
    return f"pgf: {run.cause}" if run.status else run


SENTENCE_HEAD = ("parsed", "first answer s", "median ms", "MB")
SENTENCE_HEAD_PEER = ("pgf parsed", "pgf first answer s", "pgf median ms", "pgf MB", "ours / pgf's")


def sentence(shop: Workshop, name: str) -> list[object]:
    """Up to ten trees, from a compiled or cached grammar. Medians are of the sentences that both parse."""
    bench = shop.bench(name)
    sentences = _sentences(bench)
    (bench.folder / "sentences.txt").write_text("\n".join(sentences), "utf-8")
    peer = _pgf(bench)
    bench.again("parse", "--limit", 1, sentences[0])
    given = ["gf2regulus", bench.file, bench.start, "sentences.txt", bench.library]
    ours = best(lambda: shop.run(given, bench.folder, program=(sys.executable, HERE / "sentences.py")))
    runs = [ours] if isinstance(peer, str) else [ours, peer]
    times = [_times(run) for run in runs]
    shared = [row for row in zip(*(seconds for _, seconds in times)) if None not in row]
    if not shared:
        raise Lacking("no sentence is parsed by all")
    medians = [1000 * statistics.median(column) for column in zip(*shared)]
    cells: list[object] = []
    for run, (first, seconds), median in zip(runs, times, medians):
        cells += [f"{len(seconds) - seconds.count(None)} of {len(seconds)}", first, median, run.megabytes]
    return [*cells, peer if isinstance(peer, str) else medians[0] / medians[1]]


CACHED_HEAD = (
    "convert again s",
    "parse after convert s",
    "parse after generate s",
    "MB",
    "HomeEng s",
    "slower / HomeEng",
)


def cached(shop: Workshop, name: str) -> list[object]:
    """Whole commands. Each `parse` is the first on its grammar, and has the sentence of median length."""
    bench = shop.bench(name)
    sentences = sorted(_sentences(bench), key=len)
    parse = ("parse", sentences[len(sentences) // 2])
    succeeded(bench.afresh("convert", "-o", "out.regulus"))
    converting = succeeded(best(lambda: bench.again("convert", "-o", "out.regulus")))

    def first_after(command: str, *more: object) -> Run:
        succeeded(bench.afresh(command, *more))
        return bench.again(*parse)

    def on_home() -> Run:
        return shop.run(["parse", HOME, HOME_SENTENCE])

    runs = in_turns(
        lambda: first_after("convert", "-o", "out.regulus"), on_home, lambda: first_after("generate"), on_home
    )
    one, home, other, _ = (succeeded(typical(own)) for own in runs)
    return [
        converting.cpu,
        one.cpu,
        other.cpu,
        one.megabytes,
        home.cpu,
        max(ratio(*runs[:2]), ratio(*runs[2:])),
    ]
