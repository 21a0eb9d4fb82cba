"""The text of a `.mg` file as lark trees, one for each statement."""

from __future__ import annotations

from functools import cache
from typing import TypeAlias

from lark import Lark, Token, Tree, UnexpectedCharacters, UnexpectedToken

from ...support.errors import InputError, LimitError, Place

MAX_CHARACTERS = 2_000_000
MAX_NESTING = 40

Syntax: TypeAlias = Tree[Token]

_GRAMMAR = r"""
file: (_statement ";")*
_statement: attribute | category | start | basic | rule | transformation | subgrammar | surface | word

attribute: "attribute" NAME "=" values
category: "category" names ["{" names "}"]
start: "start" names
basic: "basic" names "=" node
rule: "rule" NAME ["means" NAME] "=" cases
transformation: "transformation" NAME "=" cases
subgrammar: "subgrammar" NAME "head" names "export" names "control" choice
surface: "surface" label "=" daughters ("|" daughters)*
word: "word" STRING "=" node
names: NAME ("," NAME)*
values: NAME ("|" NAME)*

cases: case ("|" case)*
case: _pattern ("," _pattern)* "<=>" _pattern
_pattern: node | variable | stem
node: label ("[" (_pattern | run)* "]")?
variable: VARIABLE [":" label]
run: VARIABLE "..."
stem: STRING
label: NAME ("{" setting ("," setting)* "}")?
setting: NAME "=" (values | VARIABLE)

daughters: daughter+
daughter: label [STAR | OPTION]

choice: sequence ("|" sequence)*
sequence: item+
item: (NAME | "(" choice ")") [STAR | PLUS | OPTION]

NAME: /[^\W\d]\w*/
VARIABLE: /\$\w+/
STRING: /"(?:[^"\\\n]|\\["\\])*"/
STAR: "*"
PLUS: "+"
OPTION: "?"
%ignore /\s+|#[^\n]*/
"""
_DESCRIPTIONS = {
    "NAME": "a name",
    "VARIABLE": "a variable",
    "STRING": "a string",
    "$END": "the end of the file",
}


@cache
def _parser() -> Lark:
    return Lark(_GRAMMAR, start="file", parser="lalr")


def statements(text: str, file: str) -> list[Syntax]:
    """The statements in the order of the file. None is nested deeper than `MAX_NESTING`."""
    if len(text) > MAX_CHARACTERS:
        raise LimitError(f"is longer than the limit of {MAX_CHARACTERS:,} characters", Place(file))
    parser = _parser().parse_interactive(text)
    depth, token = 0, None
    try:
        for token in parser.iter_parse():
            depth += (token in ("(", "[")) - (token in (")", "]"))
            if depth > MAX_NESTING:
                cause = f"brackets are nested deeper than the limit of {MAX_NESTING}"
                raise LimitError(cause, Place(file, token.line, token.column))
        return list(parser.feed_eof(token).children)  # type: ignore[no-untyped-call]
    except UnexpectedCharacters as error:
        cause = f"unexpected character {error.char!r}"
        if error.char == '"':
            cause = 'a string must end on its line, and has no escapes but \\" and \\\\'
        raise InputError(cause, Place(file, error.line, error.column)) from None
    except UnexpectedToken as error:
        found = _described("$END") if error.token.type == "$END" else f"'{error.token}'"
        expected = " or ".join(sorted(map(_described, parser.accepts())))  # type: ignore[no-untyped-call]
        raise InputError(
            f"expected {expected}, but found {found}", Place(file, error.line, error.column)
        ) from None


def _described(terminal: str) -> str:
    return _DESCRIPTIONS.get(terminal) or f"'{_parser().get_terminal(terminal).pattern.value}'"
