"""The LALR(1) tables that lark builds from gf.lark.

They are kept as JSON beside the grammar, because importing lark takes longer than parsing an application.
If that file was built from another grammar, new tables are kept in the cache.
"""

import hashlib
import json
from contextlib import suppress
from pathlib import Path
from typing import Any, TypedDict, cast

from ..cache import Cache

GRAMMAR = Path(__file__).with_name("gf.lark")
TABLES = Path(__file__).with_name("tables.json")


class Tables(TypedDict):
    """The first state is 0, and `end` is the one after a whole module. `origin` stands for the grammar.

    `actions[state][kind]` is the state that a token of that kind shifts to, or, if negative, the index of the
    rule to reduce by. A rule is its nonterminal, its length, its builder if it has one, and the positions of
    the symbols that have values. `gotos[nonterminal]` has pairs of states, before and after it.
    """

    origin: str
    end: int
    actions: list[dict[str, int]]
    gotos: dict[str, list[Any]]
    rules: list[list[Any]]


def load(store: Cache) -> Tables:
    origin = _origin()
    with suppress(OSError, ValueError):
        tables: Tables = json.loads(TABLES.read_bytes())
        if tables.get("origin") == origin:
            return tables
    key = f"parser tables {origin}"
    if not (data := store.read(key)):
        store.write(key, data := json.dumps(build()).encode())
    return cast(Tables, json.loads(data))


def _origin() -> str:
    return hashlib.sha256(GRAMMAR.read_text("utf-8").encode()).hexdigest()


def build() -> Tables:
    """States and rules are numbered as they are reached, since lark numbers them differently each time."""
    from lark import Lark
    from lark.parsers.lalr_analysis import Shift

    text = GRAMMAR.read_text("utf-8")
    lark: Any = Lark(text, parser="lalr", lexer="basic", keep_all_tokens=True, maybe_placeholders=False)
    automaton = lark.parser.parser.parser.parse_table
    # Keywords and punctuation are their own kinds, and have no values.
    kinds = {terminal.name: terminal.pattern.value for terminal in lark.terminals}
    nonterminals = {rule.origin.name for rule in lark.rules}
    reached, rules = [automaton.start_states["start"]], list[Any]()
    actions: list[dict[str, int]] = []
    gotos: dict[str, list[list[int]]] = {}
    for number, state in enumerate(reached):
        actions.append({})
        for symbol, (action, target) in sorted(automaton.states[state].items()):
            known = reached if action is Shift else rules
            if target not in known:
                known.append(target)
            index = known.index(target)
            if symbol in nonterminals:
                gotos.setdefault(str(symbol), []).append([number, index])
            else:
                actions[-1][kinds.get(symbol, str(symbol))] = index if action is Shift else ~index
    rows = [
        [
            str(rule.origin.name),
            len(rule.expansion),
            rule.alias and str(rule.alias),
            [position for position, symbol in enumerate(rule.expansion) if symbol.name not in kinds],
        ]
        for rule in reversed(rules)
    ]
    end = reached.index(automaton.end_states["start"])
    return Tables(origin=_origin(), end=end, actions=actions, gotos=gotos, rules=rows)
