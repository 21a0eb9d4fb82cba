"""The three attuning measures of Rous (1991) and, between GF grammars, the search for trees.

In GF a function is a meaningful rule and its own meaning, and the abstract syntax is the underlying grammar.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import TYPE_CHECKING, Literal, NamedTuple

from ...grammars import core
from ...grammars.trees import Tree
from .search import unsayable

if TYPE_CHECKING:
    from ...readers.mgrammar import MGrammar


@dataclass(frozen=True, slots=True)
class Difference:
    """Something that the grammar named `source` has and `target` does not.

    `measure` is one of the paper's three, or "tree" for a `tree` that only the source can say.
    """

    measure: Literal["arity", "meanings", "grammar", "tree"]
    source: str
    target: str
    message: str
    tree: Tree | None = None


@dataclass(frozen=True, slots=True)
class Attunement:
    """What `attune` found. It is true if there is no difference. `notes` say what was not looked at."""

    differences: tuple[Difference, ...]
    notes: tuple[str, ...]

    def __bool__(self) -> bool:
        return not self.differences


class Side(NamedTuple):
    name: str
    grammar: core.Grammar | MGrammar


def compare(sides: Sequence[Side], steps: int) -> Attunement:
    found: list[Difference | str] = [note for side in sides for note in _left_out(side)]
    for one, other in combinations(sides, 2):
        found += _typings(one, other)
        for source, target in ((one, other), (other, one)):
            found += _meanings(source, target)
            found += _derivations(source, target, steps)
    differences = tuple(entry for entry in found if isinstance(entry, Difference))
    return Attunement(differences, tuple(entry for entry in found if isinstance(entry, str)))


def _unread(grammar: core.Grammar) -> list[str]:
    """The functions that have a lin which is beyond context-free GF."""
    return [omission.function for omission in grammar.omissions if omission.loses_sentences]


def _left_out(side: Side) -> Iterator[str]:
    if isinstance(side.grammar, core.Grammar) and (functions := _unread(side.grammar)):
        yield f"{side.name}: trees with {', '.join(functions)} were not searched"


def _arities(grammar: core.Grammar | MGrammar) -> Mapping[str, int | None]:
    """Every meaning that the grammar expresses, with its arity where that is known."""
    if not isinstance(grammar, core.Grammar):
        return grammar.arities
    return {f.name: len(f.signature.arguments) for f in grammar.functions} | dict.fromkeys(_unread(grammar))


def _typings(one: Side, other: Side) -> Iterator[Difference]:
    """Arities and, in GF, the underlying grammar. These differences hold in both directions."""

    def unlike(measure: Literal["arity", "grammar"], what: str, ours: object, theirs: object) -> Difference:
        return Difference(
            measure, one.name, other.name, f"{what} is {ours} in {one.name} and {theirs} in {other.name}"
        )

    ours, theirs = one.grammar, other.grammar
    arities = _arities(theirs)
    for name, arity in _arities(ours).items():
        if arity is not None and arities.get(name) not in (None, arity):
            yield unlike("arity", f"the arity of {name}", arity, arities[name])
    if isinstance(ours, core.Grammar) and isinstance(theirs, core.Grammar):
        if ours.start != theirs.start:
            yield unlike("grammar", "the start category", ours.start, theirs.start)
        for name in {**_arities(ours), **arities}:
            first, second = ours.signatures.get(name), theirs.signatures.get(name)
            if first and second and first != second and len(first.arguments) == len(second.arguments):
                yield unlike("grammar", f"the type of {name}", str(first), str(second))


def _meanings(source: Side, target: Side) -> Iterator[Difference]:
    theirs = target.grammar
    expressed = _arities(theirs)
    omitted = {o.function for o in theirs.omissions} if isinstance(theirs, core.Grammar) else set()
    for name in _arities(source.grammar):
        if name in expressed:
            continue
        if not isinstance(theirs, core.Grammar):
            lack = "has no rule or basic expression that means"
        elif name not in theirs.signatures:
            lack = "has no function"
        elif name in omitted:
            lack = "has no lin for"
        elif isinstance(source.grammar, core.Grammar):
            continue  # Another difference keeps its start category from reaching the function.
        else:
            lack = "has no sentence with"
        yield Difference(
            "meanings", source.name, target.name, f"{target.name} {lack} {name}, unlike {source.name}"
        )


def _derivations(source: Side, target: Side, steps: int) -> Iterator[Difference | str]:
    """What the source derives and the target does not, and a note where the look was not complete."""
    ours, theirs = source.grammar, target.grammar
    direction = f"from {source.name} to {target.name}"
    if isinstance(ours, core.Grammar) and isinstance(theirs, core.Grammar):
        findings = unsayable(ours, theirs, steps)
        for tree, gap in findings.trees:
            message = f"{source.name} can say {tree} and {target.name} cannot: {gap.function} {gap.cause}"
            yield Difference("tree", source.name, target.name, message, tree)
        if findings.size is not None:
            yield f"{direction}, the search stopped after the trees of up to {findings.size} nodes"
    elif isinstance(ours, core.Grammar) or isinstance(theirs, core.Grammar):
        yield f"{direction}, only arities and meanings were compared, as one is GF and one an M-grammar"
    else:
        for subgrammar, meanings in ours.sequences_beyond(theirs):
            sequence = f"the sequence {' '.join(meanings)}" if meanings else "a sequence without meanings"
            message = f"the subgrammar {subgrammar} of {source.name} allows {sequence}"
            message += f", and its counterpart in {target.name} does not"
            yield Difference("grammar", source.name, target.name, message)
