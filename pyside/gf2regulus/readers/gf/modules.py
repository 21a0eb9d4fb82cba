"""Load a concrete syntax with all the modules that it imports."""

import os
import re
from collections.abc import Mapping, Sequence
from pathlib import Path

from ...support import activity
from ...support.errors import Error, InputError, LimitError, Place
from ...support.files import FilePath, Warn, read_bytes
from ...support.listing import listed
from ...support.slotted import slotted
from .builtin import BUILT_IN
from .cache import Cache
from .dependencies import Dependencies
from .linking import link
from .reading.encoding import pragmas, read_text, text_in
from .reading.source import Source, read_source
from .reading.tokens import tokens
from .scopes import Module, Opens
from .search import PGF_ADVICE, SOURCES_ADVICE, Importer, SearchPath
from .syntax import Import, Text
from .tenses import Present

MAX_IMPORT_DEPTH = 200


@slotted
class Program:
    """`modules` are in an order in which each follows its imports. `sources` are the files that were read."""

    concrete: Module
    abstract: Module
    predef: Module
    modules: Mapping[str, Module]
    sources: tuple[str, ...]
    cache: Cache


def load_program(
    file: str,
    path: Sequence[str],
    cache: bool,
    warn: Warn,
    present: Present | None = None,
    noted: Dependencies | None = None,
) -> Program:
    """The concrete syntax in `file`, linked. `path` has further folders to look for modules in."""
    _refuse_non_source(file)
    activity.step("reading", Path(file).name)
    store = Cache.of_user() if cache else Cache()
    noted = noted or Dependencies()
    text = text_in(noted.read(file, read_bytes(file)), file, warn)
    loader = _Loader(noted.search(_importer(text), path), present or Present(), store, warn, noted)
    source = loader.source(text)
    header = source.header
    if header.kind != "concrete" or (header.incomplete and not header.functor):
        raise _not_concrete(source)
    if header.name != Path(file).stem and Path(file).suffix == ".gf":
        warn(
            f"{source.text.place(header.at)}: the module is {header.name}, so GF wants it in {header.name}.gf"
        )
    for command in pragmas(source.text.content, "preproc"):
        warn(f"{file}: the preprocessor {command} is not run; the grammar is read as it stands")
    concrete = loader.load(source, ())
    if not concrete.abstract:
        cause = f"{header.name} instantiates a functor that is not a concrete syntax"
        raise InputError(cause, concrete.place(header.at))
    files = [module.file for name, module in loader.modules.items() if name not in BUILT_IN]
    sources = tuple(dict.fromkeys([file, *files]))
    return Program(concrete, concrete.abstract, loader.predef, loader.modules, sources, store)


def is_concrete_syntax(file: FilePath) -> bool:
    """Whether a file begins as a complete concrete syntax does. Nothing after that is parsed.

    A file that cannot be read counts as one, so that a batch reports it and does not pass over it.
    """
    try:
        text = read_text(str(file), lambda warning: None)
    except Error:
        return True
    return next(tokens(text.content))[0] == "concrete"


class _Loader:
    """Reads each module once, after its imports."""

    def __init__(
        self, search: SearchPath, present: Present, store: Cache, warn: Warn, noted: Dependencies
    ) -> None:
        self.noted = noted
        self.present = present
        self.search = search
        self.store = store
        self.warn = warn
        self.importers: dict[str, Importer] = {}
        self.modules = {
            name: link(read_source(BUILT_IN[name], store), {}, (), warn) for name in ("Predef", "PredefAbs")
        }
        self.predef = self.modules["Predef"]
        self.built_in: Opens = (("Predef", self.predef), (None, self.modules["PredefAbs"]))

    def source(self, text: Text) -> Source:
        """The cache goes by the content, and so keeps the two libraries apart."""
        return read_source(
            Text(text.file, self.present.content(text.file, text.content, self.search)), self.store
        )

    def load(self, source: Source, importers: tuple[str, ...]) -> Module:
        chain = (*importers, source.header.name)
        imported = {c.module: self._imported(c, source.text, chain) for c in source.header.imports}
        # What is idle in a library is no news to its user.
        module = link(source, imported, self.built_in, self.warn if not importers else lambda warning: None)
        self.modules[module.name] = module
        return module

    def _imported(self, clause: Import, importer: Text, chain: tuple[str, ...]) -> Module:
        name = clause.module
        if name in self.modules:
            return self.modules[name]
        if name in chain:
            cycle = " -> ".join([*chain[chain.index(name) :], name])
            raise InputError(f"the modules import each other in a cycle: {cycle}", importer.place(clause.at))
        if len(chain) > MAX_IMPORT_DEPTH:
            cause = f"imports are nested deeper than the limit of {MAX_IMPORT_DEPTH}"
            raise LimitError(cause, importer.place(clause.at))
        activity.step("reading", name)
        if name in BUILT_IN:
            source = read_source(BUILT_IN[name], self.store)
        else:
            file = self._file(clause, importer)
            source = self.source(text_in(self.noted.read(file, read_bytes(file)), file, self.warn))
        if source.header.name != name:
            cause = f"the module is named {source.header.name}, but {chain[-1]} imports this file as {name}"
            raise InputError(f"{cause}; give the module its file's name", source.text.place(source.header.at))
        return self.load(source, chain)

    def _find(self, name: str, text: Text) -> str | None:
        if text.file not in self.importers:
            self.importers[text.file] = _importer(text)
        importer = self.importers[text.file]
        return self.noted.found(name, importer, self.search.find(name, importer))

    def _file(self, clause: Import, importer: Text) -> str:
        name = clause.module
        if file := self._find(f"{name}.gf", importer):
            return file
        if compiled := self._find(f"{name}.gfo", importer):
            cause = (
                f"the module {name} is found only compiled, as {compiled}, which is not read: "
                f"{PGF_ADVICE}; or if the module is part of the resource grammar library, {SOURCES_ADVICE}"
            )
        else:
            searched = listed([str(folder) for folder in (*self.search.folders, *self.search.checkouts)])
            cause = f"the module {name} is not found: there is no {name}.gf in {searched}"
            cause += "; name its folder in --path"
            if not self.search.checkouts:
                cause += f", or if it is part of the resource grammar library, {SOURCES_ADVICE}"
        raise InputError(cause, importer.place(clause.at))


def _importer(text: Text) -> Importer:
    names = (name.strip() for line in pragmas(text.content, "path") for name in re.split("[:;]", line))
    return Importer(text.file, tuple(filter(None, names)))


def _refuse_non_source(file: str) -> None:
    suffix = Path(file).suffix.lower()
    if os.path.isdir(file):
        raise InputError("is a folder, where the .gf file of a concrete syntax is needed", Place(file))
    if suffix in (".gfo", ".ngf"):
        advice = f"give the .gf file of a concrete syntax, or {PGF_ADVICE}"
        raise InputError(f"is compiled to a form that is not read: {advice}", Place(file))
    if suffix in (".cf", ".ebnf", ".gfm", ".gfe"):
        raise InputError(f"GF's {suffix} format is not read: give a concrete syntax (.gf)", Place(file))


def _not_concrete(source: Source) -> InputError:
    header = source.header
    cause = f"{header.name} is {header.description}, and a complete concrete syntax is needed"
    if header.kind == "concrete":
        cause += f": give a module that instantiates it, as in `concrete ... = {header.name} with (...)`"
    else:
        neighbours = sorted(Path(source.text.file).parent.glob("*.gf"))
        related = [f.name for f in neighbours if f.name.startswith(header.name) and is_concrete_syntax(f)]
        cause += f", such as {listed(related)}" if related else ": give the file that begins with `concrete`"
    return InputError(cause, source.text.place(header.at))
