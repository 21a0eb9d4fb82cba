"""The tokens of GF source."""

import re
import sys
from collections.abc import Iterator

# A kind, a value and an offset. A keyword or a symbol is its own kind.
Token = tuple[str, str | int | float, int]

END, FAULT = "$END", "$FAULT"
MAX_DIGITS = 100

KEYWORDS = (
    *("abstract", "case", "cat", "concrete", "data", "def", "flags", "fun", "in", "incomplete", "instance"),
    *("interface", "let", "lin", "lincat", "lindef", "linref", "of", "open", "oper", "param", "pattern"),
    *("pre", "printname", "resource", "strs", "table", "variants", "where", "with"),
)
_RESERVED = {word: word for word in (*KEYWORDS, "_")} | dict.fromkeys(
    ("Type", "PType", "Str", "Strs", "Tok"), "SORT"
)

# As in GF, a block comment is the longest match, in which dashes pair up: `--}` need not end it.
_BLOCK_COMMENT = r"|\{-[^-]*(?:-[^}][^-]*)*--?\}"
_TOKEN = r"""\s*(?:(?:--.*BLOCK_COMMENT)\s*)*
    (?:([^\W\d][\w']*|%)
      |(\*\*?|\+\+?|\\\\?|=>?|->|-(?![0-9])|\{(?!-)|[;}()~:,\[\].|?<>@\#!$/])
      |"([^"\\\n]*(?:\\["\\'nt0-9][^"\\\n]*)*)"
      |(-?[0-9]+(?:\.[0-9]+(?:e-?[0-9]+)?)?)
      |'((?:[^'\\\n]|\\['\\])+)'
      |(.|\Z))"""
_WORD, _SYMBOL, _STRING, _NUMBER, _QUOTED = range(1, 6)
_ESCAPE = re.compile(r"\\([0-9]+|.)")


def tokens(text: str, start: int = 0, block_comment: str = _BLOCK_COMMENT) -> Iterator[Token]:
    """The tokens of `text`. The last is `END`, or a `FAULT` whose value is the cause."""
    reserved = _RESERVED.get
    for match in re.compile(_TOKEN.replace("BLOCK_COMMENT", block_comment), re.VERBOSE).finditer(text, start):
        group = match.lastindex or 0
        value, at = match[group], match.start(group)
        if group == _WORD:
            yield reserved(value, "NAME"), value, at
        elif group == _SYMBOL:
            yield value, value, at
        elif group in (_STRING, _QUOTED):
            try:
                value = _ESCAPE.sub(_unescaped, value) if "\\" in value else value
            except ValueError:
                yield FAULT, "a numeric escape in this string is no character", at - 1
                return
            yield "STRING" if group == _STRING else "NAME", value, at - 1
        elif group == _NUMBER and len(value) <= MAX_DIGITS:
            yield ("FLOAT", float(value), at) if "." in value else ("INTEGER", int(value), at)
        elif value == "{":
            yield value, value, at
            if block_comment:
                # No comment ends from here on, and looking again at every `{-` would take quadratic time.
                yield from tokens(text, at + 1, "")
                return
        else:
            yield (FAULT, _fault(text, at), at) if value else (END, "", at)
            return


def _unescaped(escape: re.Match[str]) -> str:
    if not escape[1].isdigit():
        return {"n": "\n", "t": "\t"}.get(escape[1], escape[1])
    code = int(escape[1])
    if code > sys.maxunicode or 0xD800 <= code <= 0xDFFF:
        raise ValueError(code)
    return chr(code)


def _fault(text: str, at: int) -> str:
    character = text[at]
    if character == '"':
        if re.compile(r'"(?:[^"\\\n]|\\.)*"').match(text, at):
            return r"this string has an unknown escape; GF has \" \\ \' \n \t and a decimal number"
        return "this string is not closed on its line"
    if character == "'":
        return "this quoted name is empty or not closed on its line"
    if character in "-0123456789":
        return f"this number is longer than {MAX_DIGITS} digits"
    shown = f"'{character}' " if character.isprintable() else ""
    return f"the character {shown}(U+{ord(character):04X}) may stand only in a string or a comment"
