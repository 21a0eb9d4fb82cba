"""The term language of Ljunglöf (2007, section 2.2), with variants and the special tokens.

The front end makes these terms; the conversion and the lineariser read them. Equal terms are one object, so
terms compare and hash by identity, and a term is a graph that must be walked with a memo.
None is changed once it is made.

A linearisation is in long normal form, led by its category's lincat:

    lin(RecordType) = Record of lin, with exactly the lincat's fields
    lin(TableType)  = Table(Variable, lin)
    lin(StrType)    = string
    lin(ParamType)  = value

    string = Token | Mark | Concat of string | Pre | read | Case to string | Variants of string
    value  = Parameter | Record of value | Variable | read | Project(value) | Part(value)
           | Case to value | Variants of value
    read   = Argument | Project(read) | Select(read, value)

So the paper's `[p1 => t1; ...]` is `Table(x, Case(x, rows))`, and `table {...} ! v` is `Case(v, rows)`. A
pattern binds nothing: what its variable would stand for is written as a `Project` or `Part` of the value.
A value has exactly the type that its place asks for, with no subtyping left.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import Enum
from typing import TYPE_CHECKING

from ..support.slotted import slotted, valued

if TYPE_CHECKING:
    from .paradigms import Paradigm

INT, FLOAT, STRING = LITERAL_CATEGORIES = ("Int", "Float", "String")

# Types


@valued
class StrType:
    """A sequence of tokens."""


@valued
class Constructor:
    name: str
    arguments: tuple[Type, ...] = ()


@slotted
class ParamType:
    """One object for each parameter type, with a name that is unique in the grammar.

    `Ints n` has the constructors "0" to "n".
    """

    name: str
    constructors: tuple[Constructor, ...]


@valued
class RecordType:
    """Fields in GF's order, without lock fields."""

    fields: tuple[tuple[str, Type], ...]


@valued
class TableType:
    """`index` is a parameter type or a record of such."""

    index: Type
    value: Type


Type = StrType | ParamType | RecordType | TableType

# Patterns


@valued
class Wildcard:
    """Matches every value."""


@valued
class ParameterPattern:
    type: ParamType
    constructor: str
    arguments: tuple[Pattern, ...] = ()


@valued
class RecordPattern:
    """A field that is not listed may have any value."""

    fields: tuple[tuple[str, Pattern], ...]


@valued
class Either:
    patterns: tuple[Pattern, ...]


@valued
class Negation:
    pattern: Pattern


Pattern = Wildcard | ParameterPattern | RecordPattern | Either | Negation

# Terms


class Mark(Enum):
    """The special tokens of Angelov (2015). The token "&+" is `BIND`, and "&|" is `CAPIT`."""

    BIND = "BIND"
    SOFT_BIND = "SOFT_BIND"
    SOFT_SPACE = "SOFT_SPACE"
    CAPIT = "CAPIT"
    ALL_CAPIT = "ALL_CAPIT"
    NON_EXIST = "nonExist"


@slotted
class Token:
    """One token: never empty, and without white space."""

    text: str


@slotted
class Concat:
    """With no parts, the empty string."""

    parts: tuple[Term, ...]


@slotted
class Pre:
    """The first form with a prefix that begins the next word, or else `default`.

    A form holds only tokens and marks; a `Case` or `Variants` in the source stands outside the `Pre`.
    """

    default: tuple[Token | Mark, ...]
    forms: tuple[tuple[tuple[str, ...], tuple[Token | Mark, ...]], ...]


@slotted
class Argument:
    """The paper's `$n`, counted from 0."""

    position: int
    category: str


@slotted
class Variable:
    """The index of the enclosing `Table` that has `depth` tables around it."""

    depth: int
    type: Type


@slotted
class Parameter:
    type: ParamType
    constructor: str
    arguments: tuple[Term, ...] = ()


@slotted
class Record:
    fields: tuple[tuple[str, Term], ...]


@slotted
class Project:
    record: Term
    label: str


@slotted
class Part:
    """An argument of `value`. It is used only where a `Case` has found `value` to be a `constructor`."""

    value: Term
    constructor: str
    position: int


@slotted
class Table:
    variable: Variable
    body: Term


@slotted
class Select:
    table: Term
    index: Term


@slotted
class Case:
    """The body of the first row that matches. Where none does, the term has no value."""

    value: Term
    rows: tuple[tuple[Pattern, Term], ...]


@slotted
class Variants:
    """Free variation. With no alternatives, the term has no value.

    `choice` is numbered within the function. One use of the function makes each choice once, so all its
    `Variants` with that number, in every field and cell, take the same position. Cells that choose apart
    have numbers of their own.
    """

    choice: int
    alternatives: tuple[Term, ...]


Term = (
    Token | Mark | Concat | Pre | Argument | Variable | Parameter | Record | Project | Part | Table | Select
) | (Case | Variants)

# Grammars


@valued
class Signature:
    """The context-free typing `f : A1 -> ... -> An -> A`."""

    arguments: tuple[str, ...]
    category: str

    def __str__(self) -> str:
        return " -> ".join([*self.arguments, self.category])


@valued
class Function:
    """A function with its linearisation.

    `condition` is a string without tokens or reads of strings. It has a value for just those arguments and
    choices for which GF gives the function a linearisation, which a `variants {}` in any cell denies.
    `approximation` says how the function was widened to make it context-free GF.

    A word of a large lexicon has a `paradigm` and `tokens`, and its `term` is the `lin` of another such word.
    """

    name: str
    signature: Signature
    term: Term
    condition: Term | None = None
    approximation: str | None = None
    paradigm: Paradigm | None = None
    tokens: tuple[str, ...] = ()

    @property
    def lin(self) -> Term:
        return self.paradigm.inflected(self.tokens) if self.paradigm else self.term


@valued
class Omission:
    """A function that the start category reaches but that is in no sentence. It has a `Function` only if
    its lin could be read.

    `loses_sentences` is false where GF has no sentence for it either, as for a missing `lin`.
    """

    function: str
    reason: str
    loses_sentences: bool


@dataclass(frozen=True, slots=True)
class Grammar:
    """A concrete syntax, cut down to what its start category reaches.

    `functions` are in the order of the source, and `signatures` has the whole abstract syntax. A lincat may
    lack fields that no sentence needs. A literal category has the lincat `{s : Str}` and no functions.
    `sentence` is the read of `Argument(0, start)` that GF prints. `sources` are the files that were read.
    `say` has the spoken words that the user gave some tokens. `tenses` is `present` if modules were read as
    that library has them, and else `all`.
    """

    name: str
    abstract: str
    start: str
    sentence: Term
    lincats: Mapping[str, Type]
    functions: tuple[Function, ...]
    signatures: Mapping[str, Signature]
    omissions: tuple[Omission, ...] = ()
    case_sensitive: bool = True
    warnings: tuple[str, ...] = ()
    sources: tuple[str, ...] = ()
    say: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    tenses: str = "all"
