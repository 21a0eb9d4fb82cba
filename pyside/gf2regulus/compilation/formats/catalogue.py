"""The formats, and what the consumer of each one needs."""

from collections.abc import Callable
from dataclasses import dataclass

from ...grammars.cfg import Cfg
from . import gbnf, gsl, jsgf, json, lark, nltk, pocketsphinx, srgs_abnf, srgs_xml
from .heading import Heading


@dataclass(frozen=True, slots=True)
class Format:
    """`characters`: it describes text, spaces included. `finite_state`: it is unfolded into an automaton."""

    write: Callable[[Cfg, Heading], str]
    takes_left_recursion: bool = False
    takes_tags: bool = False
    characters: bool = False
    finite_state: bool = False


FORMATS = {
    "gsl": Format(gsl.write, takes_tags=True),
    "jsgf": Format(jsgf.write),
    "pocketsphinx": Format(pocketsphinx.write, finite_state=True),
    "srgs-xml": Format(srgs_xml.write, takes_tags=True),
    "srgs-abnf": Format(srgs_abnf.write, takes_tags=True),
    "gbnf": Format(gbnf.write, characters=True),
    "lark": Format(lark.write, takes_left_recursion=True, characters=True),
    "nltk": Format(nltk.write, takes_left_recursion=True),
    "json": Format(json.write, takes_left_recursion=True),
}
