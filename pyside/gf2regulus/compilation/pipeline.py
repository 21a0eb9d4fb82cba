"""The order of the passes, and the measuring of each."""

import time
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial

from ..grammars.cfg import Cfg
from ..grammars.regulus import SpokenForms
from ..support import activity
from .automata.unfolding import make_unfoldable
from .spelling.capitals import apply_capitals
from .spelling.glue import glue
from .spelling.pre import relax_pre, resolve_pre
from .spelling.signs import spell_signs
from .spelling.spacing import write_spaces
from .spelling.tokens import spell_words
from .spelling.unspoken import drop_unspoken_pre
from .transforms.building import MAX_RULES
from .transforms.compactor import compact
from .transforms.cycles import remove_cycles
from .transforms.empty import remove_empty
from .transforms.immediate import detect_immediate_recursion
from .transforms.leftcorner import left_corner_transform
from .transforms.paull import paull
from .transforms.recursion import left_recursive, self_embedding
from .transforms.regular import approximate
from .transforms.useless import remove_useless


@dataclass(frozen=True, slots=True)
class Size:
    """How large a context-free grammar is. `symbols` counts those of all right-hand sides."""

    categories: int
    rules: int
    symbols: int


@dataclass(frozen=True, slots=True)
class Pass:
    """One step of a compilation, with its time and the grammar's size before and after."""

    name: str
    seconds: float
    before: Size
    after: Size


@dataclass(frozen=True, slots=True)
class Passes:
    """What to do to a context-free grammar.

    `say` has the `spoken` words of some tokens. `spaces` writes the spaces into the words. `unfoldable` makes
    the grammar small for a recogniser that copies rules. `trees` says that the meanings are GF trees.
    """

    spoken: bool = True
    say: SpokenForms = field(default_factory=dict)
    pre: str = "exact"
    bind: str = "apart"
    spaces: bool = False
    compact: bool = True
    immediate_recursion: str = "off"
    remove_empty: bool = True
    remove_cycles: bool = True
    regular: bool = False
    left_recursion: str = "keep"
    unfoldable: bool = False
    trees: bool = False
    max_rules: int = MAX_RULES


def size_of(grammar: Cfg) -> Size:
    productions = grammar.productions
    return Size(len({p.lhs for p in productions}), len(productions), sum(len(p.rhs) for p in productions))


class _Run:
    """A grammar on its way through the passes. A pass that returns its input is not listed."""

    def __init__(self, grammar: Cfg, passes: Passes) -> None:
        self.grammar, self.passes = grammar, passes
        self.log: list[Pass] = []
        self._size = size_of(grammar)
        self._compacted: Cfg | None = None

    def apply(self, name: str, change: Callable[[Cfg], Cfg]) -> None:
        activity.step("transforming", name)
        began = time.perf_counter()
        if (changed := change(self.grammar)) is not self.grammar:
            self.log.append(Pass(name, time.perf_counter() - began, self._size, size_of(changed)))
            self.grammar, self._size = changed, self.log[-1].after

    def compact(self) -> None:
        if self.passes.compact and self.grammar is not self._compacted:
            self.apply("compactor", compact)
            self._compacted = self.grammar

    def clean(self, *, needed: bool = False) -> None:
        """Remove empty productions and cycles, where that is asked for or `needed` by the next pass."""
        if needed or self.passes.remove_empty:
            self.apply("empty rules", partial(remove_empty, trees=self.passes.trees))
        if needed or self.passes.remove_cycles:
            self.apply("cycles", partial(remove_cycles, limit=self.passes.max_rules))


def run_passes(grammar: Cfg, passes: Passes) -> tuple[Cfg, list[Pass]]:
    """The spelled and transformed grammar, which has no productions if its language is empty."""
    run = _Run(grammar, passes)
    run.apply("useless rules", remove_useless)
    run.compact()
    _spell(run, passes)
    if run.grammar.productions:
        _transform(run, passes)
    return run.grammar, run.log


def _spell(run: _Run, passes: Passes) -> None:
    limit = passes.max_rules
    run.apply("signs", partial(spell_signs, spoken=passes.spoken, say=passes.say))
    if passes.spoken:
        run.apply("unspoken pre", partial(drop_unspoken_pre, glued=passes.bind == "glue", say=passes.say))
    if passes.pre == "any":
        run.apply("pre in any form", relax_pre)
    run.apply("pre", partial(resolve_pre, limit=limit))
    if not passes.spoken:
        run.apply("capitals", partial(apply_capitals, limit=limit))
    # Written text needs no whole words: a bound part just lacks its space.
    if passes.spoken or not passes.spaces:
        if passes.bind == "glue":
            say = passes.say if passes.spoken else None
            run.apply("glue", partial(glue, limit=limit, trees=passes.trees, say=say))
        run.apply("words", partial(spell_words, spoken=passes.spoken, say=passes.say))
    if passes.spaces:
        run.apply("spaces", partial(write_spaces, limit=limit))


def _transform(run: _Run, passes: Passes) -> None:
    run.clean()
    run.compact()
    for side in ("left", "right"):
        if passes.immediate_recursion in (side, "both"):
            run.apply(f"immediate {side} recursion", partial(detect_immediate_recursion, left=side == "left"))
            run.clean()
    if passes.regular and self_embedding(run.grammar):
        run.clean(needed=True)
        run.apply("Mohri and Nederhof", approximate)
        run.clean()
        run.compact()
    if passes.left_recursion != "keep" and left_recursive(run.grammar):
        run.clean(needed=True)
        if passes.left_recursion == "paull":
            run.apply("Paull", partial(paull, limit=passes.max_rules))
        else:
            run.apply("left corner", partial(left_corner_transform, limit=passes.max_rules))
        run.clean()
    run.compact()
    if passes.unfoldable and not self_embedding(run.grammar) and not left_recursive(run.grammar):
        run.clean(needed=True)
        run.apply("sharing", partial(make_unfoldable, limit=passes.max_rules))
