"""Pronunciations: those of PocketSphinx's US English model, and the user's."""

import re
from collections.abc import Iterable, Mapping, Sequence
from itertools import product
from pathlib import Path

from ..support import files
from ..support.errors import InputError, Place
from ..support.files import FilePath, Warn

Dictionary = Mapping[str, tuple[str, ...]]
"""The ways to say each word, as phones with spaces between. The words are in lower case."""

_OWN_DICTIONARY = "en-us/cmudict-en-us.dict"
_NAMED_WORDS = 100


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
        known = set(re.findall("[A-Z]+", own))
        for number, line in enumerate(files.read_text(additions, warn).split("\n"), 1):
            if (entry := line.split()) and not entry[0].startswith((";;", "##")):
                word, said = re.sub(r"(?<=.)\(\d+\)$", "", entry[0]).lower(), entry[1:]
                said = [phone.upper().rstrip("012") for phone in said]
                if not said or not known.issuperset(said):
                    cause = f"a word must be followed by its phones, of: {' '.join(sorted(known))}"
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


def cannot_hear(missing: Sequence[str]) -> str:
    """The warning. Words with letters come first, as digits and signs would crowd them out."""
    named = sorted(missing, key=lambda word: (not word[0].isalpha(), word))[:_NAMED_WORDS]
    rest = f" and {len(missing) - len(named)} more, which --json lists" * (len(missing) > len(named))
    return (
        "the dictionary lacks these words, so no sentence with one can be recognised: "
        f"{' '.join(named)}{rest}; give their pronunciations with --dictionary"
    )
