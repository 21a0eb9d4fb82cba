"""Pronunciations for the words that the dictionary lacks, by the letter-to-sound rules of flite's `t2p`."""

import shutil
import subprocess
import unicodedata
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from ..support import activity
from ..support.errors import SetupError
from .dictionary import PHONES, Dictionary, missing_words, pronunciations

_PATIENCE = 60
_NAMED_WORDS = 100
_PAUSE = "PAU"
_OUR_PHONES = {"AX": "AH", "AXR": "ER"}
# Letters that are no ASCII letter with an accent, and the apostrophe of print.
_PLAIN = str.maketrans({"æ": "ae", "œ": "oe", "ø": "o", "ł": "l", "đ": "d", "ð": "th", "þ": "th", "’": "'"})


@dataclass(frozen=True, slots=True)
class Lexicon:
    """The `ways` to say some words. The dictionary lacks the `missing` ones, and most have `guesses`."""

    ways: Mapping[str, tuple[str, ...]]
    missing: tuple[str, ...]
    guesses: Mapping[str, str]

    def warnings(self) -> list[str]:
        """The guesses are lines of a file for `--dictionary`."""
        found = []
        if self.guesses:
            named, rest = _few(self.guesses)
            lines = "".join(f"\n{word} {self.guesses[word]}" for word in named)
            found.append(
                f"the dictionary lacks these words{rest}, so their pronunciations are guessed; "
                f"to correct one, put its line in a file for --dictionary{lines}"
            )
        if unsaid := [word for word in self.missing if word not in self.guesses]:
            named, rest = _few(unsaid)
            found.append(
                "the dictionary lacks these words, so no sentence with one can be recognised: "
                f"{' '.join(named)}{rest}; give their pronunciations with --dictionary"
                + ("" if shutil.which("t2p") else ", or install flite, whose t2p guesses them")
            )
        return found


def _few(words: Iterable[str]) -> tuple[list[str], str]:
    """Words with letters come first, as digits and signs would crowd them out."""
    ordered = sorted(words, key=lambda word: (not word[0].isalpha(), word))
    more = len(ordered) - _NAMED_WORDS
    return ordered[:_NAMED_WORDS], f" and {more} more, which --json lists" * (more > 0)


class Pronouncer:
    """A dictionary, and a guess for each other word that is asked for. A word is guessed once."""

    def __init__(self, dictionary: Dictionary) -> None:
        self._dictionary = dictionary
        self._guesses: dict[str, str] = {}

    def lexicon(self, words: Iterable[str]) -> Lexicon:
        ways = pronunciations(words, self._dictionary)
        missing = missing_words(ways, self._dictionary)
        for word in missing:
            if word not in self._guesses:
                activity.step("guessing pronunciations", word)
                self._guesses[word] = self._guess(word)
        guesses = {word: self._guesses[word] for word in missing if self._guesses[word]}
        return Lexicon(ways | {word: (phones,) for word, phones in guesses.items()}, missing, guesses)

    def _guess(self, word: str) -> str:
        """`t2p` passes over all but ASCII, so accents go first, and a word in another script has no guess."""
        letters = unicodedata.normalize("NFKD", word.casefold()).translate(_PLAIN)
        plain = "".join(letter for letter in letters if not unicodedata.combining(letter))
        if known := pronunciations([plain], self._dictionary)[plain]:
            return known[0]
        return _t2p(plain) if plain.isascii() and plain.isprintable() else ""


def _t2p(word: str) -> str:
    if not (program := shutil.which("t2p")):
        return ""
    try:
        # After the space, a word that begins with a hyphen is no option.
        done = subprocess.run(
            [program, f" {word}"], stdin=subprocess.DEVNULL, capture_output=True, timeout=_PATIENCE
        )
    except (OSError, subprocess.TimeoutExpired) as error:
        raise SetupError(f"flite's t2p does not run: {error}") from None
    said = (phone.rstrip("012") for phone in done.stdout.decode(errors="replace").upper().split())
    phones = [_OUR_PHONES.get(phone, phone) for phone in said if phone != _PAUSE]
    return " ".join(phones) if not done.returncode and set(phones) <= set(PHONES) else ""
