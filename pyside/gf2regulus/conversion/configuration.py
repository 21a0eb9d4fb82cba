"""The files that the toolkit needs beside a grammar: its `.cfg`, and what it takes to specialise it."""

import os
from collections.abc import Iterator, Sequence
from pathlib import Path

from ..engine.terms import atom
from ..grammars.regulus import MAIN, Grammar
from ..support.graphs import grouped
from ..support.listing import listed
from .passes.left_recursion import left_recursive_functions
from .writer import comment


def toolkit_files(grammar: Grammar, file: Path, corpus: Sequence[str] | None) -> list[tuple[Path, str]]:
    """Each file with its text, for the grammar in `file`. `corpus` has sentences in the grammar's words."""
    whole = Path(os.path.abspath(file))
    stem = str(whole.with_suffix(""))
    entries = {
        "regulus_grammar": atom(str(whole)),
        "top_level_cat": atom(grammar.tops[0]),
        "working_file_prefix": atom(stem),
        "nuance_grammar": atom(f"{stem}_nuance"),
        "generation_grammar": atom(f"{stem}_generator.pl"),
        "gemini_grammar": atom(f"{stem}_gemini"),
    }
    others = {}
    if corpus is not None:
        others = {
            "_corpus.pl": "".join(f"sent({atom(sentence)}).\n" for sentence in corpus),
            "_operationality.pl": "".join(_operationality(grammar)),
        }
        entries |= {
            "ebl_corpus": f"[{atom(f'{stem}_corpus.pl')}]",
            "ebl_operationality": f"file({atom(f'{stem}_operationality.pl')})",
            "ebl_nuance_grammar": atom(f"{stem}_specialised_nuance"),
        }
    return [
        (file.with_suffix(".cfg"), "".join(f"regulus_config({k}, {v}).\n" for k, v in entries.items())),
        *((file.with_name(file.stem + ending), text) for ending, text in others.items()),
    ]


def _operationality(grammar: Grammar) -> Iterator[str]:
    """Where the specialiser cuts a corpus sentence's derivation into rules.

    A phrase can only turn up in a new place if several functions take its category, so the others are
    flattened into their mothers.
    """
    start = next(d.category for rule in grammar.rules if rule.head.category == MAIN for d in rule.daughters)
    users = grouped((d.category, rule.function) for rule in grammar.rules for d in rule.daughters)
    phrasal = {rule.head.category for rule in grammar.rules if any(rule.daughters)}
    yield comment("The sentence is a rule of its own. Without this the specialised grammar parses nothing.")
    yield f"change_rule_and_context(_, sentence) :- cat({atom(start)}).\n\n"
    yield comment("So is each phrase that several functions take. Delete lines for a tighter grammar.")
    for name, category in grammar.categories.items():
        if name in phrasal and name != start and not category.helper and len(set(users.get(name, ()))) > 1:
            yield f"change_rule_and_context(_, phrase) :- cat({atom(name)}).\n"
    yield "\n" + comment("Words stay in the lexicon.")
    yield "change_rule_and_context(_, lexical) :- lexical.\n"


def nuance_advice(grammar: Grammar) -> Iterator[str]:
    """A warning if the grammar needs `--nuance`."""
    if (functions := left_recursive_functions(grammar)) is not None:
        where = f" ({listed(functions)})" if functions else ""
        yield f"Nuance and the toolkit's DCG parser cannot take left recursion{where}: use --nuance for them"
