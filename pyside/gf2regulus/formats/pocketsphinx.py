"""The part of JSGF that PocketSphinx reads rightly, and its pronunciation dictionaries.

The passes have left only right recursion. There is one public rule, no `<VOID>` and no quoted word.
"""

import re
from collections.abc import Iterable

from .. import graphs
from ..cfg.grammar import Cfg, Nonterminal
from ..errors import LimitError
from . import jsgf
from .expressions import Rules, factored_rules, leaves, references
from .heading import Heading
from .names import ROOT, refuse, require_token

MAX_UNFOLDED_WORDS = 2_000_000


def write(grammar: Cfg, heading: Heading) -> str:
    rules = factored_rules(grammar)
    if _unfolded_words(rules) > MAX_UNFOLDED_WORDS:
        raise LimitError(
            f"PocketSphinx copies a rule at each use, and would unfold this grammar to more than "
            f"{MAX_UNFOLDED_WORDS} words; choose a smaller start category, or ignore some features"
        )
    return jsgf.write_rules(rules, heading, _word)


def _word(word: str) -> str:
    require_token(word, "PocketSphinx")
    if special := jsgf.SPECIAL.search(word):
        raise refuse(
            word, "PocketSphinx", f"{special[0]} needs quotes, which it takes for a part of the word"
        )
    return word


def _unfolded_words(rules: Rules) -> int:
    """How many word transitions PocketSphinx makes. Counting stops soon after the limit."""
    graph = references(rules)
    own = {name: sum(type(leaf) is not Nonterminal for leaf in leaves(rule)) for name, rule in rules.items()}
    sizes: dict[str, int] = {}
    for group in graphs.components(graph):
        members = set(group)
        inner = {name: [n for n in graph[name] if n in members] for name in group}
        weight = {
            name: 1 + own[name] + sum(sizes[n] for n in graph[name] if n not in members) for name in group
        }
        for entry in group:
            sizes[entry] = 0
            paths = [(entry, frozenset([entry]))]
            while paths:
                end, inside = paths.pop()
                sizes[entry] += weight[end]
                if sizes[entry] > MAX_UNFOLDED_WORDS:
                    return sizes[entry]
                paths += [(name, inside | {name}) for name in inner[end] if name not in inside]
    return sizes[ROOT]


def missing_words(grammar: Cfg, dictionary: Iterable[str]) -> list[str]:
    """The grammar's words that begin no line of the dictionary. `word(2)` is a second way to say `word`."""
    known = {re.sub(r"(?<=.)\(\d+\)$", "", line.split(" ", 1)[0]) for line in dictionary}
    return sorted(word for word in grammar.words() if word not in known)
