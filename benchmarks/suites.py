"""The measurements that have no peer. Each yields the rows of a table."""

import json
import random
import statistics
import time
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

from measuring import ours

import gf2regulus

Rows = Iterator[list[object]]

_LIMIT = 300
_START_UPS = 9
_SENTENCES = 100


def start_up(corpus: Path, scratch: Path) -> Rows:
    """The first run fills the cache, and the median of the others counts."""
    arguments = ["convert", corpus / "gf-contrib/foods/FoodsEng.gf", "-o", "foods.regulus"]
    first, *others = (ours(arguments, _LIMIT, scratch, scratch / "start-up") for _ in range(1 + _START_UPS))
    yield ["FoodsEng", first.wall, statistics.median(run.wall for run in others), first.megabytes]


def batch(corpus: Path, scratch: Path) -> Rows:
    folder = corpus / "gf-contrib/numerals"
    arguments = ["convert", folder, "--path", corpus / "gf-rgl", "-o", "numerals", "--jobs", 2]
    run = ours(arguments, _LIMIT, scratch, scratch / "batch")
    yield ["numerals", run.messages.splitlines()[-1], run.wall]


def _write_lexicon(folder: Path, size: int) -> None:
    """Made-up nouns, adjectives and verbs on the English library."""
    chance = random.Random(size)
    words: dict[str, None] = {}
    while len(words) < size:
        syllables = (chance.choice("bdfglmnprst") + chance.choice("aeiou") for _ in range(3))
        words["".join(syllables) + chance.choice(["", "y", "sh", "n"])] = None
    typed = [(word, ("N", "N", "A", "V2")[number % 4]) for number, word in enumerate(words)]
    funs = "".join(f"  {word}_{kind} : {kind} ;\n" for word, kind in typed)
    lins = "".join(f'  {word}_{kind} = mk{kind} "{word}" ;\n' for word, kind in typed)
    folder.mkdir()
    (folder / "Big.gf").write_text(
        "abstract Big = Cat [S, N, A, V2] ** { flags startcat = S ;\n"
        f"fun Say : A -> N -> V2 -> N -> S ;\n{funs}}}\n"
    )
    (folder / "BigEng.gf").write_text(
        "concrete BigEng of Big = CatEng [S, N, A, V2] ** open SyntaxEng, ParadigmsEng in {\n"
        f"lin Say a n v m = mkS (mkCl (mkNP the_Det (mkCN a n)) v (mkNP aPl_Det m)) ;\n{lins}}}\n"
    )


def lexicon(corpus: Path, scratch: Path) -> Rows:
    """A small lexicon goes first, to put the library in the cache."""
    runs = {}
    for size in (20, 2_000, 20_000):
        _write_lexicon(folder := scratch / f"lexicon-{size}", size)
        arguments = ["convert", "BigEng.gf", "--path", corpus / "gf-rgl", "-o", "big.regulus"]
        runs[size] = ours(arguments, _LIMIT, folder, scratch / "lexicon")
    del runs[20]
    for size, run in runs.items():
        yield [size, run.cause] if run.status else [size, run.cpu, run.megabytes, run.cpu / runs[2_000].cpu]


def _parse_times(corpus: Path, code: str) -> list[object]:
    file = corpus / f"gf-contrib/phrasebook/Phrasebook{code}.gf"
    grammar = gf2regulus.load(file, start="Phrase", path=[corpus / "gf-rgl"], cache=False)
    sentences = [item.sentence for item in gf2regulus.generate(grammar, count=_SENTENCES, seed=1)]
    gf2regulus.parse(grammar, sentences[0])
    times, parsed = [], 0
    for sentence in sentences:
        began = time.perf_counter()
        parsed += bool(gf2regulus.parse(grammar, sentence))
        times.append(time.perf_counter() - began)
    return [grammar.name, f"{parsed} of {len(times)}", *(f"{f(times):.3f}" for f in (statistics.median, max))]


def parsing(corpus: Path, _scratch: Path) -> Rows:
    """In another process, since the peak memory of a later command would count this one's size."""
    with ProcessPoolExecutor(1) as pool:
        yield from pool.map(partial(_parse_times, corpus), ("Eng", "Swe", "Fin", "Ger", "Ita"))


def psa(corpus: Path, scratch: Path) -> Rows:
    for file in sorted(corpus.rglob("psa_iteration.regulus"))[:1]:
        run = ours(["compile", file, "--to", "gsl", "-o", "psa.gsl"], _LIMIT, scratch, scratch / "psa")
        yield ["PSA", run.cause] if run.status else ["PSA", run.cpu, run.megabytes]


def languages(corpus: Path, scratch: Path) -> Rows:
    """`Lang` of each language of the library, with its own start category and no cache."""
    library = corpus / "gf-rgl"
    for file in sorted(library.glob("src/*/Lang[A-Z][a-z][a-z].gf")):
        arguments = ["convert", file, "-o", "lang.regulus", "--report", "lang.json", "--no-cache"]
        run = ours([*arguments, "--timeout", _LIMIT], 2 * _LIMIT, scratch, scratch / "languages")
        name = f"{file.parent.name}/{file.stem}"
        if run.status:
            yield [name, "", run.cpu, run.megabytes, run.cause.replace(f"{library}/src/", "")]
        else:
            rules = json.loads((scratch / "lang.json").read_text("utf-8"))["rules"]
            yield [name, rules, run.cpu, run.megabytes]
