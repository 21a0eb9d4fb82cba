"""The file of `--say`: on each line a token, a tab, and the words that people say for it."""

from ..grammars.regulus import SpokenForms
from ..support import files
from ..support.errors import InputError, Place
from ..support.files import Warn


def read_spoken_forms(file: str, warn: Warn) -> SpokenForms:
    forms = {}
    for number, line in enumerate(files.read_text(file, warn).split("\n"), 1):
        token, tab, words = line.partition("\t")
        if tab:
            forms[token.strip()] = tuple(words.lower().split())
        elif line.strip():
            raise InputError("a line must have a token, a tab and its words", Place(file, number))
    return forms
