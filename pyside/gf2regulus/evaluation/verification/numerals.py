"""The forms that a number may have in a sentence. GF writes 3.5 in one way, and reads 03.50 and 35e-1 too."""

import re
from collections.abc import Iterator

from ...grammars.regulus import SpokenForms

_CHARACTERS = "0123456789.eE+-"
_INT = re.compile(r"-?[0-9]+")
_FLOAT = re.compile(r"-?[0-9]+(\.[0-9]+)?([eE][-+]?[0-9]+)?")


def number_forms(number: int | float, words: list[str], say: SpokenForms) -> list[str]:
    """Its own form, and the others that the words may hold. A point need not be said."""
    text = f" {'  '.join(words)} "
    for character in sorted(_CHARACTERS, key=lambda character: -len(say.get(character, ()))):
        if said := say.get(character):
            text = text.replace(f" {'  '.join(said)} ", f" {character} ")
    pattern, read = (_INT, int) if isinstance(number, int) else (_FLOAT, float)
    runs = re.findall(f"[{_CHARACTERS}]+", text.replace(" ", ""))
    forms = (
        form for run in runs for form in _pieces(run) if pattern.fullmatch(form) and read(form) == number
    )
    return list(dict.fromkeys([str(number), *forms]))


def _pieces(run: str) -> Iterator[str]:
    for start in range(len(run)):
        for end in range(start + 1, len(run) + 1):
            yield run[start:end]
            yield from (f"{run[start:point]}.{run[point:end]}" for point in range(start + 1, end))
