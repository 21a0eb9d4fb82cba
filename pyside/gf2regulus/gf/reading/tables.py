"""The LALR(1) tables that lark builds from gf.lark.

They are kept as plain data beside the grammar, because building them, or just importing lark, takes longer
than converting a small grammar. Tables that were built from another grammar are not used.
"""

import hashlib
import json
from pathlib import Path
from typing import TypedDict

GRAMMAR = Path(__file__).with_name("gf.lark")
TABLES = Path(__file__).with_name("tables.json")


class Tables(TypedDict):
    """A state maps a symbol to the next state, or to `~n` for a reduction by rule `n`. State 0 is the first.

    A rule is its left side, its length, the positions of its named symbols, and its builder if it has one.
    """

    grammar: str
    states: list[dict[str, int]]
    final: int
    rules: list[tuple[str, int, list[int], str | None]]


def load() -> Tables:
    try:
        tables: Tables = json.loads(TABLES.read_bytes())
    except (OSError, ValueError):
        return build()
    return tables if tables["grammar"] == _digest() else build()


def _digest() -> str:
    return hashlib.sha256(GRAMMAR.read_text("utf-8").encode()).hexdigest()


def build() -> Tables:
    """Ask lark, and number its states in the order in which they are reached, which is always the same."""
    from lark import Lark
    from lark.parsers.lalr_analysis import Shift

    lark = Lark(GRAMMAR.read_text("utf-8"), parser="lalr", lexer="basic", maybe_placeholders=False)
    table = lark.parse_interactive("").parser_state.parse_conf.parse_table
    spelling = {terminal.name: terminal.pattern.value for terminal in lark.terminals}
    symbols: dict[str, str] = {}
    for rule in lark.rules:
        symbols.setdefault(rule.origin.name, f"n{len(symbols)}")
    symbols |= spelling
    numbers = {rule: number for number, rule in enumerate(lark.rules)}
    reached = [table.start_states["start"]]
    states = []
    for state in reached:
        actions = {}
        for symbol, (action, target) in sorted(table.states[state].items()):
            if action is Shift and target not in reached:
                reached.append(target)
            actions[symbols.get(symbol, symbol)] = (
                reached.index(target) if action is Shift else ~numbers[target]
            )
        states.append(actions)
    rules = [
        (
            symbols[rule.origin.name],
            len(rule.expansion),
            [i for i, symbol in enumerate(rule.expansion) if symbol.name not in spelling],
            rule.alias,
        )
        for rule in lark.rules
    ]
    return Tables(
        grammar=_digest(), states=states, final=reached.index(table.end_states["start"]), rules=rules
    )
