"""The productions as JSON, one a line."""

import json

from ...grammars.cfg import Cfg, Nonterminal
from .expressions import plain_rules, without_weight
from .heading import Heading
from .names import ROOT


def write(grammar: Cfg, heading: Heading) -> str:
    rules = (
        {"lhs": name, "rhs": [{"category": x.name} if type(x) is Nonterminal else {"word": x} for x in items]}
        | ({"weight": weight.probability} if weight else {})
        for name, alternatives in plain_rules(grammar).items()
        for weight, items in map(without_weight, alternatives)
    )
    lines = ",\n".join(json.dumps(rule, ensure_ascii=False) for rule in rules)
    return f'{{"start": "{ROOT}", "rules": [\n{lines}\n]}}\n'
