"""The checker's types as the core language has them: without locks, and with their constructors."""

from ....grammars import core
from ....support.errors import InputError, LimitError
from ..modules import Program
from ..scopes import Definition
from . import types
from .denotations import Denotations
from .types import Type

MAX_INTS = 10_000

STRING = core.StrType()


class Lincats:
    """Equal core types are one object here."""

    def __init__(self, program: Program, denotations: Denotations) -> None:
        self._program = program
        self._denotations = denotations
        self._converted: dict[Type, core.Type] = {types.STR: STRING}
        self._made: dict[object, core.Type] = {}
        self._names: set[str] = set()

    def of_category(self, category: str) -> core.Type:
        definition = self._program.concrete.definitions.get(category)
        type_ = self._denotations.lincat(definition)
        return self._convert(type_, definition or self._program.predef.definitions["Int"])

    def parameter(self, module: str, name: str) -> core.Type:
        definition = self._program.modules[module].definitions[name]
        return self._convert(self._denotations.universe.parameter(definition), definition)

    def _convert(self, type_: Type, within: Definition) -> core.Type:
        if type_ not in self._converted:
            self._converted[type_] = self._converted_anew(type_, within)
        return self._converted[type_]

    def _converted_anew(self, type_: Type, within: Definition) -> core.Type:
        if isinstance(type_, types.Record):
            fields = tuple(
                (label, self._convert(type_.fields[label], within)) for label in types.labels(type_)
            )
            key: object = tuple((label, id(field)) for label, field in fields)
            return self._made.setdefault(key, core.RecordType(fields))
        if isinstance(type_, types.Table) and self._denotations.is_finite(type_.index):
            index, value = self._convert(type_.index, within), self._convert(type_.value, within)
            return self._made.setdefault((id(index), id(value)), core.TableType(index, value))
        if isinstance(type_, types.Parameter):
            constructors = tuple(
                core.Constructor(
                    name, tuple(self._convert(argument, type_.definition) for argument in arguments)
                )
                for name, arguments in self._denotations.constructors(type_.definition).items()
            )
            return self._parameter(type_.definition.name, type_.definition.module.name, constructors)
        if (bound := types.bound(type_)) is not None:
            if bound > MAX_INTS:
                raise LimitError(f"Ints {bound} is larger than the limit of Ints {MAX_INTS}", within.place())
            return self._parameter(
                f"Ints{bound}", "Predef", tuple(core.Constructor(str(n)) for n in range(bound + 1))
            )
        cause = "a lincat is made of strings, parameters, records and tables over parameters"
        raise InputError(f"{cause}, and {within.name} has a {types.show(type_)}", within.place())

    def _parameter(self, name: str, module: str, constructors: tuple[core.Constructor, ...]) -> core.Type:
        """Two modules' types are one if they are alike, and otherwise get different names."""
        key = name, constructors
        if key not in self._made:
            while name in self._names:
                name = f"{module}_{name}"
            self._names.add(name)
            self._made[key] = core.ParamType(name, constructors)
        return self._made[key]
