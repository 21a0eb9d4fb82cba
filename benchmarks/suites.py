"""The measurements that have no peer. Each function gives the cells of one row."""

import json
import random
import shutil
from pathlib import Path

from bench import Lacking, Workshop, earlier, succeeded
from measuring import beside, best

Cells = list[object]

_LANGUAGE_LIMIT = 300

START_UP_HEAD = ("empty cache s", "again s", "--no-cache s", "MB")


def start_up(shop: Workshop, name: str) -> Cells:
    arguments = ["convert", shop.public(f"gf-contrib/foods/{name}.gf"), "-o", "foods.regulus"]
    first = succeeded(shop.run(arguments, cache="empty"))
    again = best(lambda: shop.run(arguments, cache="empty"))
    return [first.cpu, again.cpu, best(lambda: shop.run([*arguments, "--no-cache"])).cpu, first.megabytes]


BATCH_HEAD = (
    "result",
    "first s",
    "again s",
    "one changed s",
    "again / first",
    "first, wall s",
    "again, wall s",
)


def batch(shop: Workshop, name: str) -> Cells:
    """With two jobs."""
    (folder := shop.scratch / name).mkdir()
    for file in shop.public(f"gf-contrib/{name}").glob("*.gf"):
        shutil.copyfile(file, folder / file.name)
    arguments = ["convert", folder, "--path", shop.public("gf-rgl"), "-o", "converted", "--jobs", 2]
    first, again = shop.run(arguments), shop.run(arguments)
    if not (outputs := sorted((shop.scratch / "converted").glob("*.regulus"))):
        raise Lacking(first.cause)
    with (folder / f"{outputs[0].stem}.gf").open("a") as stream:
        stream.write("\n-- changed\n")
    seconds = [first.cpu, again.cpu, shop.run(arguments).cpu]
    return [again.messages.splitlines()[-1], *seconds, again.cpu / first.cpu, first.wall, again.wall]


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


def lexicon(shop: Workshop, name: str) -> Cells:
    """`name` is the number of words. A small lexicon goes first, to put the library in the cache."""
    arguments = ["convert", "BigEng.gf", "--path", shop.public("gf-rgl"), "-o", "big.regulus"]
    for size in (20, int(name)):
        _write_lexicon(folder := shop.scratch / f"lexicon-{name}-{size}", size)
        run = succeeded(shop.run(arguments, folder))
    return [run.cpu, run.megabytes]


def psa(shop: Workshop, name: str) -> Cells:
    if not (file := min(shop.public(".").rglob("psa_iteration.regulus"), default=None)):
        raise Lacking("GF_CORPUS has no psa_iteration.regulus")
    run = succeeded(best(lambda: shop.run(["compile", file, "--to", "gsl", "-o", "psa.gsl"])))
    return [run.cpu, run.megabytes]


def language_names(corpus: str) -> list[str]:
    files = sorted(Path(corpus, "gf-rgl").glob("src/*/Lang[A-Z][a-z][a-z].gf"))
    return [f"{file.parent.name}/{file.stem}" for file in files] or ["english/LangEng"]


LANGUAGE_HEAD = ("rules", "ties", "s", "MB", "earlier s", "earlier MB", "ours / earlier")


def language(shop: Workshop, name: str) -> Cells:
    """`Lang` of a language of the library, with its own start category and no cache."""
    file = shop.public(f"gf-rgl/src/{name}.gf")
    arguments = ["convert", file, "-o", "lang.regulus", "--report", "lang.json"]
    arguments += ["--no-cache", "--timeout", _LANGUAGE_LIMIT]
    if (run := shop.run(arguments)).status:
        raise Lacking(run.cause.replace(f"{shop.public('gf-rgl/src')}/", ""))
    rules = json.loads((shop.scratch / "lang.json").read_text("utf-8"))["rules"]
    has_ties = "feature_value_space(tie_" in (shop.scratch / "lang.regulus").read_text("utf-8")
    peer = earlier(lambda program: shop.run(arguments, program=program))
    return [rules, "yes" if has_ties else "no", run.cpu, run.megabytes, *beside(run, peer)]
