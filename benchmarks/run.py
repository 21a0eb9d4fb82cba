"""Measure gf2regulus on public grammars beside its peers, and print Markdown tables.

A row that lacks its grammar or its peer says so. They are found by:

  GF_CORPUS           a folder with gf-rgl and gf-contrib, and anywhere below it the PSA grammar
  PATH, GF_LIB_PATH   gf, and its compiled library: present, and alltenses with DictEng
  PGF_PYTHON          a Python that has the pgf module (default: this one)
  GF_TREEBANKS        a folder of GRAMMAR.jsonl, whose rows have a sentence and its tree, to be
                      parsed in place of random sentences
  GF2REGULUS_EARLIER  the command of an earlier release, as a peer on the resource grammars

Example:
  benchmarks/run.py conversion:PhrasebookEng sentence LangEng
"""

import argparse
import os
import platform
import signal
import tempfile
import time
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

import applications
import parsing
import suites
from bench import DICTIONARY, PHRASEBOOKS, RESOURCES, SKELETON, Lacking, Workshop
from measuring import QUICK_RUNS, QUICK_SECONDS, TURNS, print_table

import gf2regulus


class Table(NamedTuple):
    """One that is not `usual` is measured only when it is named."""

    about: str
    cells: Callable[[Workshop, str], list[object]]
    head: Sequence[str]
    rows: Sequence[str]
    usual: bool = True


TABLES = {
    "conversion": Table(
        "convert, beside gf -make",
        applications.conversion,
        applications.CONVERSION_HEAD,
        (*PHRASEBOOKS, DICTIONARY),
    ),
    "sentence": Table(
        "parsing a sentence, beside the pgf runtime",
        parsing.sentence,
        (*parsing.SENTENCE_HEAD, *parsing.SENTENCE_HEAD_PEER),
        ("PhrasebookEng", "LangEng"),
    ),
    "cached": Table(
        "commands on a grammar that was converted", parsing.cached, parsing.CACHED_HEAD, PHRASEBOOKS
    ),
    "batch": Table("a batch that is run again", suites.batch, suites.BATCH_HEAD, ("numerals",)),
    "verify": Table(
        "verify --count 50, beside convert",
        applications.verification,
        applications.VERIFY_HEAD,
        ("PhrasebookEng", "PhrasebookGer", SKELETON),
    ),
    "resource": Table(
        "whole resource grammars, with ties and without",
        applications.resource,
        (*applications.RESOURCE_HEAD, *applications.RESOURCE_HEAD_PEERS),
        tuple(RESOURCES),
    ),
    "jsgf": Table(
        "from source to JSGF, beside gf", applications.jsgf, applications.JSGF_HEAD, PHRASEBOOKS[:2]
    ),
    "start-up": Table("converting a small grammar", suites.start_up, suites.START_UP_HEAD, ("FoodsEng",)),
    "psa": Table("compiling a Regulus grammar to GSL", suites.psa, ("s", "MB"), ("PSA",)),
    "stages": Table(
        "convert, by stage", applications.stages, applications.STAGES_HEAD, (*PHRASEBOOKS, "LangGer"), False
    ),
    "lexicon": Table("so many made-up words", suites.lexicon, ("s", "MB"), ("2000", "20000"), False),
    "languages": Table(
        "every language of the library",
        suites.language,
        suites.LANGUAGE_HEAD,
        suites.language_names(os.environ.get("GF_CORPUS", "")),
        False,
    ),
}


def _chosen(name: str) -> set[tuple[str, str]]:
    """The rows of a table, one row as `TABLE:ROW`, or a grammar's rows in the usual tables."""
    return {
        (title, row)
        for title, table in TABLES.items()
        for row in table.rows
        if name in (title, f"{title}:{row}") or (table.usual and name in (row, "all"))
    }


def _rows(shop: Workshop, table: Table, names: Sequence[str]) -> Iterator[list[object]]:
    for name in names:
        try:
            yield [name, *table.cells(shop, name)]
        except Lacking as cause:
            yield [name, f"not measured: {cause}"]


def main() -> None:
    listing = [f"  {title}{'' if t.usual else ' (only if named)'}: {t.about}" for title, t in TABLES.items()]
    parser = argparse.ArgumentParser(
        description=__doc__,
        epilog="\n".join(["tables:", *listing]),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    add = parser.add_argument
    add("names", nargs="*", metavar="NAME", help="a table, a grammar, or TABLE:GRAMMAR (default: all)")
    add("--without", action="append", default=[], metavar="NAME", help="leave these rows out")
    add("--slow-peers", action="store_true", help="also run gf on LangGer, LangFre and LangFin (16 GB)")
    options = parser.parse_args()
    if unknown := [name for name in (*options.names, *options.without) if not _chosen(name)]:
        parser.error(f"there is no table or row {unknown[0]}")
    chosen = {row for name in options.names or ["all"] for row in _chosen(name)}
    chosen -= {row for name in options.without for row in _chosen(name)}
    print(f"gf2regulus {gf2regulus.__version__}, Python {platform.python_version()}, {os.cpu_count()} cores.")
    print("Times are CPU time unless a column says wall, and MB is peak memory.")
    print(f"A command that takes under {QUICK_SECONDS} s has the best of {QUICK_RUNS} runs,")
    print(f"or in the tables conversion and cached the median of {TURNS} turns with its peer.")
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # to end the command under way too
    began = time.perf_counter()
    with tempfile.TemporaryDirectory() as folder:
        shop = Workshop(Path(folder), options.slow_peers)
        for title, table in TABLES.items():
            if names := [row for row in table.rows if (title, row) in chosen]:
                print_table(f"{title}: {table.about}", ("grammar", *table.head), _rows(shop, table, names))
    print(f"\nThe run took {time.perf_counter() - began:.0f} s.")


if __name__ == "__main__":
    main()
