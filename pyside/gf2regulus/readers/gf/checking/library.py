"""The checked definitions of a program. Each is checked when it is first needed, or comes from the cache."""

from collections.abc import Sequence
from functools import reduce

from ....support import activity
from ....support.errors import InputError
from .. import syntax
from ..abstract import Typing, typing_of
from ..cache import code_digest
from ..code import Checked, Code
from ..limits import Budget
from ..modules import Program
from ..scopes import Definition, Module
from ..syntax import Kind
from . import functions, overloading, records, storage, strings, tables, types
from .checker import Checker, key_of
from .denotations import Denotations, body_of
from .scope import body_scope, type_scope
from .types import Type

_RULES = {**functions.RULES, **records.RULES, **tables.RULES, **strings.RULES}


class Library:
    def __init__(self, program: Program, budget: Budget) -> None:
        self.denotations = Denotations(program.predef, budget)
        self.resolved: dict[object, overloading.Alternative | None] = {}
        self._program = program
        self._universe = self.denotations.universe
        self._within = self.denotations.underway.within
        self._types: dict[Definition, Type] = {}
        self._typings: dict[Definition, Typing] = {}
        self._constants: dict[tuple[Module, str], Typing] = {}
        self._lin_types: dict[tuple[Module, Typing, bool], Type] = {}
        self._alternatives: dict[Definition, list[overloading.Alternative]] = {}
        self._checked: dict[Module, dict[str, Checked]] = {}
        self._changed: dict[Module, None] = {}

    # Code

    def checked(self, definition: Definition, position: int | None = None) -> Checked:
        """The code of an oper, a lin or an overloaded alternative. All that it uses is checked too."""
        found = self._of_module(definition.module).get(key_of(definition, position))
        return found or self._check(definition, position)[0]

    def code_of(self, module: str, key: str) -> Code:
        """The code that a `Global` names."""
        name, _, position = key.rpartition("#")
        definitions = self._program.modules[module].definitions
        if key in definitions:
            return self.checked(definitions[key]).code
        return self.checked(definitions[name], int(position)).code

    def linref(self, lincat: Definition) -> Code | None:
        """The function that gives a category's sentence, if the grammar has one."""
        if lincat.linref is None:
            return None
        type_ = self._universe.function(self.denotations.lincat(lincat), types.STR)
        return self._checked_as(lincat, "linref", lincat.linref, type_)[0].code

    def check_whole(self, definition: Definition) -> None:
        """Check a definition that nothing may use."""
        if definition.kind is Kind.OVERLOAD:
            for position in range(len(_overload(definition.type).alternatives)):
                self.checked(definition, position)
        elif definition.kind is Kind.PARAM:
            self.denotations.constructors(definition)
        elif definition.kind is Kind.LINCAT:
            type_ = self._universe.function(types.STR, self.denotations.lincat(definition))
            self.linref(definition)
            if definition.lindef:
                self._checked_as(definition, "lindef", definition.lindef, type_)
        elif definition.kind in (Kind.OPER, Kind.LIN):
            self.checked(definition)

    def _check(self, definition: Definition, position: int | None) -> tuple[Checked, Type]:
        if position is not None:
            body = _overload(definition.body).alternatives[position].value
            expected: Type | None = self.alternatives(definition)[position].results[0]
        elif definition.kind is Kind.LIN:
            body, expected = body_of(definition), self._lin_type(definition, locked=False)
        else:
            body, expected = body_of(definition), self.type_of(definition) if definition.type else None
        checked, found = self._checked_as(definition, position, body, expected)
        self._of_module(definition.module)[key_of(definition, position)] = checked
        self._changed[definition.module] = None
        if expected is None:
            self._types[definition] = found
        return checked, found

    def _checked_as(
        self, definition: Definition, part: object, body: syntax.Expression, expected: Type | None
    ) -> tuple[Checked, Type]:
        with self._within(definition, part):
            checker, scope = Checker(self, _RULES), body_scope(definition)
            if expected is None:
                value, expected = checker.infer(body, scope)
            else:
                value = checker.check(body, expected, scope)
            used = [self.checked(*reference).partial for reference in dict.fromkeys(checker.references)]
        return Checked(value, checker.partial or any(used)), expected

    # Types

    def typing(self, function: Definition) -> Typing:
        """The words of a category share one typing, since a lexicon has many."""
        found = self._typings.get(function)
        if found is None:
            node = function.passing_type
            if type(node) is syntax.Name:
                key = function.module, node.name
                found = self._constants.get(key) or self._constants.setdefault(key, typing_of(function, node))
            else:
                found = typing_of(function, node)
            self._typings[function] = found
        return found

    def type_of(self, definition: Definition) -> Type:
        """The type that a name has in an expression."""
        return self._types.get(definition) or self._types.setdefault(definition, self._type_of(definition))

    def _type_of(self, definition: Definition) -> Type:
        if definition.kind is Kind.PARAM:
            return types.PTYPE
        if definition.kind in (Kind.LINCAT, Kind.CAT):
            return types.TYPE
        if definition.kind is Kind.CONSTRUCTOR:
            arguments = self.denotations.constructors(definition.param)[definition.name]
            return self._function(arguments, self._universe.parameter(definition.param))
        if definition.kind is Kind.LIN:
            return self._lin_type(definition, locked=True)
        if definition.type is None:
            return self._check(definition, None)[1]
        with self._within(definition, "type"):
            return self.denotations.type(definition.type, type_scope(definition))

    def _function(self, arguments: Sequence[Type], result: Type) -> Type:
        return reduce(lambda rest, first: self._universe.function(first, rest), reversed(arguments), result)

    def _lin_type(self, lin: Definition, locked: bool) -> Type:
        """A lin that serves as an oper gives a `locked` record."""
        module = lin.module
        function = module.abstract and module.abstract.definitions.get(lin.name)
        if not function or function.kind is not Kind.FUN:
            raise InputError(f"the lin {lin.name} has no function in an abstract syntax", lin.place())
        key = module, self.typing(function), locked
        return self._lin_types.get(key) or self._lin_types.setdefault(key, self._type_of_typing(*key))

    def _type_of_typing(self, module: Module, typing: Typing, locked: bool) -> Type:
        universe, arguments = self._universe, []
        for category, count in zip(typing.signature.arguments, typing.bindings):
            type_ = self.denotations.lincat(module.definitions.get(category))
            variables = {f"${position}": types.STR for position in range(count)}
            arguments.append(universe.extend(type_, universe.record(variables)) if count else type_)
        category = typing.signature.category
        result = self.denotations.lincat(module.definitions.get(category))
        return self._function(arguments, universe.locked(result, category) if locked else result)

    def alternatives(self, definition: Definition) -> list[overloading.Alternative]:
        """The alternatives of an overloaded oper: its own, and then those that it adds to."""
        if definition not in self._alternatives:
            scope, found = body_scope(definition), []
            with self._within(definition, "type"):
                for position, binding in enumerate(_overload(definition.type).alternatives):
                    assert binding.type
                    type_ = self.denotations.type(binding.type, scope)
                    found.append(overloading.alternative(definition, position, type_, self._universe))
                for other in definition.overloaded:
                    found += self.alternatives(other) if other.kind is Kind.OVERLOAD else []
            self._alternatives[definition] = found
        return self._alternatives[definition]

    # The cache

    def _of_module(self, module: Module) -> dict[str, Checked]:
        if module not in self._checked:
            activity.step("checking", module.name)
            self._checked[module] = storage.decode(self._program.cache.read(_key(module)))
        return self._checked[module]

    def save(self) -> None:
        """Put in the cache the modules of which more has been checked."""
        if self._program.cache.folder:
            for module in self._changed:
                self._program.cache.write(_key(module), storage.encode(self._checked[module]))


def _overload(part: syntax.Expression | None) -> syntax.Overload:
    assert isinstance(part, syntax.Overload)
    return part


def _key(module: Module) -> str:
    return f"checked {code_digest()} {module.digest}"
