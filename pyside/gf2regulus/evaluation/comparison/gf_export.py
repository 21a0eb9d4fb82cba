"""GF's own compiler as a row: its SRGS export, read back as a context-free grammar.

`gf` runs the command of a `--# -preproc` pragma, and writes beside what it reads. So it only gets to see
copies of the modules, without their pragmas, in a temporary folder. A `.pgf` is copied there as it is.
"""

import os
import re
import shutil
import subprocess
import tempfile
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple
from xml.etree import ElementTree

from ...compilation.pipeline import Passes, Size, size_of
from ...compilation.spelling.tokens import spell_words
from ...compilation.transforms.building import Budget
from ...compilation.transforms.useless import remove_useless
from ...grammars import core
from ...grammars.cfg import Cfg, Nonterminal, Production, Symbol
from ...readers.gf.builtin import BUILT_IN
from ...readers.gf.reading.encoding import read_text
from ...readers.gf.search import Importer, SearchPath
from ...readers.gf.tenses import Present, in_present
from ...support.errors import InputError, SetupError
from .limits import cpu_seconds
from .trials import Trial

_MARKS = {"&+": core.Mark.BIND, "&|": core.Mark.CAPIT}
# Whatever GF may take for white space can stand before a pragma.
_PRAGMA = re.compile(r"^([^!-~\n]*)--#", re.MULTILINE)
_CODING_FLAG = re.compile(r"""\bcoding\s*=\s*"?(?:cp|latin|iso|utf)[\w-]*"?(?=\s*[;}])""", re.IGNORECASE)
# GF knows the opers of Predef by their names too, but wants a file that defines them somehow.
_PRIMITIVE = re.compile(r"^( +[\w, ]+ : .*) ;$", re.MULTILINE)
# GF does not escape its own token &+.
_BARE_AMPERSAND = re.compile(rb"&(?!(?:amp|lt|gt|quot|apos|#\w+);)")
_QUOTED_LINES = 4
_PATIENCE = 60


class Gf(NamedTuple):
    program: str
    version: str


def find_gf() -> Gf:
    if not (program := shutil.which("gf")):
        raise SetupError("--with-gf needs GF's compiler, gf, on the PATH")
    try:
        said = subprocess.run(
            [program, "--version"], stdin=subprocess.DEVNULL, capture_output=True, timeout=_PATIENCE
        ).stdout
    except (OSError, subprocess.TimeoutExpired) as error:
        raise SetupError(f"{program} does not run: {error}") from None
    if not (version := re.search(rb"\(GF\) version ([\d.]+)", said)):
        raise SetupError(f"{program} is not the compiler of Grammatical Framework")
    return Gf(os.path.abspath(program), version[1].decode())


class GfTrial(Trial):
    """`read` comes before the other steps. `passes` are only for the recogniser."""

    def __init__(self, gf: Gf, file: str, terms: core.Grammar, passes: Passes) -> None:
        super().__init__(replace(passes, say=terms.say))
        self._program, self._file, self._sources, self._start = gf.program, file, terms.sources, terms.start
        self._language, self._tenses = terms.name, terms.tenses
        self._is_pgf = Path(file).suffix.lower() == ".pgf"

    def read(self) -> float:
        """Have GF compile the source to its portable form, and return the CPU seconds.

        Without `--optimize-pgf`, the export of a grammar on the RGL takes minutes in place of a second.
        """
        self._folder = Path(tempfile.mkdtemp())
        if self._is_pgf:
            top = shutil.copyfile(self._file, self._folder / "given.pgf")
        else:
            top = self._copy_modules()
        return self._run(f"--startcat={self._start}", "--optimize-pgf", "--name=whole", f"./{top.name}")

    def _copy_modules(self) -> Path:
        """The library's modules have the tenses that we read them with. The result is the top one's copy."""
        files = (*self._sources, self._file)
        present = Present(self._tenses)
        search = SearchPath(Importer(self._file, ()), [os.path.dirname(file) for file in files])
        for name, module in BUILT_IN.items():
            defined = _PRIMITIVE.sub(r"\1 = variants {} ;", module.content)
            (self._folder / f"{name}.gf").write_text(defined, "utf-8")
        for file in files:
            text = read_text(file, lambda warning: None).content
            text = in_present(text) if present.language_of(file, search) else text
            text = _CODING_FLAG.sub("coding = utf8", _PRAGMA.sub(r"\1-- ", text))
            (self._folder / Path(file).name).write_text(text, "utf-8")
        return self._folder / Path(self._file).name

    def compile(self) -> float:
        return self._run("--output-format=srgs_xml", "whole.pgf")

    def describe(self) -> tuple[Size, tuple[str, ...]]:
        """The size is of the export itself. It is then spelled as ours are, so that it is judged alike."""
        if not (export := self._folder / f"{self._language}.grxml").exists():
            raise InputError("gf wrote no export")
        self.unspelled = remove_useless(read_export(export.read_bytes(), self.passes.max_rules))
        if self._is_pgf and self.unspelled.start != f"{self._start}_cat":
            raise InputError(f"GF exports a .pgf only from its own start category, not from {self._start}")
        if not self.unspelled.productions:
            raise InputError("GF's export has no sentence")
        self.result = spell_words(self.unspelled, spoken=True, say=self.passes.say)
        count = len(list(self._folder.glob("*.grxml")))
        notices = (f"GF's time and memory are those of exporting all {count} languages",) if count > 1 else ()
        return size_of(self.unspelled), notices

    def _run(self, *arguments: str) -> float:
        began = cpu_seconds()
        done = subprocess.run(
            [self._program, "--make", "--quiet", "--gf-lib-path=.", *arguments],
            cwd=self._folder,
            env={**os.environ, "LC_ALL": "C.UTF-8"},
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
        )
        if done.returncode:
            lines = done.stdout.decode(errors="replace").strip().splitlines()[-_QUOTED_LINES:]
            raise InputError(f"gf ended with status {done.returncode}: {' '.join(' '.join(lines).split())}")
        return cpu_seconds() - began


def read_export(content: bytes, max_rules: int) -> Cfg:
    """The productions of an SRGS file from GF, whose factoring of alternatives is multiplied out again."""
    try:
        root = ElementTree.fromstring(_BARE_AMPERSAND.sub(b"&amp;", content))
    except ElementTree.ParseError as error:
        raise InputError(f"GF's export is not well-formed XML: {error}") from None
    budget = Budget(max_rules, "reading GF's export", "choose a smaller start category")
    productions: list[Production] = []

    def bodies(element: ElementTree.Element) -> Sequence[tuple[Symbol, ...]]:
        if element.tag.endswith("one-of"):
            return [body for child in element for body in bodies(child)]
        if element.tag.endswith("ruleref"):
            target = element.get("uri")
            return [(Nonterminal(target[1:]),)] if target else [()] * (element.get("special") == "NULL")
        found = [_tokens(element.text)]
        for child in element:
            after, ways = _tokens(child.tail), bodies(child)
            budget.spend((len(found) - 1) * max(len(ways) - 1, 0))
            found = [(*before, *way, *after) for before in found for way in ways]
        if element.get("repeat") == "0-":
            loop = Nonterminal(f"repeat {len(productions)}")
            productions.extend(Production(loop.name, b) for b in [(), *((*body, loop) for body in found)])
            return [(loop,)]
        return [(), *found] if element.get("repeat") else found

    for rule in root.iterfind("{*}rule"):
        productions += [Production(rule.get("id", ""), body) for body in bodies(rule)]
    return Cfg(root.get("root", ""), tuple(productions))


def _tokens(text: str | None) -> tuple[Symbol, ...]:
    return tuple(_MARKS.get(token, token) for token in (text or "").split())
