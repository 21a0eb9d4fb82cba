"""Seeded mutations of our own examples give a result or a refusal, and never a crash.

GF2REGULUS_MUTATIONS sets how many are made of each example, for a longer search.
"""

import os
import random
import re
import shutil
from collections import Counter
from functools import cache

import pytest

import gf2regulus
from common import CASE_NAMES, EXAMPLES, case
from gf2regulus import InputError, LimitError
from gf2regulus.api.compiling import CHOICES
from gf2regulus.support import activity

COUNT = int(os.environ.get("GF2REGULUS_MUTATIONS", 8))
GRAMMARS = [
    *(case(name) for name in CASE_NAMES if name != "wide"),
    EXAMPLES / "home" / "HomeGer.gf",
    EXAMPLES / "deer.regulus",
    EXAMPLES / "mgrammar" / "English.mg",
]
COMMENT = re.compile(r"^\s*(--\s|%|#).*", re.MULTILINE)
TOKEN = re.compile(r'"[^"\n]*"|\w+|-->|<=>|\+\+|=>|->|\S|\s+')
ODD_STRINGS = ['""', '" "', '"a b"', '"&+"', '"."', '"É"', '"\'"', '"\\""', '"\\n"', '"7"', '"xxx"']
ODD_TERMS = ["[]", "BIND", "CAPIT", "nonExist", "variants {}", 'pre {"a" => "x" ; _ => []}', "_", "0"]


def kind(token):
    return '"' if token[0] == '"' else (token[0].isupper(), token[0].isalpha())


def mutated(text, chance):
    """Most changes keep a token's kind, so that the text gets past the parser."""
    tokens = TOKEN.findall(COMMENT.sub("", text))
    solid = [at for at, token in enumerate(tokens) if not token.isspace()]
    words = [at for at in solid if kind(tokens[at]) != (False, False)]
    strings = [at for at in solid if kind(tokens[at]) == '"'] or words
    original = tokens.copy()
    for _ in range(chance.choice([1, 1, 2, 3])):
        match chance.randrange(8):
            case 0:
                tokens[chance.choice(solid)] = chance.choice(["", original[chance.choice(solid)]])
            case 1:
                tokens[chance.choice(strings)] = chance.choice(ODD_STRINGS)
            case 2:
                tokens[chance.choice(strings)] = f"({chance.choice(ODD_TERMS)})"
            case 3:
                at = chance.choice(strings)
                other = chance.choice([*ODD_TERMS, original[chance.choice(strings)]])
                tokens[at] = f"({tokens[at]} {chance.choice(['|', '++', '+', ';'])} {other})"
            case 4:
                lines = "".join(tokens).split("\n")
                lines[chance.randrange(len(lines))] = chance.choice(["", chance.choice(lines)])
                return "\n".join(lines)
            case _:
                at = chance.choice(words)
                near = [n for n in words if abs(n - at) < 60 and kind(original[n]) == kind(original[at])]
                tokens[at] = original[chance.choice(near)]
    return "".join(tokens)


def exercise(file, chance):
    grammar = gf2regulus.load(file, cache=False)
    if file.suffix == ".mg":
        for tree in gf2regulus.parse(grammar, "does the old child see the banks").trees:
            assert gf2regulus.linearize(grammar, tree)
        return
    if file.suffix == ".gf":
        converted = gf2regulus.convert(grammar, words=chance.choice(CHOICES["words"]))
        converted.write(file.with_suffix(".regulus"), macros=chance.random() < 0.5)
        try:
            gf2regulus.load(file.with_suffix(".regulus"))
        except InputError as error:
            pytest.fail(f"the converted grammar is not Regulus: {error}")
    for made in gf2regulus.generate(grammar, count=3, depth=4):
        assert gf2regulus.parse(grammar, made.sentence, limit=5), made
    options = {name: chance.choice(CHOICES[name]) for name in ("to", "method", "pre", "bind")}
    tags = options["to"] in ("gsl", "srgs-xml") and chance.random() < 0.5
    assert gf2regulus.compile(grammar, tags=tags, **options).text


@pytest.fixture(scope="module")
def new_folder(tmp_path_factory):
    return lambda: tmp_path_factory.mktemp("mutation")


@cache
def outcome(example, seed, new_folder):
    """Without a seed, the example is left as it is."""
    folder = new_folder()
    for module in example.parent.glob(f"*{example.suffix}"):
        shutil.copy(module, folder)
    chance = random.Random(f"{example.name} {seed}")
    file = folder / example.name
    if seed is not None:
        victim = file if chance.random() < 0.8 else chance.choice(sorted(folder.iterdir()))
        victim.write_text(mutated(victim.read_text("utf-8"), chance), "utf-8")
    try:
        with activity.watching(timeout=60):
            exercise(file, chance)
    except InputError as error:
        assert error.cause
        return "refusal"
    except LimitError:
        return "limit"
    return "result"


@pytest.mark.parametrize("example", GRAMMARS, ids=lambda file: file.stem)
def test_an_example_gives_a_result_and_its_mutations_do_not_crash(example, new_folder):
    assert outcome(example, None, new_folder) == "result"
    outcomes = [outcome(example, seed, new_folder) for seed in range(COUNT)]
    assert outcomes.count("limit") <= COUNT / 4


def test_the_mutations_reach_both_the_last_stage_and_the_refusals(new_folder):
    outcomes = Counter(outcome(file, seed, new_folder) for file in GRAMMARS for seed in range(COUNT))
    assert outcomes["result"] >= outcomes.total() / 8, outcomes
    assert outcomes["refusal"] >= outcomes.total() / 4, outcomes
    assert outcomes["limit"] <= outcomes.total() / 50, outcomes
