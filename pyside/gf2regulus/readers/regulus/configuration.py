"""What a Regulus configuration file (`.cfg`) says about its grammar. It is data, and nothing in it is run."""

import os
from collections.abc import Iterator
from dataclasses import dataclass

from ...support.errors import InputError, Place
from .items import Files
from .paths import Paths
from .syntax import Clause, Source, Term, read_clauses, shown

LIBRARY_DECLARATIONS = "library_declarations.pl"

_ALIAS = "file_search_path"


@dataclass(frozen=True, slots=True)
class Configuration:
    """`grammars` are the grammar's files, in order. `entries` has each key's value, and where it is given."""

    grammars: tuple[str, ...]
    entries: dict[str, tuple[Term, Clause]]

    @property
    def prolog_semantics(self) -> bool:
        return "prolog_semantics" in self.entries and self.entries["prolog_semantics"][0] == "yes"


def read_configuration(file: str, files: Files) -> Configuration:
    """As in the toolkit, the first value of a key or an alias counts. The aliases go into `files.paths`."""
    paths = files.paths
    library = os.path.join(os.path.dirname(file), LIBRARY_DECLARATIONS)
    if os.path.isfile(library):
        _add_library_aliases(files.source(library), paths)
    entries: dict[str, tuple[Term, Clause]] = {}
    for clause in files.clauses(file, ""):
        match clause.term:
            case tuple(("regulus_config", str() as key, value)):
                entries.setdefault(key, (value, clause))
            case tuple(("file_search_path", str() as alias, folder)):
                paths.aliases.setdefault(alias, (folder, clause))
            case tuple(("regulus_config", tuple(), _) | ("default_regulus_encoding", str())):
                pass
            case tuple((":-" | "?-", *_)):
                raise clause.error("a configuration is data, and cannot hold Prolog directives or clauses")
            case other:
                expected = "regulus_config(Key, Value), file_search_path(Alias, Folder) or include(File)"
                raise clause.error(f"expected {expected}, but found {shown(other)}")
    if "regulus_grammar" not in entries:
        raise InputError("names no grammar: it has no regulus_config(regulus_grammar, Files)", Place(file))
    listed, clause = entries["regulus_grammar"]
    names = listed if isinstance(listed, list) else [listed]
    if not names:
        raise clause.error("the list of grammar files is empty")
    return Configuration(
        tuple(paths.find(name, clause, "grammar file", ".regulus") for name in names), entries
    )


def _add_library_aliases(source: Source, paths: Paths) -> None:
    """The file is a Prolog program. Only its plain statements of an alias are looked at."""
    for clause in read_clauses(source, mentioning=_ALIAS):
        for first, fact in _stated(clause.term):
            match fact:
                case tuple(("file_search_path", str() as alias, folder)) if (
                    first or alias not in paths.aliases
                ):
                    paths.aliases[alias] = (folder, clause)


def _stated(term: Term) -> Iterator[tuple[bool, Term]]:
    """The facts that a clause states, and whether each goes before the earlier ones."""
    match term:
        case tuple((":-" | "assert" | "assertz", inner) | (":", "user", inner)):
            yield from _stated(inner)
        case tuple(("asserta", inner)):
            yield from ((True, fact) for _, fact in _stated(inner))
        case tuple((",", *goals)):
            for goal in goals:
                yield from _stated(goal)
        case _:
            yield False, term
