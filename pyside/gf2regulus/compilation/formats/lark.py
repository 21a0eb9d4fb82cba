"""Lark's grammar language, for its Earley parser and for llguidance.

Lark multiplies groups and options out, so the rules are written plainly.
"""

from ...grammars.cfg import Cfg
from .expressions import plain_rules
from .heading import Heading
from .infix import Notation
from .literals import for_greedy_lexers, literal
from .names import ROOT


def write(grammar: Cfg, heading: Heading) -> str:
    notation = Notation(literal, lambda rule: _name(rule.name), "", {})
    rules = plain_rules(for_greedy_lexers(grammar))
    return "".join(f"{_name(name)}: {notation.body(rule)}\n" for name, rule in rules.items())


def _name(name: str) -> str:
    return "start" if name == ROOT else name
