"""Say what is wrong with a token that the grammar does not allow, in a GF user's terms."""

from ....support.errors import InputError
from ..syntax import Text
from .tokens import END, FAULT, KEYWORDS, Token, tokens

_CLOSERS = {"(": ")", "[": "]", "{": "}", "<": ">"}
_DESCRIPTIONS = {"NAME": "a name", "STRING": "a string", "INTEGER": "a number", "FLOAT": "a number"}
_PUNCTUATION = (";", ",", "=", ":", "=>", "/", "in", "of", ")", "]", "}", ">")


def syntax_error(text: Text, token: Token, expected: list[str]) -> InputError:
    """The error for `token`, where only the `expected` kinds could stand."""
    kind, value, at = token
    if kind == FAULT:
        return InputError(f"syntax error: {value}", text.place(at))
    before, brackets = _before(text, at)
    if kind == END and not before:
        return InputError("holds no GF module: it is empty, or all comment", text.place(at))
    for start in (at, at - 1):
        if text.content.startswith("{-", start) and "-}" not in text.content[start:]:
            return InputError("syntax error: this comment is not closed by -}", text.place(start))
    cause = f"syntax error: unexpected {_found(token)}; expected {_wanted(expected)}"
    if hint := _hint(text, token, expected, before, brackets):
        cause += f" ({hint})"
    return InputError(cause, text.place(at))


def _before(text: Text, stop: int) -> tuple[Token | None, list[Token]]:
    """The token before `stop`, and the brackets that are open there."""
    last = None
    brackets: list[Token] = []
    for token in tokens(text.content):
        if token[2] >= stop:
            break
        last = token
        if token[0] in _CLOSERS:
            brackets.append(token)
        elif token[0] in _CLOSERS.values():
            brackets.pop()
    return last, brackets


def _found(token: Token) -> str:
    kind, value, _ = token
    if kind == END:
        return "end of the file"
    shown = str(value) if len(str(value)) <= 40 else str(value)[:40] + "..."
    return f'string "{shown}"' if kind == "STRING" else f"'{shown}'"


def _wanted(expected: list[str]) -> str:
    """Whole families of tokens are named by what they begin, and operators are left out."""
    if "incomplete" in expected:
        return "a module: 'abstract', 'concrete', 'resource', 'interface' or 'instance'"
    if "oper" in expected:
        return (
            "a definition, a keyword such as 'lin', or '}'"
            if "NAME" in expected
            else ("a keyword such as 'fun' or 'lin', or '}'")
        )
    if END in expected:
        return "nothing more after the module"
    marks = [f"'{mark}'" for mark in _PUNCTUATION if mark in expected]
    if "variants" in expected:
        choices = ["an expression", *(mark for mark in marks if mark != "'in'")]
    elif marks and (len(expected) > 6):
        choices = marks
    elif "STRING" in expected and "_" in expected:
        choices = ["a pattern"]
    elif "SORT" in expected:
        choices = ["an expression"]
    else:
        choices = list(dict.fromkeys(_DESCRIPTIONS.get(kind, f"'{kind}'") for kind in expected))
    return " or ".join(filter(None, [", ".join(choices[:-1]), *choices[-1:]]))


def _hint(text: Text, token: Token, expected: list[str], before: Token | None, brackets: list[Token]) -> str:
    kind, value, at = token
    if before and before[0] == ";" and kind == "}" and brackets:
        return "no ';' may follow the last row"
    if brackets and kind in (END, ";", *_CLOSERS.values()):
        opener, _, start = brackets[-1]
        if _CLOSERS[opener] in expected and kind != _CLOSERS[opener]:
            return f"the '{opener}' on line {text.place(start).line} is not closed"
    if ";" in expected and brackets and kind in ("=", ":", "=>", "}", *KEYWORDS):
        return "is a ';' missing after the last definition or row?"
    if "NAME" in expected and "oper" not in expected and (kind in KEYWORDS or kind == "SORT"):
        return f"{value} is a reserved word; as a name it is written in single quotes"
    return ""
