"""A grammar with one word changed loads, or gets an error of ours."""

import random
import re
import shutil

import pytest

from common import CASE_NAMES, case
from gf2regulus.readers.gf import load_grammar
from gf2regulus.support.errors import Error

OTHERS = [
    "Str",
    "Type",
    "_",
    "3",
    "<>",
    "{}",
    "[]",
    "Predef.BIND",
    "Predef.tk",
    "Predef.Ints",
    "(variants {})",
]
WORD = re.compile(r'"[^"\n]*"|\w+')


@pytest.mark.parametrize("name", CASE_NAMES)
def test_mutations(name, tmp_path, count=12):
    shutil.copytree(case(name).parent, tmp_path, dirs_exist_ok=True)
    chance, files, refused = random.Random(name), sorted(tmp_path.glob("*.gf")), 0
    for _ in range(count):
        file = chance.choice(files)
        text = file.read_text("utf-8")
        words = list(WORD.finditer(text, text.index("{") if "{" in text else 0))
        old, new = chance.choice(words), chance.choice([word[0] for word in words] + OTHERS * 3)
        file.write_text(text[: old.start()] + new + text[old.end() :], "utf-8")
        try:
            load_grammar(str(tmp_path / case(name).name), None, [], False)
        except Error as error:
            assert error.place.line, error
            refused += 1
        file.write_text(text, "utf-8")
    assert refused
