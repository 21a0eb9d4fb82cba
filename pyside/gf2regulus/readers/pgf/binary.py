"""The layout of a `.pgf` of format 2.1, which GF 3.12 writes."""

from collections.abc import Callable, Iterator

from ...grammars import core
from ...support import activity, files
from ...support.errors import InputError, LimitError, Place
from .cursor import Cursor
from .pmcfg import Abstract, BoundVariable, Category, Concrete, Pre, Production, Read, Symbol, Symbols, Typing

MAX_NESTING = 100

_FORMAT = (2, 1)
_MARKS = [core.Mark[name] for name in ("BIND", "SOFT_BIND", "NON_EXIST", "SOFT_SPACE", "CAPIT", "ALL_CAPIT")]
_FIRST_MARK = 5


class PgfFile:
    """The abstract syntax is read at once. The languages have no index, so they are read in turn."""

    def __init__(self, file: str) -> None:
        self._in = Cursor(files.read_bytes(file), file)
        self._depth = 0
        self._dependent = False
        self._header()
        flags = self._flags()
        if flags.get("split") == "true":
            cause = "has its languages in other files; compile it without --split-pgf"
            raise InputError(cause, Place(file))
        self.abstract = self._abstract(flags)
        self._in.part = "the list of languages"
        self.languages = self._in.count()

    def concretes(self) -> Iterator[Concrete]:
        names = set()
        for _ in range(self.languages):
            concrete = self._concrete()
            if concrete.name in names:
                raise self._in.damaged("two languages have one name")
            names.add(concrete.name)
            yield concrete
        if left := len(self._in.data) - self._in.at:
            self._in.part = "the end"
            raise self._in.damaged(f"{left:,} bytes follow the last language")

    def _header(self) -> None:
        place = Place(self._in.file)
        if not self._in.data:
            raise InputError("is empty", place)
        header = self._in.take(4)
        if header[0] or header[2] or not header[1]:
            raise InputError("is not a .pgf: it does not begin as those that `gf -make` writes", place)
        found = header[1], header[3]
        if found[0] != _FORMAT[0] or found > _FORMAT:
            age = "newer" if found > _FORMAT else "older"
            cause = f"has format {found[0]}.{found[1]}, which is {age} than the 2.1 that can be read"
            raise InputError(f"{cause}; compile the grammar with GF 3.12", place)

    def _nested(self, *parts: Callable[[], object]) -> None:
        self._depth += 1
        if self._depth > MAX_NESTING:
            cause = f"{self._in.part} nests deeper than the limit of {MAX_NESTING}"
            raise LimitError(cause, Place(self._in.file))
        for part in parts:
            part()
        self._depth -= 1

    def _name(self) -> str:
        name = self._in.name()
        if not name or not name.isprintable():
            raise self._in.damaged(f"{name[:40]!r} is no name")
        return name

    def _literal(self) -> str:
        return str((self._in.text, self._in.number, self._in.real)[self._in.tag(3, "literal")]())

    def _flags(self) -> dict[str, str]:
        return dict(self._in.many(lambda: (self._in.name(), self._literal())))

    # The abstract syntax. Definitions, the arguments of categories and probabilities are passed over.

    def _abstract(self, outer_flags: dict[str, str]) -> Abstract:
        self._in.part = "the abstract syntax"
        name, flags = self._name(), self._flags()
        functions = dict(self._in.many(self._function))
        return Abstract(name, flags | outer_flags, functions, tuple(self._in.many(self._category)))

    def _function(self) -> tuple[str, Typing]:
        name = self._name()
        self._dependent = False
        arguments, category = self._type()
        signature = core.Signature(tuple(argument for _, argument in arguments), category)
        typing = Typing(signature, any(binds for binds, _ in arguments), self._dependent)
        self._in.number()
        if self._in.tag(2, "definition"):
            self._in.many(self._equation)
        self._in.real()
        return name, typing

    def _equation(self) -> None:
        self._in.many(self._pattern)
        self._expression()

    def _category(self) -> str:
        name = self._name()
        self._in.many(self._hypothesis)
        self._in.many(lambda: (self._in.real(), self._in.name()))
        self._in.real()
        return name

    def _type(self) -> tuple[list[tuple[bool, str]], str]:
        """The arguments, each with whether it binds variables, and the category."""
        arguments: list[tuple[bool, str]] = []
        self._nested(lambda: arguments.extend(self._in.many(self._hypothesis)))
        category = self._name()
        if self._in.many(self._expression):
            self._dependent = True
        return arguments, category

    def _hypothesis(self) -> tuple[bool, str]:
        self._binding()
        arguments, category = self._type()
        return bool(arguments), category

    def _binding(self) -> None:
        self._in.tag(2, "binding")
        self._in.name()

    def _expression(self) -> None:
        inner, number = self._expression, self._in.number
        kinds: list[list[Callable[[], object]]] = [
            [self._binding, inner],  # abstraction
            [inner, inner],  # application
            [self._literal],
            [number],  # metavariable
            [self._in.name],  # function
            [number],  # variable
            [inner, self._type],  # annotation
            [inner],  # implicit argument
        ]
        self._nested(*kinds[self._in.tag(len(kinds), "expression")])

    def _pattern(self) -> None:
        inner, name = self._pattern, self._in.name
        kinds: list[list[Callable[[], object]]] = [
            [name, lambda: self._in.many(inner)],  # application
            [name],  # variable
            [name, inner],  # x@p
            [],  # wildcard
            [self._literal],
            [inner],  # implicit argument
            [self._expression],  # inaccessible
        ]
        self._nested(*kinds[self._in.tag(len(kinds), "pattern")])

    # A concrete syntax. Print names and lindefs are passed over: no sentence of a whole tree uses them.

    def _concrete(self) -> Concrete:
        source = self._in
        source.part = "the list of languages"
        name = self._name()
        activity.step("reading", name)
        source.part = f"the flags of {name}"
        flags = self._flags()
        source.many(lambda: (source.name(), source.text()))
        source.part = f"the sequences of {name}"
        sequences = source.many(self._symbols)
        source.part = f"the functions of {name}"
        functions = source.many(lambda: self._cells(len(sequences)))
        source.part = f"the lindefs and linrefs of {name}"
        source.many(lambda: (source.number(), source.numbers()))
        linrefs = dict(source.many(lambda: (source.number(), source.many(lambda: self._linref(functions)))))
        source.part = f"the productions of {name}"
        productions, coercions = self._productions(functions)
        source.part = f"the categories of {name}"
        categories = dict(source.many(self._concrete_category))
        source.number()
        return Concrete(name, flags, sequences, productions, coercions, linrefs, categories)

    def _symbols(self) -> Symbols:
        return tuple([self._symbol() for _ in range(self._in.count())])

    def _symbol(self) -> Symbol:
        source = self._in
        tag = source.tag(_FIRST_MARK + len(_MARKS), "symbol")
        if tag < 2:
            return Read(source.number(), source.number())
        if tag == 2:
            source.number(), source.number()
            return BoundVariable()
        if tag == 3:
            return source.text()
        if tag == 4:
            found: list[Pre] = []
            self._nested(lambda: found.append(Pre(self._symbols(), tuple(source.many(self._form)))))
            return found[0]
        return _MARKS[tag - _FIRST_MARK]

    def _form(self) -> tuple[tuple[str, ...], Symbols]:
        symbols = self._symbols()
        return tuple(self._in.many(self._in.text)), symbols

    def _cells(self, sequences: int) -> tuple[str, tuple[int, ...]]:
        name, cells = self._in.name(), self._in.numbers()
        if cells and not 0 <= min(cells) <= max(cells) < sequences:
            raise self._in.damaged(f"{name[:40]!r} has a sequence that is not there")
        return name, cells

    def _linref(self, functions: list[tuple[str, tuple[int, ...]]]) -> int:
        _, cells = functions[self._in.index(len(functions), "function")]
        if len(cells) != 1:
            raise self._in.damaged(f"a linref has {len(cells)} strings")
        return cells[0]

    def _productions(
        self, functions: list[tuple[str, tuple[int, ...]]]
    ) -> tuple[dict[str, list[Production]], dict[int, list[int]]]:
        source = self._in
        productions: dict[str, list[Production]] = {}
        coercions: dict[int, list[int]] = {}
        for _ in range(source.count()):
            result = source.number()
            for n in range(source.count()):
                if not n % 4096:
                    activity.check()
                if source.tag(2, "production"):
                    coercions.setdefault(result, []).append(source.number())
                    continue
                name, cells = functions[source.index(len(functions), "function")]
                arguments = tuple([self._argument() for _ in range(source.count())])
                productions.setdefault(name, []).append(Production(result, arguments, cells))
        return productions, coercions

    def _argument(self) -> int:
        for _ in range(self._in.count()):  # The categories of the variables that it binds.
            self._in.number()
        return self._in.number()

    def _concrete_category(self) -> tuple[str, Category]:
        name, first, last = self._name(), self._in.number(), self._in.number()
        return name, Category(range(first, last + 1), tuple(self._in.many(self._in.text)))
