"""lark's LALR(1) parser for gf.lark, in lark's own serialised form.

It is kept as JSON beside the grammar, because building it takes longer than converting a small grammar.
If that was built from another grammar, or by another version of lark, a new one is kept in the cache.
"""

import hashlib
import json
from contextlib import suppress
from pathlib import Path
from typing import Any

import lark
from lark.grammar import Rule
from lark.lexer import Lexer, TerminalDef

from ..cache import Cache

GRAMMAR = Path(__file__).with_name("gf.lark")
TABLES = Path(__file__).with_name("tables.json")

# `data` and `memo` are what `Lark.save` would pickle, and `origin` is what they were built from.
Tables = dict[str, Any]


def parser(lexer: type[Lexer], transformer: object, store: Cache) -> lark.Lark:
    """The stored parser, with the two parts that are code."""
    tables = load(store)
    data = tables["data"]
    data["options"] |= {"lexer": lexer, "transformer": transformer}
    data["parser"]["lexer_conf"]["lexer_type"] = lexer
    automaton = data["parser"]["parser"]
    automaton["states"] = _numbered(automaton["states"])
    return lark.Lark.load({"data": data, "memo": _numbered(tables["memo"])})


def _numbered(entries: dict[str, Any]) -> dict[int, Any]:
    """JSON has only strings for keys."""
    return {int(number): entry for number, entry in entries.items()}


def load(store: Cache) -> Tables:
    origin = _origin()
    with suppress(OSError, ValueError):
        tables: Tables = json.loads(TABLES.read_bytes())
        if tables.get("origin") == origin:
            return tables
    key = f"parser tables {origin}"
    if not (data := store.read(key)):
        store.write(key, data := json.dumps(build()).encode())
    return dict(json.loads(data))


def _origin() -> dict[str, str]:
    digest = hashlib.sha256(GRAMMAR.read_text("utf-8").encode()).hexdigest()
    return {"grammar": digest, "lark": lark.__version__}


def build() -> Tables:
    built = lark.Lark(
        GRAMMAR.read_text("utf-8"),
        parser="lalr",
        lexer="basic",
        keep_all_tokens=True,
        maybe_placeholders=False,
    )
    data, memo = built.memo_serialize([TerminalDef, Rule])
    return {"origin": _origin(), "data": data, "memo": memo}
