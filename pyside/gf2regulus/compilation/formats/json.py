"""The productions as JSON, one a line."""

import json

from ...grammars.cfg import Cfg, Nonterminal
from .expressions import plain_rules
from .heading import Heading
from .names import ROOT


def write(grammar: Cfg, heading: Heading) -> str:
    rules = (
        {"lhs": name, "rhs": [{"category": x.name} if type(x) is Nonterminal else {"word": x} for x in items]}
        for name, alternatives in plain_rules(grammar).items()
        for items in alternatives
    )
    lines = ",\n".join(json.dumps(rule, ensure_ascii=False) for rule in rules)
    return f'{{"start": "{ROOT}", "rules": [\n{lines}\n]}}\n'
