import errno
import io
import os
import unicodedata

import pytest

from gf2regulus import InputError
from gf2regulus.support import files

TEXT = "smörgås\ntea\n"


@pytest.mark.parametrize(
    "data",
    [
        TEXT.encode(),
        TEXT.encode("utf-8-sig"),
        TEXT.encode("utf-16"),
        TEXT.encode("utf-16-be"),
        TEXT.replace("\n", "\r\n").encode(),
        TEXT.replace("\n", "\r").encode(),
        unicodedata.normalize("NFD", TEXT).encode(),
    ],
)
def test_text_is_the_same_however_it_was_saved(data):
    assert files.decode(data, "f", pytest.fail) == TEXT


def test_an_undeclared_code_page_is_latin_1_with_a_warning():
    warnings = []
    assert files.decode(b"tea\nth\xe9", "f", warnings.append) == "tea\nthé"
    assert warnings == ["f:2: not UTF-8 and no encoding is declared, so it is read as Latin-1"]


@pytest.mark.parametrize("word", ["smörgås", "ö", "вино", "水水水"])
def test_stray_bytes_leave_the_rest_utf8(word):
    warnings = []
    assert files.decode(f"{word}\r".encode() + b"th\xe9 \xe0", "f", warnings.append) == f"{word}\nthé à"
    assert warnings == ["f:2:3: the byte 0xE9 is not UTF-8, so it is read as Latin-1, like 1 more"]


def test_latin_1_that_is_utf8_by_chance_in_one_place_stays_latin_1():
    assert files.decode("»süß«".encode("latin-1"), "f", lambda warning: None) == "»süß«"


def test_a_stray_byte_in_a_stream_spoils_no_later_line():
    lines = files.arriving_lines(io.BytesIO(b"th\xe9\n" + "café\n".encode()), "f", lambda warning: None)
    assert list(lines) == ["thé", "café"]


@pytest.mark.parametrize("text", ["\u00e4 g\u0306", "t\u0323 a\u0304", "\u095b"])
def test_a_spelling_that_the_author_chose_is_kept(text):
    assert files.decode(text.encode(), "f", pytest.fail) == text


def test_a_full_disk_leaves_every_earlier_file(tmp_path, monkeypatch):
    def fsync(descriptor, calls=[]):  # noqa: B006
        calls.append(descriptor)
        if len(calls) == 2:
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    for name in "ab":
        (tmp_path / name).write_text("earlier")
    monkeypatch.setattr(os, "fsync", fsync)
    with pytest.raises(InputError, match="b: cannot be written: No space left"):
        files.write_files([(tmp_path / "a", b"new"), (tmp_path / "b", b"new")])
    assert {file.name: file.read_text() for file in tmp_path.iterdir()} == {"a": "earlier", "b": "earlier"}


def test_a_link_to_an_input_is_not_written_through(tmp_path):
    (tmp_path / "input").write_text("source")
    (tmp_path / "link").symlink_to("input")
    with pytest.raises(InputError, match="is an input"):
        files.write_files([(tmp_path / "link", b"new")], [tmp_path / "input"])


def test_a_replaced_file_keeps_its_permissions(tmp_path):
    (file := tmp_path / "out").write_text("earlier")
    file.chmod(0o640)
    files.write_files([(file, b"new")])
    assert (file.read_text(), file.stat().st_mode & 0o777) == ("new", 0o640)
