"""From trees to sentences, and sentences made up from a grammar."""

from collections.abc import Iterator
from functools import partial
from itertools import islice
from typing import Unpack

from ..grammars.trees import MAX_DEPTH, Tree
from ..runtime.generation.drawing import Generated, unseen
from ..support import activity
from ..support.errors import InputError
from ..support.files import FilePath
from .loading import Grammar, LoadOptions, loaded

DEFAULT_COUNT = 10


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
    return list(islice(grammar._linearize(tree, tokens), None if all_variants else 1))


def why_no_sentence(grammar: Grammar, tree: Tree) -> str:
    """The cause, for a tree that `linearize` gave nothing for."""
    return grammar._why_no_sentence(tree)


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
    activity.step("generating")
    spell = partial(linearize, grammar, all_variants=all_variants, tokens=tokens)
    draws = grammar._with_rules("generation")._draws(seed, depth, depth if exhaustive else None, spell)
    if not exhaustive:
        return islice(unseen(draws), DEFAULT_COUNT if count is None else count)
    return islice((sentence for drawn in draws for sentence in drawn), count)
