"""What PocketSphinx searches: a grammar and its pronunciations, as the text of two files."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from hashlib import sha256

from ..compilation.automata.automaton import ArcWeights, Automaton
from ..compilation.automata.widening import affordable_automaton
from ..compilation.formats import pocketsphinx as jsgf
from ..compilation.formats.heading import Heading
from ..compilation.pipeline import Passes
from ..compilation.policy import Corpus, weigh_arcs, weigh_productions
from ..compilation.transforms.building import listing
from ..compilation.transforms.useless import remove_useless
from ..grammars.cfg import Cfg
from ..grammars.regulus import SpokenForms
from ..grammars.words import NO_FORMS
from ..support import activity
from ..support.errors import InputError

NETWORKS = ("minimal", "jsgf")
"""Our automaton, or the one that PocketSphinx unfolds."""


@dataclass(frozen=True, slots=True)
class Network:
    """PocketSphinx gives a meaning to brackets and the like, so the files have the `words` as w0, w1 ...

    `warnings` say if the automaton was widened, and name the sentences of a corpus that gave no weights.
    """

    words: tuple[str, ...]
    dictionary: str
    grammar_format: str
    grammar: str
    warnings: tuple[str, ...] = field(default=(), repr=False)

    def digest(self) -> bytes:
        """Minimal networks of one language have the same."""
        return sha256(repr(self).encode()).digest()


def for_listening(passes: Passes, kind: str = "minimal") -> Passes:
    """The same passes, with what an automaton needs, and with whole words for the dictionary."""
    removal = "moore" if passes.left_recursion == "keep" else passes.left_recursion
    return replace(passes, bind="glue", regular=True, left_recursion=removal, unfoldable=kind == "jsgf")


def network_of(
    grammar: Cfg,
    ways: Mapping[str, tuple[str, ...]],
    kind: str = "minimal",
    corpus: Corpus | None = None,
    say: SpokenForms = NO_FORMS,
) -> Network:
    """The grammar has been through `for_listening`'s passes. A word without `ways` to say it is left out.

    Without a `corpus`, the ways on from a state are equally likely.
    """
    activity.step("preparing the recogniser")
    lacking = {word for word in grammar.words() if not ways[word]}
    grammar = remove_useless(grammar.having(p for p in grammar.productions if lacking.isdisjoint(p.rhs)))
    if not grammar.words():
        raise InputError(
            f"every sentence has a word that the US English dictionary lacks: {listing(sorted(lacking))}; "
            "give their pronunciations with --dictionary"
        )
    names = {word: f"w{number}" for number, word in enumerate(sorted(grammar.words()))}
    renamed = grammar.having(
        p._replace(rhs=tuple(names[s] if type(s) is str else s for s in p.rhs)) for p in grammar.productions
    )
    entries = "".join(
        f"{name}{f'({number})' * (number > 1)} {phones}\n"
        for word, name in names.items()
        for number, phones in enumerate(ways[word], 1)
    )
    warnings: tuple[str, ...] = ()
    if kind == "jsgf":
        if corpus:
            rules = weigh_productions(grammar, corpus, say)
            renamed, warnings = replace(renamed, weights=rules.result.weights), rules.warnings
        return Network(tuple(names), entries, "jsgf", jsgf.write(renamed, Heading("g", "en-US")), warnings)
    automaton, warnings = affordable_automaton(renamed)
    if corpus:
        arcs = weigh_arcs(automaton, corpus, say, names)
        weights, warnings = arcs.result, warnings + arcs.warnings
    else:
        weights = automaton.even_weights()
    return Network(tuple(names), entries, "fsg", "\n".join(_fsg(automaton, weights)), warnings)


def _fsg(automaton: Automaton, weights: ArcWeights) -> Iterator[str]:
    """PocketSphinx's format for automata, which has one final state."""
    end = len(automaton.arcs)
    yield from ("FSG_BEGIN g", f"NUM_STATES {end + 1}", "START_STATE 0", f"FINAL_STATE {end}")
    for state, (arcs, ways) in enumerate(zip(automaton.arcs, weights)):
        yield from (f"TRANSITION {state} {arcs.get(word, end)} {p:.9g} {word}" for word, p in ways.items())
    yield "FSG_END\n"
