"""The syntax tree of GF source, with the sugar removed and no name resolved.

`at` is a node's offset in the text of its file, which `Text.place` turns into a line and a column. Nodes
compare and hash by identity, and nothing changes one once it is built: they are not frozen only because that
would triple the cost of building them. Chains of `++`, `+`, `|` and `let` are flat.
"""

from __future__ import annotations

from enum import StrEnum

from ...support.errors import Place
from ...support.slotted import slotted

MAX_NESTING = 1000


@slotted
class Text:
    """The decoded content of a file."""

    file: str
    content: str

    def place(self, at: int) -> Place:
        return Place(self.file, self.content.count("\n", 0, at) + 1, at - self.content.rfind("\n", 0, at))


@slotted
class Node:
    at: int


# Expressions, which include types


class Expression(Node):
    __slots__ = ()


@slotted
class Name(Expression):
    """A variable, a constant or a module's name. `[A]` is `ListA`."""

    name: str


@slotted
class Sort(Expression):
    """`Type`, `PType`, `Str`, `Strs` or `Tok`."""

    name: str


@slotted
class Literal(Expression):
    """A string is as it was written, spaces included: `[]` is `""`, and `["a b"]` is `"a b"`."""

    value: str | int | float


@slotted
class Meta(Expression):
    """`?`"""


@slotted
class Apply(Expression):
    """`function` is never an `Apply` itself."""

    function: Expression
    arguments: tuple[Expression, ...]


@slotted
class Implicit(Expression):
    """The argument in `f {x}`."""

    argument: Expression


@slotted
class Lambda(Expression):
    """`\\x, _ -> body`, and the arguments on the left of a `lin` or an `oper`."""

    names: tuple[str, ...]
    body: Expression


@slotted
class FunctionType(Expression):
    """`(name : argument) -> result`. In `argument -> result` the name is `_`."""

    name: str
    argument: Expression
    result: Expression


@slotted
class Binding(Node):
    """`name : type = value` in a record, a `let` or an `overload`."""

    name: str
    type: Expression | None
    value: Expression


@slotted
class Let(Expression):
    """Also `where`. Each binding sees those before it."""

    bindings: tuple[Binding, ...]
    body: Expression


@slotted
class Record(Expression):
    """`<a, b>` has the labels `p1` and `p2`. The only record without fields is `<>`."""

    fields: tuple[Binding, ...]


@slotted
class RecordType(Expression):
    """`A * B` has the labels `p1` and `p2`. `{}` is read as a type, though it may stand for a record."""

    fields: tuple[tuple[str, Expression], ...]


@slotted
class Project(Expression):
    """`record.label`, or a qualified name where `record` names a module. A label may be `$0`."""

    record: Expression
    label: str


@slotted
class Extend(Expression):
    """`left ** right`, of records or of record types."""

    left: Expression
    right: Expression


@slotted
class TableType(Expression):
    index: Expression
    value: Expression


@slotted
class Table(Expression):
    """`table index {rows}`. `\\\\x => t` is `table {x => t}`, and `t ** {rows}` gets a last row for `t`."""

    index: Expression | None
    rows: tuple[tuple[Pattern, Expression], ...]


@slotted
class ValueTable(Expression):
    """`table index [values]`, with one value for each parameter in order."""

    index: Expression
    values: tuple[Expression, ...]


@slotted
class Select(Expression):
    """`table ! index`. `case e of {rows}` is `table {rows} ! e`."""

    table: Expression
    index: Expression


@slotted
class Concat(Expression):
    parts: tuple[Expression, ...]


@slotted
class Glue(Expression):
    parts: tuple[Expression, ...]


@slotted
class Variants(Expression):
    """`variants {a ; b ; c}`, or if `chained`, `a | b | c`, which GF reads as `a | (b | c)`."""

    alternatives: tuple[Expression, ...]
    chained: bool = False


@slotted
class Pre(Expression):
    """Both notations. A form is its string and then its prefixes.

    The prefixes are strings, a `Strs` of prefixes, or the name of a `Strs`, a string or a pattern macro.
    """

    default: Expression
    forms: tuple[tuple[Expression, Expression], ...]


@slotted
class Strs(Expression):
    strings: tuple[Expression, ...]


@slotted
class Typed(Expression):
    """`<value : type>`"""

    value: Expression
    type: Expression


@slotted
class Quote(Expression):
    """`#pattern`, the value of a pattern macro."""

    pattern: Pattern


@slotted
class PatternType(Expression):
    """`pattern type`"""

    type: Expression


@slotted
class Lin(Expression):
    """`lin category value`, which adds the category's lock field to a record."""

    category: str
    value: Expression


@slotted
class Lincat(Expression):
    """`lincat category type`, which adds the category's lock field to a record type."""

    category: str
    type: Expression


@slotted
class Example(Expression):
    """`in category "text"`, which only GF's example-based preprocessor gives a meaning."""

    category: Expression
    text: str


@slotted
class Overload(Expression):
    """The body of an overloaded oper. It adds to the opers of the same name in `modules`.

    The oper's type is the same with `?` for each value.
    """

    modules: tuple[str, ...]
    alternatives: tuple[Binding, ...]


@slotted
class Constructors(Expression):
    """The body of a `param`: each constructor with the types of its arguments."""

    constructors: tuple[tuple[str, tuple[Expression, ...]], ...]


# Patterns


class Pattern(Node):
    __slots__ = ()


@slotted
class Wildcard(Pattern):
    """`_`"""


@slotted
class NamePattern(Pattern):
    """A constructor if one of this name is in scope, and otherwise a variable."""

    name: str


@slotted
class ConstructorPattern(Pattern):
    """A constructor that has a qualifier or arguments."""

    module: str | None
    name: str
    arguments: tuple[Pattern, ...]


@slotted
class LiteralPattern(Pattern):
    value: str | int | float


@slotted
class RecordPattern(Pattern):
    fields: tuple[tuple[str, Pattern], ...]


@slotted
class EitherPattern(Pattern):
    alternatives: tuple[Pattern, ...]


@slotted
class GluePattern(Pattern):
    """`left + right`. It groups to the left, which decides the order in which splits are tried."""

    left: Pattern
    right: Pattern


@slotted
class RepeatPattern(Pattern):
    """`pattern *`"""

    pattern: Pattern


@slotted
class AsPattern(Pattern):
    """`name @ pattern`"""

    name: str
    pattern: Pattern


@slotted
class NotPattern(Pattern):
    """`- pattern`"""

    pattern: Pattern


@slotted
class CharacterPattern(Pattern):
    """One of the characters of `["abc"]`, or with `?` any one."""

    characters: str | None


@slotted
class MacroPattern(Pattern):
    """`#name` or `#module.name`."""

    module: str | None
    name: str


@slotted
class DependentPattern(Pattern):
    """`~term` or `{pattern}`, which belong in a `def`."""


# Judgements and modules


class Kind(StrEnum):
    """What a name is defined as. An `OVERLOAD` is an oper whose body is an `Overload`."""

    CAT = "cat"
    FUN = "fun"
    PARAM = "param"
    CONSTRUCTOR = "constructor"
    OPER = "oper"
    OVERLOAD = "overloaded oper"
    LINCAT = "lincat"
    LIN = "lin"


class Role(StrEnum):
    """The part of a definition that a judgement gives."""

    TYPE = "type"
    BODY = "body"
    LINDEF = "lindef"
    LINREF = "linref"


@slotted
class Judgement(Node):
    """One part of the definition of one name. Without `expression` it only declares the name.

    | kind        | type                           | body                                 |
    | cat         | its context, ending in `Type`  |                                      |
    | fun, data   | its type                       |                                      |
    | param       |                                | `Constructors`                       |
    | constructor |                                | the `Name` of its param              |
    | oper        | its type                       | its value                            |
    | lincat      |                                | the type; also a lindef and a linref |
    | lin         |                                | the linearisation                    |
    """

    kind: Kind
    name: str
    role: Role
    expression: Expression | None


@slotted
class Import(Node):
    """`module`, `module [names]`, `module - [names]`, or `(alias = module)`.

    `names` are the only ones taken if `only` holds, and otherwise the ones left out.
    """

    module: str
    alias: str | None = None
    only: bool = False
    names: tuple[str, ...] = ()


@slotted
class Header(Node):
    """`kind name of target = extends ** functor with instances ** open opens in`.

    `kind` is the keyword. An instance's alias is its interface.
    """

    incomplete: bool
    kind: str
    name: str
    target: Import | None
    extends: tuple[Import, ...]
    functor: Import | None
    instances: tuple[Import, ...]
    opens: tuple[Import, ...]

    @property
    def imports(self) -> tuple[Import, ...]:
        """Every module that the header names, but for the interfaces that it instantiates."""
        clauses = (self.target, *self.extends, self.functor, *self.instances, *self.opens)
        return tuple(clause for clause in clauses if clause)

    @property
    def description(self) -> str:
        """Such as "an abstract syntax"."""
        noun = f"{self.kind} syntax" if self.kind in ("abstract", "concrete") else f"{self.kind} module"
        noun = f"incomplete {noun}" if self.incomplete else noun
        return f"an {noun}" if noun[0] in "ai" else f"a {noun}"
