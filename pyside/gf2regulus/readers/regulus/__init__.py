"""Reading Regulus files, as data.

text --syntax--> clauses --items--> items by kind --macros, declarations, rules--> Grammar

A `.cfg` goes through `configuration` first, which gives the list of files.
"""

from pathlib import Path

from ...grammars.regulus import Grammar
from ...support.errors import InputError, Place
from ...support.files import Warn
from .configuration import Configuration, read_configuration
from .declarations import Declarations, read_declarations, undeclared
from .items import RULE, Files, Items, read_items
from .macros import Macros
from .paths import Paths
from .rules import read_rules
from .syntax import shown

__all__ = ["read_grammar"]


def read_grammar(file: str, warn: Warn, start: str | None = None) -> tuple[Grammar, tuple[str, ...]]:
    """The grammar in a file or a `.cfg`, and the files read. `start` replaces the top-level categories."""
    files = Files(Paths(file, warn), warn)
    is_configuration = Path(file).suffix.lower() == ".cfg"
    configuration = read_configuration(file, files) if is_configuration else Configuration((file,), {})
    items = read_items(configuration.grammars, files)
    if not any(items.values()):
        raise InputError("holds no rules or declarations", Place(file))
    said: set[str] = set()

    def warn_once(warning: str) -> None:
        if warning not in said:
            said.add(warning)
            warn(warning)

    macros = Macros(items)
    declared = read_declarations(items, macros, warn_once)
    rules = read_rules(items[RULE], macros, declared, warn_once, configuration.prolog_semantics)
    tops = _tops(declared, start, file) if start else _configured_tops(declared, configuration, file, warn)
    _warn_of_outside_words(items, warn)
    _warn_of_post_processing(configuration, warn)
    features = {name: space.space for name, space in declared.features.items()}
    return Grammar(Path(file).stem, features, declared.categories, tops, rules), tuple(files.read.values())


def _configured_tops(
    declared: Declarations, configuration: Configuration, file: str, warn: Warn
) -> tuple[str, ...]:
    """As in the toolkit, `top_level_cat` counts only where the grammar leaves a choice."""
    if "top_level_cat" in configuration.entries:
        name, clause = configuration.entries["top_level_cat"]
        if len(declared.tops) != 1:
            if not isinstance(name, str) or name not in declared.categories:
                raise clause.error(undeclared("category", name, declared.categories), name)
            return (name,)
        if name not in declared.tops:
            warn(f"{clause.place(name)}: the only top-level category is {declared.tops[0]}, so that is used")
    if not declared.tops:
        raise InputError("declares no top_level_category; add one, or give a start category", Place(file))
    return declared.tops


def _tops(declared: Declarations, start: str, file: str) -> tuple[str, ...]:
    for name in (start, f".{start}"):
        if name in declared.categories:
            return (name,)
    raise InputError(undeclared("start category", start, declared.categories), Place(file))


def _warn_of_post_processing(configuration: Configuration, warn: Warn) -> None:
    if entry := configuration.entries.get("lf_postproc_pred"):
        predicate, clause = entry
        if predicate != "no_post_proc_pred":
            warn(f"{clause.place()}: {shown(predicate)} is not run, so a sem is as the rules build it")


def _warn_of_outside_words(items: Items, warn: Warn) -> None:
    for clause in items["external_grammar"]:
        warn(f"{clause.place()}: {shown(clause.term, 1)} is Nuance's to expand; here its name stays a word")
    for clause in items["dynamic_lexicon"][:1]:
        warn(
            f"{clause.place()}: a dynamic lexicon gets its words at run time, so they are not in this grammar"
        )
