"""The part of JSGF that PocketSphinx reads rightly, and its pronunciation dictionaries.

The passes have left only right recursion. There is one public rule, no `<VOID>` and no quoted word.
"""

import re
from collections.abc import Iterable

from ...grammars.cfg import Cfg
from . import jsgf
from .heading import Heading
from .names import refuse, require_token


def write(grammar: Cfg, heading: Heading) -> str:
    return jsgf.write(grammar, heading, _word)


def _word(word: str) -> str:
    require_token(word, "PocketSphinx")
    if special := jsgf.SPECIAL.search(word):
        raise refuse(
            word, "PocketSphinx", f"{special[0]} needs quotes, which it takes for a part of the word"
        )
    return word


def missing_words(grammar: Cfg, dictionary: Iterable[str]) -> list[str]:
    """The grammar's words that begin no line of the dictionary. `word(2)` is a second way to say `word`."""
    known = {re.sub(r"(?<=.)\(\d+\)$", "", line.split(" ", 1)[0]) for line in dictionary}
    return sorted(word for word in grammar.words() if word not in known)
