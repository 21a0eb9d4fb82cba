"""Names for rules that are safe in every format, and the refusal of words that a format cannot hold."""

import re
import string
import unicodedata
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import count, product

from ...grammars.names import FreshNames, lettered
from ...support.errors import InputError

ROOT = "main"

_LONGEST_NAME = 40
# Each of these means something in one of the formats, in lower or in upper case.
_RESERVED = frozenset(
    {ROOT, "root", "start", "null", "void", "garbage", "and", "or", "opt", "kc", "pc", "public", "nil"}
    | {"never", "any_word", "any_next_word", "any_character"}
)


def safe_names(categories: Sequence[str], uses: Counter[str], short: bool) -> dict[str, str]:
    """Distinct names of the form `[a-z][a-z0-9_]*`. The first category is the root."""
    names = {categories[0]: ROOT}
    if short:
        return names | dict(zip(sorted(categories[1:], key=lambda name: -uses[name]), _short_names()))
    supply = FreshNames(_RESERVED, "_")
    return names | {name: supply.fresh(identifier(name.removeprefix("gf_"))) for name in categories[1:]}


def identifier(name: str) -> str:
    plain = unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode().lower()
    found = "_".join(re.findall("[a-z0-9]+", plain))[:_LONGEST_NAME].rstrip("_")
    return lettered(found, "c")


def _short_names() -> Iterator[str]:
    for length in count():
        for letters in product(string.ascii_lowercase, *[string.ascii_lowercase + string.digits] * length):
            if (name := "".join(letters)) not in _RESERVED:
                yield name


def refuse(word: str, format_: str, cause: str) -> InputError:
    return InputError(f"{format_} cannot hold the word {word!r}: {cause}")


def require_token(word: str, format_: str) -> None:
    """Recognisers split at white space, also inside quotes, and have no way to write a control character."""
    if not word or any(
        c.isspace() or unicodedata.category(c) in ("Cc", "Cs") or c in "\ufffe\uffff" for c in word
    ):
        raise refuse(word, format_, "a word must not be empty or have white space or a control character")
