"""Linked modules, their definitions, and what a name means in each."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field

from ...support.errors import Place
from .reading import codec
from .reading.source import Entry, Source
from .syntax import Expression, Kind, Name, Overload, Role

# Of several meanings of a name, GF takes one from these modules of its library only if there is no other.
_LAST_RESORT = ("CommonX", "ConstructX", "ExtendFunctor", "MarkHTMLX", "ParamX", "TenseX", "TextX")

# Modules in the order of the source, each with its qualifier if it is opened with one.
Opens = tuple[tuple[str | None, "Module"], ...]


class Definition:
    """A name with its type and body, whose own names are resolved in the scope of `module`.

    A definition in a functor or an interface becomes a new one in each module that instantiates it. The
    expressions are decoded when they are first asked for; `syntax.Judgement` says what they are.
    """

    __slots__ = ("_decoded", "entry", "kind", "module", "name")

    def __init__(self, entry: Entry, module: Module) -> None:
        self.entry = entry
        self.kind: Kind = entry.kind
        self.name: str = entry.name
        self.module = module
        self._decoded: dict[str, Expression] | None = None

    def __repr__(self) -> str:
        return f"<{self.kind} {self.module.name}.{self.name}>"

    def _part(self, role: Role) -> Expression | None:
        if role not in self.entry.parts:
            return None
        if self._decoded is None:
            self._decoded = {}
        if role not in self._decoded:
            self._decoded[role] = codec.decode(self.entry.parts[role])
        return self._decoded[role]

    @property
    def type(self) -> Expression | None:
        return self._part(Role.TYPE)

    @property
    def passing_type(self) -> Expression | None:
        """The type, for one who asks once. It is not kept."""
        encoded = self.entry.parts.get("type")
        return codec.decode(encoded) if encoded else None

    @property
    def body(self) -> Expression | None:
        return self._part(Role.BODY)

    @property
    def lindef(self) -> Expression | None:
        return self._part(Role.LINDEF)

    @property
    def linref(self) -> Expression | None:
        return self._part(Role.LINREF)

    @property
    def param(self) -> Definition:
        """The parameter type of a constructor."""
        assert isinstance(self.body, Name)
        return self.module.definitions[self.body.name]

    @property
    def overloaded(self) -> tuple[Definition, ...]:
        """The opers that `overload M1 M2 {...}` adds to."""
        assert isinstance(self.type, Overload)
        return tuple(found for m in self.type.modules if (found := self.module.qualified(m, self.name)))

    @property
    def at(self) -> int:
        return self.entry.at

    def place(self, at: int | None = None) -> Place:
        """The place of the definition, or of an offset in its body."""
        return self.entry.text.place(self.at if at is None else at)

    def type_place(self, at: int) -> Place:
        """The place of an offset in its type, which may stand in an interface."""
        return self.entry.type_text.place(at)


@dataclass(eq=False, repr=False)
class Module:
    """A module with its functor, interface and parents merged in. Only the linker changes one.

    `definitions` holds the inherited ones too. `ancestry` is the modules that it extends, however far back,
    and then itself. The `spare` opens are asked only for names that nothing else has. `digest` stands for
    all the text that the module rests on.
    """

    source: Source
    kind: str
    complete: bool
    digest: str
    flags: Mapping[str, str]
    abstract: Module | None
    opens: Opens
    spare: Opens
    ancestry: tuple[Module, ...] = ()
    definitions: Mapping[str, Definition] = field(default_factory=dict)
    _looked_up: dict[str, tuple[Definition, ...]] = field(default_factory=dict)
    _qualifiers: dict[str, Module] = field(default_factory=dict)

    def __repr__(self) -> str:
        return f"<{self.kind} {self.name}>"

    @property
    def name(self) -> str:
        return self.source.header.name

    @property
    def description(self) -> str:
        return self.source.header.description

    @property
    def file(self) -> str:
        return self.source.text.file

    @property
    def at(self) -> int:
        return self.source.header.at

    def place(self, at: int) -> Place:
        return self.source.text.place(at)

    def flag(self, name: str) -> str | None:
        """The value of a flag here, or else in a module that this one extends."""
        return next((m.flags[name] for m in reversed(self.ancestry) if name in m.flags), None)

    def lookup(self, name: str) -> tuple[Definition, ...]:
        """All that an unqualified name may mean. The first is what GF takes."""
        if name not in self._looked_up:
            self._looked_up[name] = self._candidates(name)
        return self._looked_up[name]

    def _candidates(self, name: str) -> tuple[Definition, ...]:
        """A concrete syntax does not prefer its own names, and a restriction hides nothing from a scope."""
        if self.kind != "concrete" and name in self.definitions:
            return (self.definitions[name],)
        visible = [module for alias, module in reversed(self.opens) if not alias] + list(self.ancestry)
        found = dict.fromkeys([m.definitions[name] for m in visible if name in m.definitions])
        if found:
            return tuple(sorted(found, key=self._rank) if len(found) > 1 else found)
        spare = [module for alias, module in self.spare if not alias]
        return tuple(m.definitions[name] for m in spare if name in m.definitions)[:1]

    def _rank(self, definition: Definition) -> tuple[bool, bool]:
        """An instance keeps any `fun` or `cat` of its interface that it lacks, which must hide nothing."""
        is_idle = self.kind != "abstract" and definition.kind in (Kind.FUN, Kind.CAT)
        return is_idle, definition.module.name.startswith(_LAST_RESORT)

    def qualified(self, qualifier: str, name: str) -> Definition | None:
        """What `qualifier.name` means, if the qualifier is a module that has the name."""
        if not self._qualifiers:
            self._qualifiers = {alias or module.name: module for alias, module in self.spare}
            self._qualifiers |= {module.name: module for module in self.ancestry}
            self._qualifiers |= {module.name: module for _, module in self.opens}
            self._qualifiers |= {alias: module for alias, module in self.opens if alias}
        module = self._qualifiers.get(qualifier)
        return module.definitions.get(name) if module else None
