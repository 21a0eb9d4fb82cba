"""Parse a module by running lark's LALR tables over its tokens.

The loop is ours because lark's own makes an object for every token and a call for every rule, and is several
times slower on a dictionary.
"""

from collections.abc import Callable, Sequence
from functools import cache
from itertools import islice
from operator import itemgetter
from typing import Any

from ... import activity
from ...errors import InputError, LimitError
from ..syntax import MAX_NESTING, Text
from . import builders, tables
from .builders import Malformed, Parsed
from .diagnosis import syntax_error
from .tokens import END, tokens

MAX_TOKENS = 8_000_000
_MAX_STACK = 100 * MAX_NESTING
_BATCH = 20_000

# The left side, the length, what picks the named symbols' values from the end of the stack, and the builder.
Rule = tuple[str, int, Callable[[list[Any]], Sequence[Any]], Callable[..., Any] | None]


@cache
def _automaton() -> tuple[list[dict[str, int]], list[Rule], int]:
    loaded = tables.load()
    rules: list[Rule] = [
        (left, length, _picker([i - length for i in named]), getattr(builders, builder) if builder else None)
        for left, length, named, builder in loaded["rules"]
    ]
    return loaded["states"], rules, loaded["final"]


def _picker(positions: list[int]) -> Callable[[list[Any]], Sequence[Any]]:
    if len(positions) > 1:
        return itemgetter(*positions)
    return itemgetter(slice(positions[0], positions[0] + 1 or None) if positions else slice(0))


def parse(text: Text) -> Parsed:
    """The module in `text`."""
    try:
        return _run(text)
    except Malformed as fault:
        raise InputError(fault.args[0], text.place(fault.args[1])) from None


def _run(text: Text) -> Parsed:
    states, rules, final = _automaton()
    # Three stacks in step: the state under each symbol, the symbol's value, and its offset.
    under: list[dict[str, int]] = []
    values: list[Any] = []
    offsets: list[int] = []
    state = states[0]
    stream = tokens(text.content)
    for _ in range(MAX_TOKENS // _BATCH):
        for kind, value, at in islice(stream, _BATCH):
            while (action := state.get(kind, 0)) < 0:
                left, length, pick, build = rules[~action]
                if length == 1:
                    if build:
                        values[-1] = build(offsets[-1], *pick(values))
                elif length:
                    named = pick(values)
                    values[-length:] = [build(offsets[-length], *named) if build else named[0]]
                    del under[1 - length :], offsets[1 - length :]
                elif build:
                    under.append(state)
                    values.append(build(at))
                    offsets.append(at)
                state = states[under[-1][left]]
            if not action:
                if kind == END and state is states[final]:
                    parsed: Parsed = values[0]
                    return parsed
                raise syntax_error(text, (kind, value, at), _expected(text, at))
            under.append(state)
            values.append(value)
            offsets.append(at)
            state = states[action]
        activity.check()
        if len(under) > _MAX_STACK:
            raise LimitError(f"the nesting is deeper than the limit of {MAX_NESTING}", text.place(at))
    raise LimitError(f"has more tokens than the limit of {MAX_TOKENS:,}", text.place(at))


def _expected(text: Text, stop: int) -> list[str]:
    """The kinds of token that could stand at `stop`.

    The text is read again, since an LALR parser may reduce, and so forget choices, before it sees a fault.
    """
    states, rules, final = _automaton()

    def shift(stack: list[dict[str, int]], kind: str) -> bool:
        while (action := stack[-1].get(kind, 0)) < 0:
            left, length, _, _ = rules[~action]
            del stack[len(stack) - length :]
            stack.append(states[stack[-1][left]])
        ended = kind == END and stack[-1] is states[final]
        stack.append(states[action])
        return action > 0 or ended

    stack = [states[0]]
    for kind, _, at in tokens(text.content):
        if at >= stop:
            break
        shift(stack, kind)
    categories = {left for left, _, _, _ in rules}
    return [kind for kind in stack[-1] if kind not in categories and shift(stack.copy(), kind)]
