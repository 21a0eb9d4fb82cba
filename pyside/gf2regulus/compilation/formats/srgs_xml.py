"""The XML form of the Speech Recognition Grammar Specification 1.0."""

from collections.abc import Sequence
from html import escape

from ...grammars.cfg import Cfg, Nonterminal
from . import sisr
from .expressions import CHOICE, OPTION, PLUS, STAR, Item, Items, Tag, Weight, factored_rules, without_weight
from .heading import Heading
from .names import ROOT, require_token

_REPEATS = {OPTION: "0-1", STAR: "0-", PLUS: "1-"}


def write(grammar: Cfg, heading: Heading) -> str:
    tag_format = f' tag-format="{sisr.TAG_FORMAT}"' if grammar.has_meanings else ""
    lines = [
        '<?xml version="1.0" encoding="UTF-8"?>',
        '<grammar xmlns="http://www.w3.org/2001/06/grammar" version="1.0" mode="voice"',
        f'         xml:lang="{heading.language}" root="{ROOT}"{tag_format}>',
        *map(_tag, sisr.declarations(grammar)),
    ]
    for name, alternatives in factored_rules(grammar).items():
        scope = ' scope="public"' if name == ROOT else ""
        lines += [f'<rule id="{name}"{scope}>', "  " + _choice(alternatives, "\n  "), "</rule>"]
    return "\n".join([*lines, "</grammar>"]) + "\n"


def _choice(alternatives: Sequence[Items], space: str = "") -> str:
    if len(alternatives) == 1:
        return _sequence(without_weight(alternatives[0])[1])
    inner = ""
    for weight, items in map(without_weight, alternatives):
        attribute = f' weight="{weight}"' if weight else ""
        inner += f"{space and space + '  '}<item{attribute}>{_sequence(items)}</item>"
    return f"<one-of>{inner}{space}</one-of>"


def _sequence(items: Items) -> str:
    texts = [_item(item) for item in items]
    return " ".join(texts if items and type(items[0]) is not Tag else ['<ruleref special="NULL"/>', *texts])


def _item(item: Item) -> str:
    assert not isinstance(item, Weight)
    match item:
        case str():
            require_token(item, "SRGS")
            text = escape(item, quote=False)
            return f"<token>{text}</token>" if '"' in item else text
        case Nonterminal(name, sem):
            return f'<ruleref uri="#{name}"/>' + ("" if sem is None else _tag(sisr.capture(sem)))
        case Tag(sem):
            return _tag(sisr.result(sem))
    inner = _choice(item.alternatives)
    return inner if item.operator == CHOICE else f'<item repeat="{_REPEATS[item.operator]}">{inner}</item>'


def _tag(script: str) -> str:
    return f"<tag>{escape(script, quote=False)}</tag>"
