"""Pronunciations: those of PocketSphinx's US English model, and the user's."""

import re
from collections.abc import Iterable, Mapping
from itertools import product
from pathlib import Path

from ..support import files
from ..support.errors import InputError, Place
from ..support.files import FilePath, Warn

Dictionary = Mapping[str, tuple[str, ...]]
"""The ways to say each word, as phones with spaces between. The words are in lower case."""

_VOWELS = "AA AE AH AO AW AY EH ER EY IH IY OW OY UH UW"
_CONSONANTS = "B CH D DH F G HH JH K L M N NG P R S SH T TH V W Y Z ZH"
PHONES = tuple(sorted([*_VOWELS.split(), *_CONSONANTS.split()]))

_OWN_DICTIONARY = "en-us/cmudict-en-us.dict"


def read_dictionary(additions: FilePath | None, warn: Warn) -> Dictionary:
    """The model's own dictionary, with the user's pronunciations after its own."""
    from pocketsphinx import get_model_path

    own = Path(get_model_path(_OWN_DICTIONARY)).read_text("utf-8")
    found: dict[str, tuple[str, ...]] = {}
    for line in own.splitlines():
        word, _, phones = line.partition(" ")
        word = word.partition("(")[0]
        found[word] = (*found.get(word, ()), phones)
    if additions is not None:
        for number, line in enumerate(files.read_text(additions, warn).split("\n"), 1):
            if (entry := line.split()) and not entry[0].startswith((";;", "##")):
                word, said = re.sub(r"(?<=.)\(\d+\)$", "", entry[0]).lower(), entry[1:]
                said = [phone.upper().rstrip("012") for phone in said]
                if not said or not set(said) <= set(PHONES):
                    cause = f"a word must be followed by its phones, of: {' '.join(PHONES)}"
                    raise InputError(cause, Place(str(additions), number))
                found[word] = (*found.get(word, ()), " ".join(said))
    return found


def pronunciations(words: Iterable[str], dictionary: Dictionary) -> dict[str, tuple[str, ...]]:
    """For each word as it is spelled, perhaps none. A word with hyphens may be said as its parts are."""
    found = {}
    for word in words:
        parts = [dictionary.get(part, ())[:1] for part in word.lower().split("-")]
        found[word] = tuple(dict.fromkeys(dictionary.get(word.lower()) or map(" ".join, product(*parts))))
    return found


def missing_words(words: Iterable[str], dictionary: Dictionary) -> tuple[str, ...]:
    return tuple(sorted(word for word, ways in pronunciations(words, dictionary).items() if not ways))
