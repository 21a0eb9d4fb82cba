"""The formats, and what the consumer of each one needs."""

from collections.abc import Callable
from dataclasses import dataclass

from ...grammars.cfg import Cfg
from . import gbnf, gsl, jsgf, json, lark, nltk, openfst, pocketsphinx, srgs_abnf, srgs_xml
from .heading import Heading


@dataclass(frozen=True, slots=True)
class Format:
    """`characters`: it describes text, spaces included. `finite_state`: its language must be regular.

    `unfolded`: its consumer copies each rule at each use. `automaton`: it has states and arcs, and no rules.
    `follows_every_parse`: ambiguity is exponential in its consumer. `write_and_warn` also holds the text
    against its consumer's limits.
    """

    write: Callable[[Cfg, Heading], str]
    takes_left_recursion: bool = False
    takes_tags: bool = False
    characters: bool = False
    finite_state: bool = False
    unfolded: bool = False
    automaton: bool = False
    takes_weights: bool = True
    follows_every_parse: bool = False
    write_and_warn: Callable[[Cfg], tuple[str, list[str]]] | None = None


FORMATS = {
    "gsl": Format(gsl.write, takes_tags=True),
    "jsgf": Format(jsgf.write),
    "pocketsphinx": Format(pocketsphinx.write, finite_state=True, unfolded=True),
    "srgs-xml": Format(srgs_xml.write, takes_tags=True),
    "srgs-abnf": Format(srgs_abnf.write, takes_tags=True),
    "openfst": Format(openfst.write, finite_state=True, automaton=True),
    "gbnf": Format(
        gbnf.write,
        characters=True,
        takes_weights=False,
        follows_every_parse=True,
        write_and_warn=gbnf.written,
    ),
    "lark": Format(
        lark.write,
        takes_left_recursion=True,
        characters=True,
        takes_weights=False,
        write_and_warn=lark.written,
    ),
    "nltk": Format(nltk.write, takes_left_recursion=True),
    "json": Format(json.write, takes_left_recursion=True),
}
