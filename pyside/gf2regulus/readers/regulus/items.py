"""The items of a grammar and of the files that it includes, without their labels and sorted by kind."""

import os
import re
from collections import defaultdict
from collections.abc import Iterator

from ...support import activity
from ...support.errors import LimitError
from ...support.files import MAX_FILE_BYTES, Warn, read_text
from .syntax import Clause, Source, Term, read_clauses, shown

MAX_INCLUDE_DEPTH = 64
MAX_CHARACTERS = 2 * MAX_FILE_BYTES

RULE = "-->"
_ARITIES = {
    RULE: 2,
    "@": 1,
    "category": 2,
    "default_macro": 2,
    "dynamic_lexicon": 1,
    "external_grammar": 2,
    "feature": 2,
    "feature_instantiation_schedule": 1,
    "feature_value_space": 2,
    "feature_value_space_substitution": 3,
    "ignore_feature": 1,
    "ignore_item": 1,
    "ignore_specialises": 3,
    "lexical_feature_default": 2,
    "macro": 2,
    "specialises": 3,
    "top_level_category": 1,
}

Items = defaultdict[str, list[Clause]]
"""Clauses by their functor, in the order of reading. A macro call counts as a `RULE`."""


def read_items(file: str, warn: Warn) -> tuple[Items, tuple[str, ...]]:
    """The items that no `ignore_item` names, and the files read."""
    files = _Files(warn)
    labelled = [_labelled(clause) for clause in files.clauses(file, 0)]
    ignored = set()
    for _, kind, clause in labelled:
        match kind, clause.term:
            case "ignore_item", (_, str() as label):
                ignored.add(label)
            case "ignore_item", _:
                raise clause.error("ignore_item takes the label of an item, which is an atom")
    items: Items = defaultdict(list)
    for name, kind, clause in labelled:
        if not (isinstance(name, str) and name in ignored):
            items[kind].append(clause)
    return items, tuple(files.read.values())


def _labelled(clause: Clause) -> tuple[Term | None, str, Clause]:
    term, label = clause.term, None
    if type(term) is tuple and len(term) == 3 and term[0] in ("labelled_item", "frequency_labelled_item"):
        _, label, term = term
        clause = clause._replace(term=term)
    if type(term) is not tuple or term[0] not in _ARITIES:
        if type(term) is tuple and term[0] in (":-", "?-"):
            raise clause.error("a Regulus grammar is data, and cannot hold Prolog directives or clauses")
        raise clause.error(f"{shown(term)} is neither a rule nor a declaration of Regulus")
    if len(term) - 1 != _ARITIES[term[0]]:
        raise clause.error(f"{term[0]} takes {_ARITIES[term[0]]} argument(s), but has {len(term) - 1}")
    return label, RULE if term[0] == "@" else term[0], clause


class _Files:
    """Each file is read once, however often it is included."""

    def __init__(self, warn: Warn) -> None:
        self.warn = warn
        self.read: dict[str, str] = {}
        self.characters = 0

    def clauses(self, file: str, depth: int) -> Iterator[Clause]:
        activity.step("reading", os.path.basename(file))
        source = Source(file, read_text(file, self.warn))
        self.read[os.path.realpath(file)] = file
        self.characters += len(source.text)
        if self.characters > MAX_CHARACTERS:
            cause = f"the included files pass the limit of {MAX_CHARACTERS >> 20} MB in all"
            raise LimitError(cause, source.place(0))
        for number, clause in enumerate(read_clauses(source)):
            if number % 1000 == 0:
                activity.check()
            term = clause.term
            if type(term) is not tuple or term[0] != "include" or len(term) != 2:
                yield clause
            elif os.path.realpath(included := _included_file(term[1], clause)) not in self.read:
                if depth == MAX_INCLUDE_DEPTH:
                    cause = f"includes are nested deeper than the limit of {MAX_INCLUDE_DEPTH}"
                    raise LimitError(cause, clause.place())
                yield from self.clauses(included, depth + 1)


def _included_file(name: Term, clause: Clause) -> str:
    if not isinstance(name, str):
        raise clause.error(f"include takes a file's name or its path in quotes, and not {shown(name)}")
    name = path = name if name.endswith(".regulus") else name + ".regulus"
    if variable := re.match(r"\$(\w+)(?=/)", name):
        if variable[1] not in os.environ:
            raise clause.error(f"including {name} needs the environment variable {variable[1]}")
        path = os.environ[variable[1]] + name[variable.end() :]
    file = os.path.join(os.path.dirname(clause.source.file), path)
    if not os.path.isfile(file):
        raise clause.error(f"the included file {name} is not found")
    return file
