"""The statements of a `.mg` file, checked, as the facts of `prolog/mgrammar/mgrammar.pl`."""

from __future__ import annotations

import unicodedata
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from graphlib import CycleError, TopologicalSorter

from lark import Token

from ...engine import Term, facts_text
from ...support.errors import InputError, Place
from ...support.files import Warn, read_text
from .patterns import Declarations, Scope, parts, unquoted
from .syntax import Syntax, statements

_EMPTY: Term = ("sequence", [])


@dataclass(frozen=True, slots=True)
class Subgrammar:
    """`meanings` is the control expression with meanings for rules and without transformations.

    It is none where the subgrammar has no meaningful rule.
    """

    place: Place
    meanings: Term | None


@dataclass(frozen=True, slots=True)
class Definition:
    """What a file says. `arities` has every meaning, and 0 for that of a basic expression."""

    facts: str
    arities: Mapping[str, int]
    subgrammars: Mapping[str, Subgrammar]


def read_definition(file: str, warn: Warn) -> Definition:
    found = statements(unicodedata.normalize("NFC", read_text(file, warn)), file)
    reader = _Reader(file)
    # Statements may come in any order: each kind is read after those that it refers to.
    for kinds in (
        ["attribute"],
        ["category"],
        ["start", "basic", "rule", "transformation", "surface", "word"],
        ["subgrammar"],
    ):
        for statement in found:
            if statement.data in kinds:
                getattr(reader, statement.data)(*parts(statement))
    if not any(statement.data == "start" for statement in found):
        raise InputError("an M-grammar names the category of its sentences, as in `start S ;`", Place(file))
    reader.refuse_surface_cycles()
    for name in reader.unused.values():
        warn(f"{reader.declared.place(name)}: {name} is in no control expression, so it never applies")
    return Definition(facts_text(reader.facts), reader.arities, reader.subgrammars)


class _Reader:
    """A method for each kind of statement, which takes the statement's parts."""

    def __init__(self, file: str) -> None:
        self.declared = Declarations(file)
        self.facts: list[Term] = []
        self.arities: dict[str, int] = {}
        self.subgrammars: dict[str, Subgrammar] = {}
        self.unused: dict[str, Token] = {}
        self._meanings: dict[str, str | None] = {}
        self._only_children: dict[str, dict[str, Token]] = {}

    def attribute(self, name: Token, values: Syntax) -> None:
        attributes = self.declared.attributes
        attributes[self.declared.new(name, attributes)] = self.declared.distinct(parts(values))

    def category(self, names: Syntax, attributes: Syntax | None) -> None:
        declared = self.declared
        listed = parts(attributes) if attributes else []
        for attribute in listed:
            declared.known(attribute, declared.attributes, "a declared attribute")
        for name in parts(names):
            declared.categories[declared.new(name, declared.categories)] = declared.distinct(listed)

    def start(self, names: Syntax) -> None:
        self.facts += [("start_category", category) for category in self._categories(names)]

    def basic(self, meanings: Syntax, node: Syntax) -> None:
        pattern = Scope(self.declared).closed(node)
        self.facts += [("basic", self._meaning(meaning, 0), pattern) for meaning in parts(meanings)]

    def rule(self, name: Token, meaning: Token | None, cases: Syntax) -> None:
        for case in parts(cases):
            self._meaning(meaning or name, len(parts(case)) - 1)
        self._relation(name, str(meaning or name), cases)

    def transformation(self, name: Token, cases: Syntax) -> None:
        if any(len(parts(case)) != 2 for case in parts(cases)):
            raise self.declared.fault(name, f"the transformation {name} must take exactly one tree")
        self._relation(name, None, cases)

    def subgrammar(self, name: Token, heads: Syntax, exports: Syntax, control: Syntax) -> None:
        key = self.declared.new(name, self.subgrammars)
        used: list[str] = []

        def by_name(rule: Token) -> Term:
            used.append(self.declared.known(rule, self._meanings, "a rule or a transformation"))
            self.unused.pop(rule, None)
            return ("name", str(rule))

        def by_meaning(rule: Token) -> Term:
            return ("name", meaning) if (meaning := self._meanings[rule]) else _EMPTY

        categories = self._categories(heads), self._categories(exports)
        self.facts.append(("subgrammar", key, *categories, _expression(control, by_name)))
        meanings = _expression(control, by_meaning) if any(self._meanings[rule] for rule in used) else None
        self.subgrammars[key] = Subgrammar(self.declared.place(name), meanings)

    def surface(self, label: Syntax, *alternatives: Syntax) -> None:
        mother = parts(label)[0]
        for alternative in alternatives:
            scope = Scope(self.declared)
            category, attributes = scope.label(label)
            items = [parts(daughter) for daughter in parts(alternative)]
            daughters: list[Term] = []
            for child, mark in items:
                one = ("one", *scope.label(child))
                daughters.append(("many" if mark == "*" else "optional", one) if mark else one)
            required = [parts(child)[0] for child, mark in items if not mark]
            if not required:
                raise self.declared.fault(mother, "a surface rule needs a daughter without ? or *")
            if len(required) == 1:
                self._only_children.setdefault(category, {})[str(required[0])] = mother
            self.facts.append(("surface_rule", category, attributes, daughters))

    def word(self, spelling: Token, node: Syntax) -> None:
        if not (words := unquoted(spelling).split()):
            raise self.declared.fault(spelling, "a word cannot be empty")
        self.facts.append(("word", words[0], words[1:], Scope(self.declared).closed(node)))

    def refuse_surface_cycles(self) -> None:
        try:
            TopologicalSorter(self._only_children).prepare()
        except CycleError as error:
            cycle = error.args[1][::-1]
            cause = f"the surface rules {' = '.join(cycle)} give a sentence endlessly many trees"
            raise self.declared.fault(self._only_children[cycle[0]][cycle[1]], cause) from None

    def _categories(self, names: Syntax) -> list[str]:
        return [self.declared.category(name) for name in parts(names)]

    def _meaning(self, name: Token, arity: int) -> str:
        if (earlier := self.arities.setdefault(str(name), arity)) != arity:
            raise self.declared.fault(
                name, f"the meaning {name} has arity {arity} here, and {earlier} before"
            )
        return str(name)

    def _relation(self, name: Token, meaning: str | None, cases: Syntax) -> None:
        key = self.declared.new(name, self._meanings)
        self._meanings[key], self.unused[key] = meaning, name
        for *arguments, result in map(parts, parts(cases)):
            sides = Scope(self.declared).relation(arguments, result)
            self.facts.append(("m_rule", key, ("meaning", meaning) if meaning else "epsilon", *sides))


def _expression(choice: Syntax, leaf: Callable[[Token], Term]) -> Term:
    """A control expression as `prolog/mgrammar/control.pl` has it."""
    alternatives: list[Term] = []
    for sequence in parts(choice):
        items: list[Term] = []
        for operand, mark in map(parts, parts(sequence)):
            item = leaf(operand) if isinstance(operand, Token) else _expression(operand, leaf)
            if mark in ("*", "+"):
                item = ("repeated", item)
            items.append(("choice", [_EMPTY, item]) if mark in ("*", "?") else item)
        alternatives.append(("sequence", items))
    return ("choice", alternatives)
