"""The text that NLTK's `CFG.fromstring` reads, or with weights its `PCFG.fromstring`."""

from ...grammars.cfg import Cfg, Nonterminal
from .expressions import Item, plain_rules, without_weight
from .heading import Heading
from .names import ROOT, refuse


def write(grammar: Cfg, heading: Heading) -> str:
    lines = [f"%start {ROOT}"]
    for name, alternatives in plain_rules(grammar).items():
        for weight, items in map(without_weight, alternatives):
            lines.append(" ".join([name, "->", *map(_symbol, items), *[f"[{weight}]"] * bool(weight)]))
    return "\n".join(lines) + "\n"


def _symbol(item: Item) -> str:
    if isinstance(item, Nonterminal):
        return item.name
    word = str(item)
    if "\n" in word or ('"' in word and "'" in word):
        raise refuse(
            word, "NLTK", "it has no escapes for a line break, or for a word with both kinds of quote"
        )
    return f"'{word}'" if '"' in word else f'"{word}"'
