"""Measure gf2regulus on public grammars, beside GF where `gf` is on the PATH, and print Markdown tables.

GF_CORPUS names the folder that holds gf-rgl and gf-contrib, and anywhere below it the PSA grammar.
"""

import argparse
import os
import platform
import re
import tempfile
from pathlib import Path

import applications
import suites
from measuring import print_table

import gf2regulus

ALONE = {
    "start-up": (suites.start_up, ("grammar", "first run, wall s", "later runs, wall s", "MB")),
    "batch": (suites.batch, ("folder", "result", "wall s")),
    "lexicon": (suites.lexicon, ("words", "s", "MB", "ratio")),
    "parsing": (suites.parsing, ("grammar", "sentences parsed", "median, wall s", "slowest, wall s")),
    "psa": (suites.psa, ("grammar", "s", "MB")),
    "languages": (suites.languages, ("grammar", "rules", "s", "MB", "why it does not convert")),
}
NAMES = ("conversion", "jsgf", *ALONE)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "tables", nargs="*", metavar="TABLE", help=f"any of {', '.join(NAMES)} (default: all)"
    )
    parser.add_argument("--only", default="", metavar="REGEX", help="the grammars for conversion and jsgf")
    options = parser.parse_args()
    corpus = Path(os.environ.get("GF_CORPUS", "")).resolve()
    if unknown := set(options.tables).difference(NAMES):
        parser.error(f"there is no table {min(unknown)}")
    if not all((corpus / name).is_dir() for name in ("gf-rgl", "gf-contrib")):
        parser.error("GF_CORPUS must name a folder with gf-rgl and gf-contrib in it")
    print(f"gf2regulus {gf2regulus.__version__}, Python {platform.python_version()}, {os.cpu_count()} cores.")
    print("Times are CPU seconds, but for the stages and where a column says wall.")
    with tempfile.TemporaryDirectory() as folder:
        scratch = Path(folder)
        chosen = [a for a in applications.APPLICATIONS if re.search(options.only, a.name)]
        benches = [applications.Bench(application, corpus, scratch) for application in chosen]
        for name in options.tables or NAMES:
            if name == "conversion":
                print_table(name, applications.CONVERSION_HEAD, applications.conversions(benches))
            elif name == "jsgf":
                exported = [bench for bench in benches if bench.application.name.endswith(("Eng", "Swe"))]
                print_table(name, applications.JSGF_HEAD, applications.jsgf(exported))
            else:
                suite, head = ALONE[name]
                print_table(name, head, suite(corpus, scratch))


if __name__ == "__main__":
    main()
