"""The grammars that are measured, and how each tool is run on one: the library ready, the application not."""

import os
import re
import shutil
import sys
from collections.abc import Callable, Sequence
from pathlib import Path

from measuring import HERE, Run, measure

LIMIT = 900
HOME = HERE.parent / "examples" / "home" / "HomeEng.gf"
HOME_SENTENCE = "switch on the light"
OURS = (sys.executable, "-m", "gf2regulus")

PHRASEBOOKS = tuple(f"Phrasebook{code}" for code in ("Eng", "Swe", "Ger", "Fin", "Ita"))
RESOURCES = {
    "LangEng": "english",
    "LangSwe": "swedish",
    "LangGer": "german",
    "LangFre": "french",
    "LangFin": "finnish",
}
DICTIONARY = "Dictionary"
SKELETON = "SkeletonSwe"


class Lacking(Exception):
    """A row cannot be measured, and says why."""


class Workshop:
    """A scratch folder with a cache for gf2regulus, and a bench for each grammar that is asked for."""

    def __init__(self, scratch: Path, slow_peers: bool) -> None:
        self.scratch = scratch
        self.slow_peers = slow_peers
        self._benches: dict[str, Bench] = {}
        for arguments in (("convert", HOME), ("parse", HOME, HOME_SENTENCE)):  # to have our Prolog compiled
            self.run(arguments)

    def public(self, path: str) -> Path:
        if not (corpus := os.environ.get("GF_CORPUS")):
            raise Lacking("GF_CORPUS is not set")
        if not (found := Path(corpus, path).resolve()).exists():
            raise Lacking(f"GF_CORPUS has no {path}")
        return found

    def run(
        self,
        arguments: Sequence[object],
        folder: Path | None = None,
        limit: float = LIMIT,
        program: Sequence[object] = OURS,
        cache: str = "cache",
    ) -> Run:
        """GF_LIB_PATH is for GF. Ours gets the library's sources by `--path`."""
        variables = {"XDG_CACHE_HOME": str(self.scratch / cache), "GF_LIB_PATH": ""}
        return measure([*program, *arguments], limit, folder or self.scratch, variables)

    def bench(self, name: str) -> "Bench":
        if name not in self._benches:
            self._benches[name] = Bench(self, name)
        return self._benches[name]


class Bench:
    """A copy of one application."""

    def __init__(self, shop: Workshop, name: str) -> None:
        self.name = name
        self.library = shop.public("gf-rgl")
        self.folder = shop.scratch / name
        self.file = "DictionaryEng.gf" if name == DICTIONARY else f"{name}.gf"
        self.start = "Phrase" if name in PHRASEBOOKS else "Phr" if name == SKELETON else "S"
        self._shop = shop
        self._edits = 0
        self._ready: set[Sequence[object]] = set()
        self.folder.mkdir(exist_ok=True)
        if name in PHRASEBOOKS:
            for file in shop.public("gf-contrib/phrasebook").glob("*.gf"):
                shutil.copyfile(file, self.folder / file.name)
        elif name in RESOURCES:
            shutil.copyfile(shop.public(f"gf-rgl/src/{RESOURCES[name]}/{self.file}"), self.folder / self.file)
        else:
            for module, text in (_dictionary(shop) if name == DICTIONARY else _SKELETON).items():
                (self.folder / f"{module}.gf").write_text(text, "utf-8")

    def edit(self) -> None:
        """Change every module of the application, so that no tool has it or its conversion ready."""
        self._edits += 1
        for file in self.folder.glob("*.gf"):
            with file.open("a") as stream:
                stream.write(f"\n-- edit {self._edits}\n")
        for file in self.folder.glob("*.gfo"):
            file.unlink()

    def again(
        self, command: str, *more: object, limit: float = LIMIT, program: Sequence[object] = OURS
    ) -> Run:
        """gf2regulus, with whatever earlier commands left in the cache."""
        given = [command, self.file, "--start", self.start, "--path", self.library, *more]
        return self._shop.run(given, self.folder, limit, program)

    def afresh(
        self, command: str, *more: object, limit: float = LIMIT, program: Sequence[object] = OURS
    ) -> Run:
        """gf2regulus, with the library's modules in the cache and nothing of the application."""
        if program not in self._ready:
            self._ready.add(program)
            self.again("linearize", program=program)  # Without trees, it only reads the grammar.
        self.edit()
        return self.again(command, *more, limit=limit, program=program)

    def gf(self, *flags: str) -> Run:
        """`gf -make`, which takes the compiled library that the grammar's own `-path` line names."""
        self.edit()
        return measure(["gf", "--quiet", "-make", *flags, self.file], LIMIT, self.folder)


def earlier(run: Callable[[Sequence[object]], Run]) -> Run | str:
    """What `run` makes of the command of an earlier release, or why there is none."""
    program = shutil.which(os.environ.get("GF2REGULUS_EARLIER", ""))
    return run((os.path.abspath(program),)) if program else "GF2REGULUS_EARLIER is not set"


def succeeded(run: Run) -> Run:
    if run.status:
        raise Lacking(run.cause)
    return run


def _dictionary(shop: Workshop) -> dict[str, str]:
    """The English syntax with the large dictionary, less the words that the syntax has itself."""

    def names(path: str) -> set[str]:
        text = shop.public(f"gf-rgl/src/{path}.gf").read_text("latin-1")
        return set(re.findall(r"\w+_\w+", re.sub(r"--.*", "", text)))

    shared = ", ".join(sorted(names("abstract/Structural") & names("english/DictEngAbs")))
    return {
        "Dictionary": f"abstract Dictionary = Grammar, DictEngAbs - [{shared}] ;\n",
        "DictionaryEng": "--# -path=.:alltenses\n"
        f"concrete DictionaryEng of Dictionary = GrammarEng, DictEng - [{shared}] ;\n",
    }


# All of a language's syntax with hardly a word, so that random sentences are long and very ambiguous.
_SKELETON = {
    "Skeleton": "abstract Skeleton = Grammar ** { fun boat_N : N ; row_V : V ; tar_V2 : V2 ; wet_A : A ; }\n",
    SKELETON: "concrete SkeletonSwe of Skeleton = GrammarSwe ** open ParadigmsSwe in {\n"
    '  lin boat_N = mkN "eka" ; row_V = mkV "paddlar" ;\n'
    '    tar_V2 = mkV2 (mkV "lagar") ; wet_A = mkA "fuktig" ; }\n',
}
