"""`sentences.py TOOL FILE START SENTENCES [LIBRARY]` parses a file's lines, and prints the times as JSON.

TOOL is `pgf` or `gf2regulus`. Only that is imported, so each may have a Python of its own.
"""

import json
import sys
import time
from collections.abc import Callable
from importlib import import_module
from itertools import islice
from pathlib import Path

TREES = 10


def with_pgf(file: str, start: str) -> Callable[[str], bool]:
    pgf = import_module("pgf")
    (language,) = pgf.readPGF(file).languages.values()
    category = pgf.readType(start)

    def parse(sentence: str) -> bool:
        try:
            return bool(list(islice(language.parse(sentence, cat=category), TREES)))
        except pgf.ParseError:
            return False

    return parse


def with_gf2regulus(file: str, start: str, library: str) -> Callable[[str], bool]:
    import gf2regulus

    grammar = gf2regulus.load(file, start=start, path=[library])

    def parse(sentence: str) -> bool:
        try:
            return bool(gf2regulus.parse(grammar, sentence, limit=TREES, explain=False))
        except gf2regulus.LimitError:
            return False

    return parse


def main(tool: str, file: str, start: str, sentences: str, library: str = "") -> None:
    lines = Path(sentences).read_text("utf-8").splitlines()
    parse = with_pgf(file, start) if tool == "pgf" else with_gf2regulus(file, start, library)
    parse(lines[0])
    first = time.process_time()
    seconds: list[float | None] = []
    for line in lines[1:]:
        began = time.process_time()
        seconds.append(time.process_time() - began if parse(line) else None)
    print(json.dumps({"first": first, "seconds": seconds}))


if __name__ == "__main__":
    main(*sys.argv[1:])
