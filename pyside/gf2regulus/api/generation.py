"""From trees to sentences, and sentences made up from a grammar."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import islice
from typing import Unpack

from ..grammars import core, orthography, regulus
from ..grammars.trees import MAX_DEPTH, Tree
from ..runtime.generation.tree_generator import TreeGenerator
from ..runtime.linearisation import Lineariser
from ..support import activity
from ..support.errors import InputError, Place
from ..support.files import FilePath
from .loading import Grammar, LoadOptions, loaded

DEFAULT_COUNT = 10
# Random generation ends after this many draws in a row that gave nothing new.
MAX_IDLE_DRAWS = 1000


@dataclass(frozen=True, slots=True)
class Generated:
    """A sentence with its GF `tree`, or from a Regulus grammar with its `sem` in Prolog's syntax."""

    sentence: str
    tree: Tree | None = None
    sem: str | None = None


def linearize(
    grammar: Grammar | FilePath,
    tree: Tree | str,
    *,
    all_variants: bool = False,
    tokens: bool = False,
    **options: Unpack[LoadOptions],
) -> list[str]:
    """The first sentence that the tree has, or with `all_variants` every one; none if it has none.

    The text is as it is written. With `tokens` it is as GF's shell prints it, with `&+` and `&|`.
    """
    grammar = loaded(grammar, **options)
    tree = Tree.read(tree) if isinstance(tree, str) else tree
    content = grammar._content
    if isinstance(content, core.Grammar | regulus.Grammar):
        lineariser = lineariser_of(grammar)
        variants: Iterable[str] = lineariser.tokens(tree) if tokens else lineariser.texts(tree)
    else:
        variants = content.linearize(tree)
    return list(islice(variants, None if all_variants else 1))


def why_no_sentence(grammar: Grammar, tree: Tree) -> str:
    """The cause, for a tree that `linearize` gave nothing for."""
    if not isinstance(grammar._content, core.Grammar):
        return "the rules do not apply to it"
    reasons = {omission.function: omission.reason for omission in grammar._content.omissions}
    lacking = [
        f"{f}: {reasons.get(f, 'it has no linearisation')}" for f in lineariser_of(grammar).lacking(tree)
    ]
    return "; ".join(lacking) or "it needs a form that does not exist (nonExist or variants {})"


def lineariser_of(grammar: Grammar) -> Lineariser:
    return grammar._once("lineariser", lambda: Lineariser(grammar._core("linearising")))


def generate(
    grammar: Grammar | FilePath,
    *,
    count: int | None = None,
    depth: int | None = None,
    seed: int = 0,
    exhaustive: bool = False,
    all_variants: bool = False,
    tokens: bool = False,
    **options: Unpack[LoadOptions],
) -> Iterator[Generated]:
    """Different sentences of a GF or Regulus grammar, made as they are asked for.

    They are `count` random ones (10 by default; fewer if no more turn up), the same for the same `seed`. With
    `exhaustive` they are all to the `depth`, shallow ones first, unless `count` stops them earlier.
    `all_variants` and `tokens` are as for `linearize`.
    """
    if count is not None and count < 0:
        raise InputError(f"the count must not be negative, but is {count}")
    if depth is not None and not 1 <= depth <= MAX_DEPTH:
        raise InputError(f"the depth must be from 1 to {MAX_DEPTH}, but is {depth}")
    if exhaustive and depth is None:
        raise InputError("exhaustive generation needs a depth")
    grammar = loaded(grammar, **options)
    limit = depth if exhaustive else None
    activity.step("generating")
    if isinstance(grammar._content, regulus.Grammar):
        draws = _from_rules(grammar, seed, depth, limit)
    elif isinstance(grammar._content, core.Grammar):
        draws = _from_trees(grammar, seed, depth, limit, all_variants, tokens)
    else:
        raise InputError("generation needs a GF concrete syntax or a Regulus grammar", Place(grammar.file))
    if not exhaustive:
        return islice(_new(draws, MAX_IDLE_DRAWS), DEFAULT_COUNT if count is None else count)
    return islice((sentence for draw in draws for sentence in draw), count)


def _from_trees(
    grammar: Grammar, seed: int, depth: int | None, limit: int | None, all_variants: bool, tokens: bool
) -> Iterator[list[Generated]]:
    generator = grammar._once("tree generator", lambda: TreeGenerator(grammar._core("generation")))
    for tree in generator.exhaustive(limit) if limit else generator.random(seed, depth):
        texts = linearize(grammar, tree, all_variants=all_variants, tokens=tokens)
        yield [Generated(text, tree) for text in texts]


def _from_rules(
    grammar: Grammar, seed: int, depth: int | None, limit: int | None
) -> Iterator[list[Generated]]:
    from ..grammars.sem import show
    from ..runtime.generation.derivations import Generator

    generator = grammar._once("rule generator", lambda: Generator(grammar._rules()))
    for derivation in generator.exhaustive(limit) if limit else generator.random(seed, depth):
        yield [Generated(orthography.written(derivation.symbols) or "", sem=show(derivation.sem))]


def _new(draws: Iterator[list[Generated]], patience: int) -> Iterator[Generated]:
    """The sentences that have not been given before, until `patience` draws in a row have none."""
    seen: set[Generated] = set()
    idle = 0
    for draw in draws:
        new = [sentence for sentence in draw if sentence not in seen]
        seen.update(new)
        yield from new
        idle = 0 if new else idle + 1
        if idle == patience:
            return
