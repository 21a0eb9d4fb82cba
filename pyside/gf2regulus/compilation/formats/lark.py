"""Lark's grammar language, for its Earley parser and for llguidance.

Lark multiplies groups and options out, so the rules are written plainly. A long list of words is a terminal,
as llguidance allows few alternatives at one place.
"""

from ...grammars.cfg import Cfg, Nonterminal
from . import llguidance
from .expressions import Rules, plain_rules
from .heading import Heading
from .infix import Notation
from .literals import OPEN, for_greedy_lexers, literal, words_among
from .names import ROOT

_LONGEST_LIST = 100


def write(grammar: Cfg, heading: Heading) -> str:
    return written(grammar)[0]


def written(grammar: Cfg) -> tuple[str, list[str]]:
    """The text, and a warning if llguidance cannot take it."""
    notation = Notation(_word, lambda rule: _name(rule.name), "", {})
    rules = plain_rules(for_greedy_lexers(grammar))
    terminals: Rules = {}
    for name, rule in rules.items():
        if len(words := dict.fromkeys((word,) for word in words_among(rule))) > _LONGEST_LIST:
            terminals[name.upper()] = tuple(words)
            rules[name] = ((Nonterminal(name.upper()),), *(items for items in rule if items not in words))
    rules |= terminals
    text = "".join(f"{_name(name)}: {notation.body(rule)}\n" for name, rule in rules.items())
    return text, llguidance.excess(rules, terminals)


def _word(word: str) -> str:
    return f"/{''.join(OPEN[word][1:])}/" if word in OPEN else literal(word)


def _name(name: str) -> str:
    return "start" if name == ROOT else name
