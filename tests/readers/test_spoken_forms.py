import pytest

from gf2regulus.readers.spoken_forms import read_spoken_forms
from gf2regulus.support.errors import InputError


def read(tmp_path, text, encoding="utf-8"):
    (tmp_path / "say.tsv").write_bytes(text.encode(encoding))
    return read_spoken_forms(str(tmp_path / "say.tsv"), pytest.fail)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_forms_as_editors_and_spreadsheets_save_them(tmp_path, encoding):
    text = '#\tNumber  sign\r\n\r\n\t\t\r\n é \t\t"e acute"\t\r\n""""\tquote\r\num\t\r\num\t'
    assert read(tmp_path, text, encoding) == {
        "#": ("number", "sign"),
        "é": ("e", "acute"),
        '"': ("quote",),
        "um": (),
    }


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("% percent", "has no tab"),
        ("\tpercent", "token is missing"),
        ("New York\tthe city", "several tokens"),
        ("%\tper\tcent", "several columns"),
        ("%\tpercent\0", "control character"),
        ("*\tstar", "other words on line 1"),
    ],
)
def test_a_bad_line_is_named(tmp_path, line, cause):
    with pytest.raises(InputError, match=f"say.tsv:2.*{cause}"):
        read(tmp_path, f"*\ttimes\n{line}\n")
