"""Parse a module by lark's tables: tokens.py is the lexer, and builders.py makes the value of each rule."""

from collections.abc import Callable
from functools import cache
from itertools import islice
from typing import Any

from ....support import activity
from ....support.errors import InputError, LimitError
from ..cache import Cache
from ..syntax import MAX_NESTING, Text
from . import builders, tables
from .builders import Malformed, Parsed
from .tokens import END, Token, tokens

MAX_TOKENS = 8_000_000
_MAX_STACK = 100 * MAX_NESTING
_TOKENS_BETWEEN_CHECKS = 20_000

# A rule's length, its nonterminal's gotos, its builder, and where its values lie on the stack.
_Rule = tuple[int, dict[int, int], Callable[..., Any] | None, list[int]]


class _Automaton:
    def __init__(self, stored: tables.Tables) -> None:
        gotos = {name: dict(pairs) for name, pairs in stored["gotos"].items()}
        self.end, self.actions = stored["end"], stored["actions"]
        self.rules: list[_Rule] = [
            (size, gotos[name], builder and getattr(builders, builder), [at - size for at in valued])
            for name, size, builder, valued in stored["rules"]
        ]

    def parse(self, text: Text) -> Parsed:
        """Three stacks keep step: of states, values and offsets. An empty phrase has no offset."""
        actions, rules = self.actions, self.rules
        state, states, values, offsets = 0, [0], list[Any](), list[int | None]()
        for count, token in enumerate(tokens(text.content), 1):
            kind = token[0]
            while (action := actions[state].get(kind, 0)) < 0:
                size, goto, build, valued = rules[action]
                if build is None:
                    state = states[-1] = goto[states[-2]]
                elif size == 1:
                    values[-1] = build(offsets[-1], values[-1]) if valued else build(offsets[-1])
                    state = states[-1] = goto[states[-2]]
                elif size:
                    at = offsets[-size]
                    if at is None:
                        at = next((offset for offset in offsets[-size:] if offset is not None), None)
                    values[-size] = build(at, *map(values.__getitem__, valued))
                    del values[1 - size :], offsets[1 - size :], states[1 - size :]
                    offsets[-1] = at
                    state = states[-1] = goto[states[-2]]
                else:
                    values.append(build(None))
                    offsets.append(None)
                    states.append(state := goto[state])
            if not action:  # nothing shifts to the first state
                break
            states.append(state := action)
            values.append(token[1])
            offsets.append(token[2])
            if count % _TOKENS_BETWEEN_CHECKS == 0:
                activity.check()
                if len(states) > _MAX_STACK:
                    cause = f"the nesting is deeper than the limit of {MAX_NESTING}"
                    raise LimitError(cause, text.place(token[2]))
        if kind != END or state != self.end:
            raise self._error(text, token)
        parsed: Parsed = values[0]
        return parsed

    def _error(self, text: Text, fault: Token) -> InputError:
        """The text is read again, since an LALR parser may reduce, and so forget choices, before a fault."""
        from .diagnosis import syntax_error

        states = [0]
        for token in tokens(text.content):
            if token[2] >= fault[2]:
                break
            self._takes(states, token[0])
        expected = [kind for kind in self.actions[states[-1]] if self._takes(states.copy(), kind)]
        return syntax_error(text, fault, expected)

    def _takes(self, states: list[int], kind: str) -> bool:
        """Move the states past a token, and tell whether it can stand there."""
        while (action := self.actions[states[-1]].get(kind, 0)) < 0:
            size, goto, _, _ = self.rules[action]
            del states[len(states) - size :]
            states.append(goto[states[-1]])
        if action:
            states.append(action)
        return bool(action) or (kind == END and states[-1] == self.end)


@cache
def _automaton(store: Cache) -> _Automaton:
    return _Automaton(tables.load(store))


def parse(text: Text, store: Cache) -> Parsed:
    """The module in `text`."""
    # Counting takes a fraction of the time of parsing, and only a long text needs it.
    if len(text.content) > MAX_TOKENS:
        for kind, _, at in islice(tokens(text.content), MAX_TOKENS, None):
            if kind != END:
                raise LimitError(f"has more tokens than the limit of {MAX_TOKENS:,}", text.place(at))
    try:
        return _automaton(store).parse(text)
    except Malformed as fault:
        raise InputError(fault.args[0], text.place(fault.args[1])) from None
