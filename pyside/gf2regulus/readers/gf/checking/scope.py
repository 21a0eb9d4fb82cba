"""Where an expression stands: its module, its file and its local variables."""

from __future__ import annotations

from collections.abc import Callable, Mapping

from ....support.errors import InputError, Place
from ....support.slotted import slotted
from .. import syntax
from ..scopes import Definition, Module
from .types import Type

# Looking for a name like an unknown one takes time in proportion to the names.
MAX_NAMES_COMPARED = 5000

# What a variable stands for in a type, or the `let` expression that says so.
InType = Type | tuple[syntax.Expression, "Scope"] | None


class Fault(Exception):
    """An error within the expression at hand, which another way of checking it may yet avoid."""

    def __init__(self, cause: str, scope: Scope, node: syntax.Node) -> None:
        self.cause, self.scope, self.node = cause, scope, node

    def error(self) -> InputError:
        return InputError(self.cause, self.scope.place(self.node.at))


@slotted
class Local:
    """A variable."""

    slot: int
    type: Type
    denotation: InType = None
    lazy: bool = False


@slotted
class Scope:
    module: Module
    place: Callable[[int], Place]
    variables: Mapping[str, Local]
    size: int = 0

    def bind(self, name: str, type_: Type, denotation: InType = None, lazy: bool = False) -> Scope:
        local = Local(self.size, type_, denotation, lazy)
        return Scope(self.module, self.place, {**self.variables, name: local}, self.size + 1)

    def definition(self, node: syntax.Expression) -> Definition | None:
        """What a constant or a qualified name refers to. Any other expression gives None."""
        if type(node) is syntax.Name:
            return None if node.name in self.variables else self.named(None, node.name, node)
        if type(node) is syntax.Project and type(node.record) is syntax.Name:
            qualifier = node.record.name
            if qualifier not in self.variables:
                found = self.module.qualified(qualifier, node.label)
                if not found and not self.module.lookup(qualifier):
                    raise Fault(f"unknown name {qualifier}.{node.label}", self, node)
                return found
        return None

    def named(self, qualifier: str | None, name: str, node: syntax.Node) -> Definition:
        if qualifier:
            if found := self.module.qualified(qualifier, name):
                return found
            raise Fault(f"unknown name {qualifier}.{name}", self, node)
        if candidates := self.module.lookup(name):
            return candidates[0]
        # GF's canonical export spells `nonExist` in this way.
        if name.startswith("Predef_") and (found := self.module.qualified("Predef", name[len("Predef_") :])):
            return found
        from difflib import get_close_matches

        known = [*self.variables, *self.module.definitions][:MAX_NAMES_COMPARED]
        hint = "".join(f"; did you mean {like}?" for like in get_close_matches(name, known, 1, 0.75))
        raise Fault(f"unknown name {name}{hint}", self, node)


def body_scope(definition: Definition) -> Scope:
    return Scope(definition.module, definition.place, {})


def type_scope(definition: Definition) -> Scope:
    return Scope(definition.module, definition.type_place, {})
