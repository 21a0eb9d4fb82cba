"""A file that GF 3.12 did not write as it stands gets a cause, or is a grammar."""

import random
from collections import Counter
from pathlib import Path

import pytest

from gf2regulus import Error, InputError, LimitError, convert, load
from gf2regulus.readers.pgf import load_grammar

FILES = Path(__file__).parent / "files"
CAFE = (FILES / "Cafe.pgf").read_bytes()
HEADER = b"\0\2\0\1"
LARGEST = b"\xff\xff\xff\xff\x07"


@pytest.fixture
def saved(tmp_path):
    def save(data):
        (tmp_path / "G.pgf").write_bytes(data)
        return str(tmp_path / "G.pgf")

    return save


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "is empty"),
        (b"abstract G = {}", "is not a .pgf"),
        (b"\0\2\0\2" + CAFE[4:], "has format 2.2, which is newer"),
        (b"\0\3\0\0" + CAFE[4:], "has format 3.0, which is newer"),
        (b"\0\1\0\0" + CAFE[4:], "has format 1.0, which is older"),
        (CAFE + b"xy", "2 bytes follow the last language"),
        (CAFE[:-3], "is cut short or damaged: .* within the categories of CafeGer"),
        (CAFE.replace(b"CafeGer", b"CafeEng"), "two languages have one name"),
        (HEADER + LARGEST, "is cut short"),
        (HEADER + b"\xff\xff\xff\xff\x7f", "a length is negative"),
        (HEADER + b"\xff" * 20, "a number is too long"),
        (HEADER + b"\1\1x\0\1\xff", "a string is not UTF-8"),
        (HEADER + b"\1\5split\0\4true", "without --split-pgf"),
        (HEADER + b"\0\1G\0\0\0\0", "has the abstract syntax G, but no language"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_the_cause_is_named(saved, data, cause):
    with pytest.raises(InputError, match=f"G.pgf: .*{cause}"):
        load(saved(data), concrete="CafeEng")


def test_deep_nesting_is_a_limit(saved):
    with pytest.raises(LimitError, match="nests deeper than the limit"):
        load(saved(HEADER + b"\0\1G\0\1\1f" + b"\1\0\1_" * 5000))


def test_a_file_cut_anywhere_says_so(saved):
    data = (FILES / "variants.pgf").read_bytes()
    for size in range(1, len(data)):
        with pytest.raises(InputError, match="is cut short"):
            load_grammar(saved(data[:size]), None, None)


def mutated(data, chance):
    at = chance.randrange(4, len(data))
    new = chance.choice(
        [bytes([chance.randrange(256)]), bytes([chance.randrange(12)]), bytes([data[at] ^ 1]), LARGEST]
    )
    return data[:at] + new + data[at + chance.choice([1, 1, 1, 1, 0, 2]) :]


@pytest.mark.parametrize(
    ("name", "language"), [("Cafe", "CafeEng"), ("Optimized", "CafeGer"), ("paramtable", None)]
)
def test_a_mutated_file_is_refused_with_its_name_or_converts(saved, name, language):
    data, chance = (FILES / f"{name}.pgf").read_bytes(), random.Random(name)
    outcomes = Counter()
    for _ in range(200):
        file = saved(mutated(data, chance))
        try:
            grammar = load(file, concrete=language)
            if outcomes["read"] % 25 == 0:
                assert convert(grammar).report.rules
            outcomes["read"] += 1
        except Error as error:
            assert isinstance(error, InputError | LimitError) and error.place.file == file
            outcomes["refused"] += 1
    assert outcomes["read"] > 20 and outcomes["refused"] > 20
