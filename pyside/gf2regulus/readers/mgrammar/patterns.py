"""Patterns of S-trees, checked against the declarations, as the terms of `prolog/mgrammar/strees.pl`."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable
from dataclasses import dataclass, field
from typing import Any

from lark import Token

from ...engine import Term, Variable
from ...support.errors import InputError, Place
from .syntax import Syntax


def parts(syntax: Syntax) -> list[Any]:
    """The children, whose kinds the lark grammar fixes."""
    return syntax.children


def unquoted(string: Token) -> str:
    return re.sub(r"\\(.)", r"\1", string[1:-1])


@dataclass
class Declarations:
    """The values of each attribute and the attributes of each category, in one file."""

    file: str
    attributes: dict[str, list[str]] = field(default_factory=dict)
    categories: dict[str, list[str]] = field(default_factory=dict)

    def place(self, token: Token) -> Place:
        return Place(self.file, token.line, token.column)

    def fault(self, token: Token, cause: str) -> InputError:
        return InputError(cause, self.place(token))

    def known(self, name: Token, among: Collection[str], kind: str) -> str:
        if name not in among:
            raise self.fault(name, f"{name} is not {kind}")
        return str(name)

    def new(self, name: Token, among: Collection[str]) -> str:
        if name in among:
            raise self.fault(name, f"{name} is given twice")
        return str(name)

    def distinct(self, names: Iterable[Token]) -> list[str]:
        found: dict[str, None] = {}
        for name in names:
            found[self.new(name, found)] = None
        return list(found)

    def category(self, name: Token) -> str:
        return self.known(name, self.categories, "a declared category")


class Scope:
    """The variables of one fact. Each stands for a tree, a run of trees or a value, and for that alone."""

    def __init__(self, declarations: Declarations) -> None:
        self._declared = declarations
        self._variables: dict[str, tuple[Variable, str]] = {}
        self._trees: list[Token] = []

    def relation(self, arguments: list[Syntax], result: Syntax) -> tuple[list[Term], Term]:
        """The two sides of a rule. Each holds all the trees that the other needs, so it is reversible."""
        left = [self._pattern(argument) for argument in arguments]
        count = len(self._trees)
        right = self._pattern(result)
        shared = set(self._trees[:count]) & set(self._trees[count:])
        for variable in self._trees:
            if variable not in shared:
                cause = f"{variable} stands on one side of <=> only, so the rule is not reversible"
                raise self._declared.fault(variable, cause)
        return left, right

    def closed(self, node: Syntax) -> Term:
        """A pattern that stands for finitely many trees."""
        pattern = self._pattern(node)
        if self._trees:
            cause = f"{self._trees[0]} stands for any tree, which only a rule or a transformation allows"
            raise self._declared.fault(self._trees[0], cause)
        return pattern

    def label(self, label: Syntax) -> tuple[str, list[Term]]:
        """The category, and what each of its attributes may be."""
        name, *settings = parts(label)
        declared = self._declared
        attributes = declared.categories[declared.category(name)]
        allowed: dict[str, Term] = {a: ("among", declared.attributes[a]) for a in attributes}
        declared.distinct(parts(setting)[0] for setting in settings)
        for attribute, given in map(parts, settings):
            domain = declared.attributes[declared.known(attribute, attributes, f"an attribute of {name}")]
            if isinstance(given, Token):
                allowed[attribute] = ("shared", self._variable(given, "a value"), domain)
            else:
                for value in parts(given):
                    declared.known(value, domain, f"a value of {attribute} ({', '.join(domain)})")
                allowed[attribute] = ("among", declared.distinct(parts(given)))
        return str(name), list(allowed.values())

    def _pattern(self, syntax: Syntax) -> Term:
        first, *rest = parts(syntax)
        if syntax.data == "stem":
            return ("stem", unquoted(first))
        if syntax.data == "node":
            return ("node", *self.label(first), [self._pattern(child) for child in rest])
        self._trees.append(first)
        if syntax.data == "run":
            return ("run", self._variable(first, "a run of trees"))
        tree = self._variable(first, "a tree")
        return ("any", tree) if rest[0] is None else ("labelled", tree, *self.label(rest[0]))

    def _variable(self, name: Token, kind: str) -> Variable:
        variable, earlier = self._variables.setdefault(str(name), (Variable(len(self._variables)), kind))
        if kind != earlier:
            raise self._declared.fault(name, f"{name} stands for {kind} here, and for {earlier} before")
        return variable
