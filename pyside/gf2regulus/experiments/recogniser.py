"""PocketSphinx with its US English model, listening for one grammar."""

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from itertools import product
from pathlib import Path
from tempfile import TemporaryDirectory

import pocketsphinx

from .. import activity, files
from ..cfg.building import listing
from ..cfg.grammar import Cfg
from ..cfg.pipeline import Passes
from ..cfg.useless import remove_useless
from ..errors import InputError, Place, SetupError
from ..files import FilePath, Warn
from ..formats import pocketsphinx as jsgf
from ..formats.heading import Heading
from .automaton import Automaton, minimal_automaton

Dictionary = Mapping[str, tuple[str, ...]]
"""The ways to say each word, as phones with spaces between. The words are in lower case."""

_OWN_DICTIONARY = "en-us/cmudict-en-us.dict"


def read_dictionary(additions: FilePath | None, warn: Warn) -> Dictionary:
    """The model's own dictionary, with the user's pronunciations after its own."""
    own = Path(pocketsphinx.get_model_path(_OWN_DICTIONARY)).read_text("utf-8")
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


def for_listening(passes: Passes, network: str = "minimal") -> Passes:
    """The same passes, with what an automaton needs, and with whole words for the dictionary."""
    removal = "moore" if passes.left_recursion == "keep" else passes.left_recursion
    return replace(passes, bind="glue", regular=True, left_recursion=removal, unfoldable=network == "jsgf")


def _pronunciations(word: str, dictionary: Dictionary) -> tuple[str, ...]:
    """A word with hyphens may be said as its parts are."""
    parts = [dictionary.get(part, ())[:1] for part in word.lower().split("-")]
    return dictionary.get(word.lower()) or tuple(map(" ".join, product(*parts)))


def missing_words(words: Iterable[str], dictionary: Dictionary) -> tuple[str, ...]:
    return tuple(sorted({word for word in words if not _pronunciations(word, dictionary)}))


def cannot_hear(missing: Iterable[str]) -> str:
    return (
        f"the dictionary lacks these words, so no sentence with one can be recognised: {' '.join(missing)}; "
        "give their pronunciations with --dictionary"
    )


class Recogniser:
    """The grammar has been through `for_listening`'s passes. What needs a `missing` word is not listened for.

    The `network` is "minimal" for our automaton, or "jsgf" for the one that PocketSphinx unfolds.
    """

    def __init__(self, grammar: Cfg, dictionary: Dictionary, network: str) -> None:
        self.missing = missing_words(grammar.words(), dictionary)
        lacking = set(self.missing)
        grammar = remove_useless(grammar.having(p for p in grammar.productions if lacking.isdisjoint(p.rhs)))
        if not grammar.words():
            raise InputError(
                f"every sentence has a word that the US English dictionary lacks: {listing(self.missing)}; "
                "give their pronunciations with --dictionary"
            )
        # PocketSphinx gives a meaning to brackets and the like, so it only gets to see numbered words.
        names = {word: f"w{number}" for number, word in enumerate(grammar.words())}
        self._words = {name: word for word, name in names.items()}
        grammar = grammar.having(
            p._replace(rhs=tuple(names[s] if type(s) is str else s for s in p.rhs))
            for p in grammar.productions
        )
        entries = (
            f"{name}{f'({number})' * (number > 1)} {phones}\n"
            for word, name in names.items()
            for number, phones in enumerate(dict.fromkeys(_pronunciations(word, dictionary)), 1)
        )
        activity.step("preparing the recogniser")
        if network == "jsgf":
            self._decoder = _decoder("".join(entries), "jsgf", jsgf.write(grammar, Heading("g", "en-US")))
        else:
            self._decoder = _decoder("".join(entries), "fsg", "\n".join(_fsg(minimal_automaton(grammar))))

    def hear(self, sound: bytes) -> tuple[str, ...]:
        """The likeliest sentence, or no words if the search reached the end of none."""
        self._decoder.start_utt()
        self._decoder.process_raw(sound, full_utt=True)
        self._decoder.end_utt()
        best = self._decoder.hyp()
        return tuple(self._words[name] for name in best.hypstr.split()) if best else ()


def _fsg(automaton: Automaton) -> Iterator[str]:
    """PocketSphinx's format for automata. The ways on from a state are equally likely."""
    end, finals = len(automaton.arcs), set(automaton.finals)
    yield from ("FSG_BEGIN g", f"NUM_STATES {end + 1}", "START_STATE 0", f"FINAL_STATE {end}")
    for state, arcs in enumerate(automaton.arcs):
        ways = [*arcs.items(), *[("", end)] * (state in finals)]
        yield from (f"TRANSITION {state} {target} {1 / len(ways):.9f} {word}" for word, target in ways)
    yield "FSG_END\n"


def _decoder(dictionary: str, kind: str, grammar: str) -> pocketsphinx.Decoder:
    with TemporaryDirectory(prefix="gf2regulus-") as folder:
        paths = {"dict": Path(folder, "words"), kind: Path(folder, "grammar")}
        paths["dict"].write_text(dictionary, "ascii")
        paths[kind].write_text(grammar, "utf-8")
        try:
            # The search for a best path through the lattice may leave the grammar.
            return pocketsphinx.Decoder(
                lm=None, bestpath=False, loglevel="FATAL", **{key: str(path) for key, path in paths.items()}
            )
        except RuntimeError as error:
            raise SetupError(f"PocketSphinx does not start: {error}") from None
