"""Reading Regulus files, as data.

text --syntax--> clauses --items--> items by kind --macros, declarations, rules--> Grammar
"""

from pathlib import Path

from ...grammars.regulus import Grammar
from ...support.errors import InputError, Place
from ...support.files import Warn
from .declarations import Declarations, read_declarations, undeclared
from .items import RULE, Items, read_items
from .macros import Macros
from .rules import read_rules
from .syntax import shown

__all__ = ["read_grammar"]


def read_grammar(file: str, warn: Warn, start: str | None = None) -> tuple[Grammar, tuple[str, ...]]:
    """The grammar in a file, and the files read. `start` replaces the top-level categories."""
    items, files = read_items(file, warn)
    if not any(items.values()):
        raise InputError("holds no rules or declarations", Place(file))
    said: set[str] = set()

    def warn_once(warning: str) -> None:
        if warning not in said:
            said.add(warning)
            warn(warning)

    macros = Macros(items)
    declared = read_declarations(items, macros, warn_once)
    rules = read_rules(items[RULE], macros, declared, warn_once)
    tops = _tops(declared, start, file)
    _warn_of_outside_words(items, warn)
    features = {name: space.space for name, space in declared.features.items()}
    return Grammar(Path(file).stem, features, declared.categories, tops, rules), files


def _tops(declared: Declarations, start: str | None, file: str) -> tuple[str, ...]:
    if start is None:
        if not declared.tops:
            raise InputError("declares no top_level_category; add one, or give a start category", Place(file))
        return declared.tops
    for name in (start, f".{start}"):
        if name in declared.categories:
            return (name,)
    raise InputError(undeclared("start category", start, declared.categories), Place(file))


def _warn_of_outside_words(items: Items, warn: Warn) -> None:
    for clause in items["external_grammar"]:
        warn(f"{clause.place()}: {shown(clause.term, 1)} is Nuance's to expand; here its name stays a word")
    for clause in items["dynamic_lexicon"][:1]:
        warn(
            f"{clause.place()}: a dynamic lexicon gets its words at run time, so they are not in this grammar"
        )
