"""Prolog text as terms, with the operators of Regulus.

An atom is a `str`, a list is a `list`, and `("f", a, b)` is the compound `f(a, b)`. A run of one operator in
`CHAINS` is one flat compound, so that a long body or a long union is not a deep term.
"""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice
from math import isfinite
from typing import Any, NamedTuple

from ...support.errors import Error, InputError, LimitError, Place

MAX_NESTING = 250
MAX_DIGITS = 1000
MAX_CLAUSE_CHARACTERS = 4_000_000

PARTIAL = "[|]"  # (PARTIAL, elements, tail) is [elements...|tail]
CHAINS = frozenset((",", ";", "\\/", "/\\"))


@dataclass(eq=False, slots=True)
class Variable:
    """Only macro expansion gives a variable a `value`, and it takes it back."""

    name: str
    value: "Term | None" = None


Term = str | int | float | Variable | list[Any] | tuple[Any, ...]

_LETTER = r"[^\s\x00-/:-@\[-^`{-\x7f]"
_SYMBOL = r"[-+*/\\^<>=~:.?@#&$]"
_ESCAPE = r"\\(?:x[0-9a-fA-F]+\\|[0-7]+\\|[\s\S])"
_QUOTED = rf"""'(?:[^'\\\n]++|''|{_ESCAPE})*+'|"(?:[^"\\\n]++|""|{_ESCAPE})*+\""""
_CODE = rf"0'(?:''|{_ESCAPE}|[^'\n])"
_COMMENT = r"%[^\n]*+|/\*[\s\S]*?\*/"
_LAYOUT = re.compile(rf"(?:\s++|{_COMMENT})*+")
_TOKEN = re.compile(
    rf"{_LAYOUT.pattern}([,\[\]()]|{_CODE}|[0-9]++\.[0-9]++(?:[eE][-+]?[0-9]++)?"
    rf"|(?:{_LETTER}++|{_SYMBOL}++|{_QUOTED})\(?|\S|\Z)"
)
# All up to a full stop, or up to a quote or comment that never ends.
_CLAUSE = re.compile(
    rf"""(?:[^'"%/.0]++|{_QUOTED}|%[^\n]*+|(?<!{_SYMBOL})/\*[\s\S]*?\*/|(?<!{_LETTER}){_CODE}|0"""
    rf"|/(?!\*)|(?<={_SYMBOL})(?<!\*/)[/.]|\.(?![\s%]|\Z))*+"
)
_NAME = re.compile(rf"{_LETTER}+|{_SYMBOL}+|[;!]")
_ESCAPED = dict(zip("abfnrtvesd\\'\"`\n", [*"\a\b\f\n\r\t\v\x1b \x7f\\'\"`", ""]))

# For an infix operator: its priority, and the highest of its left and its right operand.
_INFIX = {
    name: (priority, priority - (kind[0] == "x"), priority - (kind[2] == "x"))
    for priority, kind, names in (
        (1200, "xfx", "--> :-"),
        (1100, "xfy", "; |"),
        (1050, "xfy", "->"),
        (1000, "xfy", ","),
        (900, "xfx", "::"),
        (700, "xfx", "= =@ \\= == \\== < > =< >= is"),
        (550, "xfy", ":"),
        (500, "yfx", "+ - /\\ \\/"),
        (400, "yfx", "* / // mod rem"),
        (200, "xfy", "^"),
    )
    for name in names.split()
}
_PREFIX = {":-": 1199, "?-": 1199, "\\+": 900, "?": 620, "@": 600, "\\": 200, "-": 200, "+": 200}
_ENDS_ARGUMENT = frozenset(",])|")
_ENDS_OPERAND = _ENDS_ARGUMENT | {"", "}", ";", "=", "-->"}


class Source(NamedTuple):
    file: str
    text: str

    def place(self, offset: int) -> Place:
        line = self.text.count("\n", 0, offset) + 1
        return Place(self.file, line, offset - self.text.rfind("\n", 0, offset))


class Clause(NamedTuple):
    """A term, and where it is written."""

    term: Term
    source: Source
    start: int
    end: int

    def place(self, *culprits: object) -> Place:
        """Where the clause begins, or where the `culprits` (atoms, numbers, variables) come in turn."""
        offset = self.start
        for culprit in culprits:
            name = culprit.name if isinstance(culprit, Variable) else str(culprit)
            tokens = _TOKEN.finditer(self.source.text, offset, self.end)
            offset = next((t.start(1) for t in tokens if t[1].removesuffix("(").strip("'") == name), offset)
        return self.source.place(offset)

    def error(self, cause: str, *culprits: object) -> InputError:
        return InputError(cause, self.place(*culprits))


def shown(term: Term, depth: int = 3) -> str:
    """A term for a message, cut short."""

    def several(terms: Any) -> str:
        parts = [shown(part, depth - 1) for part in terms[:5]] if depth else []
        return ", ".join(parts + ["..."] * (len(parts) < len(terms)))

    match term:
        case Variable():
            return term.name
        case list():
            return f"[{several(term)}]"
        case (functor, left, right) if functor in _INFIX and depth:
            return f"{shown(left, depth - 1)}{functor}{shown(right, depth - 1)}"
        case tuple():
            return f"{term[0]}({several(term[1:])})"
    return str(term) if len(str(term)) <= 80 else f"{str(term)[:80]}..."


def read_clauses(source: Source, mentioning: str | None = None) -> Iterator[Clause]:
    """The clauses of a file. Variables of one name are one object throughout it.

    With `mentioning`, the file may be any Prolog: only the clauses that have this word and can be read count.
    """
    text, start, parser = source.text, 0, _Parser(source)
    while (start := _end_of(_LAYOUT, text, start)) < len(text):
        end = _end_of(_CLAUSE, text, start)
        if end < len(text) and text[end] != ".":
            what = "comment is never closed" if text[end] == "/" else "quote is not closed on its line"
            raise InputError(f"this {what}", source.place(end))
        if end - start > MAX_CLAUSE_CHARACTERS:
            cause = (
                f"this rule or declaration is longer than the limit of {MAX_CLAUSE_CHARACTERS:,} characters"
            )
            raise LimitError(cause, source.place(start))
        if mentioning:
            with suppress(InputError):
                if text.find(mentioning, start, end) >= 0:
                    yield Clause(parser.clause(start, end), source, start, end)
            start = end + 1
            continue
        term = parser.clause(start, end)
        if end == len(text):
            raise InputError("a full stop is missing at the end", source.place(len(text.rstrip())))
        if term == "end_of_file":
            return
        yield Clause(term, source, start, end)
        start = end + 1


def _end_of(pattern: re.Pattern[str], text: str, start: int) -> int:
    found = pattern.match(text, start)
    return found.end() if found else start


class _Parser:
    """Operator precedence. Each method takes the index of its first token, and returns that of the next."""

    def __init__(self, source: Source) -> None:
        self.source = source
        self.known: dict[str, Term] = {}  # tokens that are a whole term wherever they stand
        self.tokens: list[str] = []
        self.span = (0, 0)

    def clause(self, start: int, end: int) -> Term:
        self.span = (start, end)
        self.tokens = [*_TOKEN.findall(self.source.text, start, end), "", "", ""]
        term, at = self.term(0, 1200, 0)
        if self.tokens[at]:
            raise self.unexpected(at, "an operator or a full stop")
        return term

    def term(self, at: int, most: int, depth: int) -> tuple[Term, int]:
        tokens = self.tokens
        left = self.known.get(tokens[at])
        if left is None:
            left, at = self.operand(at, most, depth + 1)
        else:
            at += 1
        priority = 0
        while True:
            token = tokens[at]
            name = token[:-1] if token[-1:] == "(" else token
            operator = _INFIX.get(name)
            if not operator or operator[0] > most or priority > operator[1]:
                return left, at
            priority, _, right_most = operator
            depth += 1
            if depth > MAX_NESTING:
                raise self.too_deep(at)
            operands, chained = [left], name in CHAINS
            while True:
                if tokens[at] == name:
                    at += 1
                else:
                    tokens[at] = "("  # the operator and a bracket came as one token
                right, at = self.term(at, priority - 1 if chained else right_most, depth)
                operands.append(right)
                if not chained or tokens[at].removesuffix("(") != name:
                    break
            left = ("=", left, ("@", right)) if name == "=@" else (";" if name == "|" else name, *operands)

    def operand(self, at: int, most: int, depth: int) -> tuple[Term, int]:
        if depth > MAX_NESTING:
            raise self.too_deep(at)
        tokens = self.tokens
        token = tokens[at]
        if token == "[":
            if tokens[at + 1] == "]":
                return [], at + 2
            elements, at = self.arguments(at + 1, depth + 1)
            if tokens[at] != "|":
                return elements, self.closing(at, "]")
            tail, at = self.term(at + 1, 999, depth)
            return (PARTIAL, elements, tail), self.closing(at, "]")
        if token == "(":
            inner, at = self.term(at + 1, 1200, depth)
            return inner, self.closing(at, ")")
        if token[-1:] == "(" and token != "0'(":
            functor = self.constant(at, token[:-1])
            if not isinstance(functor, str):
                raise self.unexpected(at, "a name in lower case or in quotes")
            elements, at = self.arguments(at + 1, depth + 1)
            if functor in ("?", "@") and len(elements) > 1:
                elements = [(",", *elements)]
            return (functor, *elements), self.closing(at, ")")
        if token in _PREFIX:
            if tokens[at + 1] in _ENDS_OPERAND:
                return token, at + 1
            inner, at = self.term(at + 1, min(most, _PREFIX[token]), depth)
            return -inner if token == "-" and isinstance(inner, int | float) else (token, inner), at
        if token == "_":
            return Variable(token), at + 1
        constant = self.known[token] = self.constant(at, token)
        return constant, at + 1

    def arguments(self, at: int, depth: int) -> tuple[list[Term], int]:
        """Most arguments are `a` or `a=b`, and those are taken without a call."""
        tokens, known = self.tokens, self.known
        found: list[Term] = []
        while True:
            first = known.get(tokens[at])
            if first is not None and tokens[at + 1] in _ENDS_ARGUMENT:
                found.append(first)
                at += 1
            elif (
                first is not None
                and tokens[at + 1] == "="
                and tokens[at + 3] in _ENDS_ARGUMENT
                and (second := known.get(tokens[at + 2])) is not None
            ):
                found.append(("=", first, second))
                at += 3
            else:
                argument, at = self.term(at, 999, depth)
                found.append(argument)
            if tokens[at] != ",":
                return found, at
            at += 1

    def constant(self, at: int, token: str) -> Term:
        first = token[:1]
        if first in ("'", '"') and len(token) > 1:
            text = self.unescaped(at, token[1:-1], first)
            return text if first == "'" else [ord(character) for character in text]
        if token.startswith("0'") and len(text := self.unescaped(at, token[2:], "'")) == 1:
            return ord(text)
        if "0" <= first <= "9":
            return self.number(at, token)
        if not _NAME.fullmatch(token):
            raise self.unexpected(at, "a term")
        return Variable(token) if first == "_" or first.isupper() else token

    def number(self, at: int, token: str) -> int | float:
        if len(token) > MAX_DIGITS:
            raise self.error(at, f"a number is longer than the limit of {MAX_DIGITS} digits", LimitError)
        if token.isascii() and token.isdigit():
            return int(token)
        if "." in token and isfinite(float(token)):
            return float(token)
        raise self.error(at, f"{shown(token)} is not a number; a name that begins with a digit needs quotes")

    def unescaped(self, at: int, text: str, quote: str) -> str:
        def character(match: re.Match[str]) -> str:
            code = match[0][1:]
            if code in _ESCAPED:
                return _ESCAPED[code]
            if len(code) > 1:
                point = int(code[1:].rstrip("\\"), 16) if code[0] in "xuU" else int(code[:-1], 8)
                if 0 < point < 0xD800 or 0xDFFF < point < 0x110000:
                    return chr(point)
            raise self.error(at, f"{shown(match[0])} is not an escape; a backslash is written \\\\")

        if "\\" not in text:
            return text.replace(quote * 2, quote)
        return re.sub(rf"{quote * 2}|\\u[0-9a-fA-F]{{4}}|\\U[0-9a-fA-F]{{8}}|{_ESCAPE}", character, text)

    def closing(self, at: int, bracket: str) -> int:
        if self.tokens[at] != bracket:
            raise self.unexpected(at, f"an operator, ',' or '{bracket}'")
        return at + 1

    def unexpected(self, at: int, expected: str) -> Error:
        found = repr(shown(self.tokens[at])) if self.tokens[at] else "the end of the clause"
        return self.error(at, f"expected {expected}, but found {found}")

    def too_deep(self, at: int) -> Error:
        return self.error(at, f"terms are nested deeper than the limit of {MAX_NESTING}", LimitError)

    def error(self, at: int, cause: str, kind: type[Error] = InputError) -> Error:
        token = next(islice(_TOKEN.finditer(self.source.text, *self.span), at, None), None)
        return kind(cause, self.source.place(token.start(1) if token else self.span[1]))
