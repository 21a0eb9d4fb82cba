"""The ABNF form of the Speech Recognition Grammar Specification 1.0."""

import re

from ...grammars.cfg import Cfg, Nonterminal
from . import sisr
from .expressions import OPTION, PLUS, STAR, factored_rules
from .heading import Heading
from .infix import Notation
from .names import ROOT, refuse, require_token


def write(grammar: Cfg, heading: Heading) -> str:
    operators = {OPTION: "[{}]", STAR: "{}<0->", PLUS: "{}<1->"}
    notation = Notation(_word, _reference, "$NULL", operators, lambda sem: _tag(sisr.result(sem)))
    lines = ["#ABNF 1.0 UTF-8;", f"language {heading.language};", "mode voice;", f"root ${ROOT};"]
    if grammar.has_meanings:
        lines += [f"tag-format <{sisr.TAG_FORMAT}>;", *(_tag(s) + ";" for s in sisr.declarations(grammar))]
    lines.append("")
    for name, alternatives in factored_rules(grammar).items():
        lines.append(f"{'public ' * (name == ROOT)}${name} = {notation.body(alternatives)};")
    return "\n".join(lines) + "\n"


def _tag(script: str) -> str:
    return f"{{!{{ {script} }}!}}"


def _reference(rule: Nonterminal) -> str:
    return f"${rule.name}" if rule.sem is None else f"${rule.name} {_tag(sisr.capture(rule.sem))}"


def _word(word: str) -> str:
    require_token(word, "SRGS")
    if '"' in word:
        raise refuse(
            word, "the ABNF form of SRGS", "it has no way to write a double quote; use --to srgs-xml"
        )
    return word if re.fullmatch("[A-Za-z0-9À-ÖØ-öø-ÿ_.-]+", word) else f'"{word}"'
