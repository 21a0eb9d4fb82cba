"""The items of a grammar and of the files that it includes, without their labels and sorted by kind."""

import os
from collections import defaultdict
from collections.abc import Iterable, Iterator

from ...support import activity
from ...support.errors import LimitError
from ...support.files import MAX_FILE_BYTES, Warn, read_text
from .paths import Paths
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


class Files:
    """The files of one grammar. Each is read once, however often it is included."""

    def __init__(self, paths: Paths, warn: Warn) -> None:
        self.paths = paths
        self.read: dict[str, str] = {}
        self._warn = warn
        self._characters = 0

    def source(self, file: str) -> Source:
        activity.step("reading", os.path.basename(file))
        source = Source(file, read_text(file, self._warn))
        self.read[os.path.realpath(file)] = file
        self._characters += len(source.text)
        if self._characters > MAX_CHARACTERS:
            cause = f"the included files pass the limit of {MAX_CHARACTERS >> 20} MB in all"
            raise LimitError(cause, source.place(0))
        return source

    def clauses(self, file: str, suffix: str, depth: int = 0) -> Iterator[Clause]:
        """Those of the file, with each `include` carried out. `suffix` is added to an included name."""
        if os.path.realpath(file) in self.read:
            return
        for number, clause in enumerate(read_clauses(self.source(file))):
            if number % 1000 == 0:
                activity.check()
            term = clause.term
            if type(term) is not tuple or term[0] != "include" or len(term) != 2:
                yield clause
            elif depth == MAX_INCLUDE_DEPTH:
                cause = f"includes are nested deeper than the limit of {MAX_INCLUDE_DEPTH}"
                raise LimitError(cause, clause.place())
            else:
                included = self.paths.find(term[1], clause, "included file", suffix)
                yield from self.clauses(included, suffix, depth + 1)


def read_items(grammars: Iterable[str], files: Files) -> Items:
    """The items of these files that no `ignore_item` names."""
    labelled = [_labelled(clause) for file in grammars for clause in files.clauses(file, ".regulus")]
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
    return items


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
