"""Parse a module with lark: tokens.py is its lexer, and builders.py its inline transformer."""

from collections.abc import Callable, Iterator
from functools import cache
from itertools import islice
from typing import Any

from lark import Lark, Token, UnexpectedToken
from lark.lexer import Lexer

from ....support import activity
from ....support.errors import InputError, LimitError
from ..cache import Cache
from ..syntax import MAX_NESTING, Text
from . import builders, tables
from .builders import Malformed, Parsed
from .diagnosis import syntax_error
from .tokens import END, tokens

MAX_TOKENS = 8_000_000
_MAX_STACK = 100 * MAX_NESTING
_TOKENS_BETWEEN_CHECKS = 20_000


class _Phrase:
    """A rule's value and offset, under the names that a token has for them. An empty phrase has no offset."""

    __slots__ = ("start_pos", "value")
    type = "phrase"

    def __init__(self, value: Any, start_pos: int | None) -> None:
        self.value = value
        self.start_pos = start_pos


# Keywords and punctuation count only for their offset.
_VALUED = frozenset((_Phrase.type, "NAME", "SORT", "STRING", "INTEGER", "FLOAT"))


class _Transformer:
    """Gives lark each builder as a callback."""

    def __getattr__(self, name: str) -> Callable[[list[Any]], _Phrase]:
        build = getattr(builders, name)

        def callback(children: list[Any]) -> _Phrase:
            at = None
            values = []
            for child in children:
                if at is None:
                    at = child.start_pos
                if child.type in _VALUED:
                    values.append(child.value)
            return _Phrase(build(at, *values), at)

        return callback


class _Lexer(Lexer):
    """Hands lark the tokens of a `Text`, and holds it to the limit on nesting."""

    __future_interface__ = 2  # `lex` is shown the parser's state

    def __init__(self, configuration: Any) -> None:
        self._terminals = {terminal.pattern.value: terminal.name for terminal in configuration.terminals}

    def lex(self, lexer_state: Any, parser_state: Any) -> Iterator[Token]:
        text: Text = lexer_state.text
        terminal = self._terminals.get
        for count, (kind, value, at) in enumerate(tokens(text.content), 1):
            if kind == END:
                return
            yield Token(terminal(kind, kind), value, at)
            if count % _TOKENS_BETWEEN_CHECKS == 0:
                activity.check()
                if len(parser_state.state_stack) > _MAX_STACK:
                    raise LimitError(f"the nesting is deeper than the limit of {MAX_NESTING}", text.place(at))


@cache
def _lark(store: Cache) -> Lark:
    return tables.parser(_Lexer, _Transformer(), store)


def parse(text: Text, store: Cache) -> Parsed:
    """The module in `text`."""
    # Counting takes a fraction of the time of parsing, and only a long text needs it.
    if len(text.content) > MAX_TOKENS:
        for kind, _, at in islice(tokens(text.content), MAX_TOKENS, None):
            if kind != END:
                raise LimitError(f"has more tokens than the limit of {MAX_TOKENS:,}", text.place(at))
    lark: Any = _lark(store)
    try:
        parsed: Parsed = lark.parse(text).value
        return parsed
    except Malformed as fault:
        raise InputError(fault.args[0], text.place(fault.args[1])) from None
    except UnexpectedToken as fault:
        token = fault.token
    kinds = {terminal.name: terminal.pattern.value for terminal in lark.terminals}
    value, at = ("", len(text.content)) if token.type == END else (token.value, token.start_pos)
    expected = [kinds.get(name, name) for name in sorted(_accepted(lark, text, at))]
    raise syntax_error(text, (kinds.get(token.type, token.type), value, at), expected)


def _accepted(lark: Any, text: Text, stop: int) -> set[str]:
    """The terminals that could stand at `stop`.

    The text is read again, since an LALR parser may reduce, and so forget choices, before it sees a fault.
    """
    parser = lark.parse_interactive(text)
    for token in parser.iter_parse():
        if token.start_pos >= stop:
            break
    accepted: set[str] = parser.accepts()
    return accepted
