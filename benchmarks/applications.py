"""Large grammars beside GF. Both tools have the library's modules ready, and not the application's."""

import json
import os
import shutil
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from measuring import Run, measure, ours

OUR_LIMIT = 300
GF_LIMIT = 900

STAGES = {
    "read": ("reading",),
    "check, evaluate": ("checking", "evaluating"),
    "reduce": ("serialising", "reducing"),
    "build, simplify": ("building rules", "simplifying", "finding empty phrases"),
    "finish, write": ("spelling", "removing empty rules", "breaking cycles", "fitting to Regulus", "writing"),
}


@dataclass(frozen=True)
class Application:
    """`languages` are the folders of the library that GF needs besides the common ones."""

    name: str
    folder: str
    start: str
    languages: tuple[str, ...]


def _phrasebook(code: str, *languages: str) -> Application:
    return Application(f"Phrasebook{code}", "gf-contrib/phrasebook", "Phrase", languages)


APPLICATIONS = (
    _phrasebook("Eng", "english"),
    _phrasebook("Swe", "swedish", "scandinavian"),
    _phrasebook("Fin", "finnish"),
    _phrasebook("Ger", "german"),
    _phrasebook("Ita", "italian", "romance"),
    Application("LangGer", "gf-rgl/src/german", "S", ("german",)),
)


class Bench:
    """A copy of one application in a scratch folder, with a cache for each tool."""

    def __init__(self, application: Application, corpus: Path, scratch: Path) -> None:
        self.application = application
        self.library = corpus / "gf-rgl"
        self.folder = scratch / application.name
        self.file = f"{application.name}.gf"
        self.gf = shutil.which("gf")
        self._edits = 0
        (self.folder / "gfo").mkdir(parents=True)
        source = corpus / application.folder
        for file in [source / self.file] if source.is_relative_to(self.library) else source.glob("*.gf"):
            shutil.copy(file, self.folder)

    def edit(self) -> None:
        """Change every module of the application, so that neither tool has it ready."""
        self._edits += 1
        for file in self.folder.glob("*.gf"):
            with file.open("a") as stream:
                stream.write(f"\n-- edit {self._edits}\n")
            (self.folder / "gfo" / f"{file.stem}.gfo").unlink(missing_ok=True)

    def ours(self, command: str, *arguments: object) -> Run:
        self.edit()
        given = [command, self.file, "--start", self.application.start, "--path", self.library, *arguments]
        return ours(given, OUR_LIMIT, self.folder, self.folder / "cache")

    def theirs(self, *arguments: object) -> Run | None:
        """`gf -make`, after the library was compiled as its own build does it."""
        if not self.gf:
            return None
        names = ("abstract", "common", "prelude", "api", *self.application.languages)
        path = os.pathsep.join([".", *(str(self.library / "src" / name) for name in names)])
        command = [self.gf, "--quiet", f"--path={path}", "--gfo-dir=gfo"]
        if not any((self.folder / "gfo").iterdir()):
            measure([*command, "--batch", "--no-pmcfg", self.file], GF_LIMIT, self.folder)
        self.edit()
        return measure([*command, "-make", *arguments, self.file], GF_LIMIT, self.folder)


def _beside(run: Run, peer: Run | None) -> list[object]:
    if peer is None or peer.status:
        return ["no gf on the PATH" if peer is None else f"{peer.cause} after {peer.wall:.0f} s"]
    return [peer.cpu, peer.megabytes, f"{run.cpu / peer.cpu:.3f}"]


def _kilobytes(file: Path) -> int:
    return round(file.stat().st_size / 1000)


CONVERSION_HEAD = ("grammar", "rules", "kB", "empty cache s", *STAGES, "s", "MB", "GF s", "GF MB", "ratio")


def conversions(benches: list[Bench]) -> Iterator[list[object]]:
    for bench in benches:
        arguments = ("convert", "-o", "out.regulus", "--report", "report.json")
        shutil.rmtree(bench.folder / "cache", ignore_errors=True)
        cold, warm = bench.ours(*arguments), bench.ours(*arguments)
        if warm.status:
            yield [bench.application.name, warm.cause]
            continue
        rules = json.loads((bench.folder / "report.json").read_text("utf-8"))["rules"]
        stages = [float(sum(warm.stages.get(name, 0) for name in names)) for names in STAGES.values()]
        sizes = [bench.application.name, rules, _kilobytes(bench.folder / "out.regulus")]
        yield [
            *sizes,
            cold.cpu,
            *stages,
            warm.cpu,
            max(cold.megabytes, warm.megabytes),
            *_beside(warm, bench.theirs()),
        ]


JSGF_HEAD = ("grammar", "command", "kB", "s", "MB", "ratio")


def jsgf(benches: list[Bench]) -> Iterator[list[object]]:
    """GF exports every category unless it is told the start category and to drop what that cannot reach."""
    for bench in benches:
        name, start = bench.application.name, f"--startcat={bench.application.start}"
        bench.ours("convert", "-o", "out.regulus")
        run = bench.ours("compile", "--to", "jsgf", "-o", "out.jsgf")
        if run.status:
            yield [name, run.cause]
            continue
        yield [name, "gf2regulus compile", _kilobytes(bench.folder / "out.jsgf"), run.cpu, run.megabytes]
        for flags in ([], ["--optimize-pgf", start]):
            peer = bench.theirs(*flags, "-f", "jsgf")
            size = _kilobytes(bench.folder / f"{name}.jsgf") if peer and not peer.status else ""
            yield [name, " ".join(["gf -make", *flags, "-f jsgf"]), size, *_beside(run, peer)]
