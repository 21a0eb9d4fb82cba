"""The cache saves work, and nothing that happens to it changes a result."""

import pickle
from concurrent.futures import ThreadPoolExecutor

import pytest

from common import gf_grammar
from gf2regulus.readers.gf import cache
from gf2regulus.readers.gf.cache import Cache
from gf2regulus.readers.gf.modules import load_program
from gf2regulus.readers.gf.reading import parser


@pytest.fixture
def home(tmp_path, monkeypatch):
    monkeypatch.setattr(Cache, "of_user", lambda: Cache(tmp_path / "cache"))
    return tmp_path / "cache"


@pytest.fixture
def parsed(monkeypatch):
    """The files that are parsed."""
    files = []
    parse = parser.parse
    monkeypatch.setattr(parser, "parse", lambda text, store: files.append(text.file) or parse(text, store))
    return files


def word(folder, text="a", cache=True):
    file = gf_grammar(folder, "cat S ; fun f : S ;", f'lin f = "{text}" ;')
    return load_program(str(file), [], cache, print).concrete.definitions["f"].body.value


def test_only_changed_content_is_parsed_again(tmp_path, home, parsed):
    word(tmp_path)
    parsed.clear()
    assert (word(tmp_path), parsed) == ("a", [])
    assert (word(tmp_path, "b"), parsed) == ("b", [str(tmp_path / "GEng.gf")])


def test_another_version_has_other_entries(tmp_path, monkeypatch):
    store = Cache(tmp_path)
    store.write("key", b"data")
    assert store.read("key") == b"data"
    monkeypatch.setattr(cache, "VERSION", "another")
    assert store.read("key") is None


def test_it_can_be_turned_off(tmp_path, home):
    assert word(tmp_path, cache=False) == "a"
    assert not home.exists()


@pytest.mark.parametrize(
    "damage",
    [
        lambda data: b"",
        lambda data: data[:-1],
        lambda data: data.replace(b"f", b"g"),
        lambda data: pickle.dumps(1),
    ],
    ids=["empty", "cut", "changed", "foreign"],
)
def test_damaged_entry_is_rebuilt(tmp_path, home, damage):
    word(tmp_path)
    sound = {file: file.read_bytes() for file in home.iterdir()}
    for file, data in sound.items():
        file.write_bytes(damage(data))
    assert word(tmp_path) == "a"
    assert {file: file.read_bytes() for file in home.iterdir()} == sound


def test_entry_under_another_name_is_not_taken(tmp_path):
    store = Cache(tmp_path)
    store.write("one", b"1")
    store.write("two", b"2")
    first, second = tmp_path.iterdir()
    first.replace(second)
    assert store.read("one") is store.read("two") is None


def test_unusable_folder_is_no_error(tmp_path, home):
    home.write_text("a file in the way")
    assert word(tmp_path) == "a"


def test_parallel_writers_never_show_half_an_entry(tmp_path):
    store = Cache(tmp_path)
    contents = [bytes([number]) * 100_000 for number in range(40)]
    with ThreadPoolExecutor(8) as pool:
        seen = list(pool.map(lambda data: store.write("key", data) or store.read("key"), contents))
    assert all(data in contents for data in seen)
    assert len(list(tmp_path.iterdir())) == 1


def test_trimming_keeps_it_under_a_size(tmp_path):
    store = Cache(tmp_path)
    for key in "abcde":
        store.write(key, bytes(968))
    store.trim(2500)
    assert len(list(tmp_path.iterdir())) == 2
