"""Link one module to those that it imports, by the rules of the GF compiler.

What a complete module defines is inherited as it is. What a functor, an interface or any other incomplete
module defines is copied, and so gets the meaning that its names have in the module that copies it.
"""

import hashlib
from collections.abc import Mapping

from ...support.errors import InputError
from ...support.files import Warn
from .reading.source import Entry, Source
from .scopes import Definition, Module, Opens
from .syntax import Import, Kind, Overload, Role

Definitions = dict[str, Definition]

_ABSTRACT_KINDS = {Kind.LIN: Kind.FUN, Kind.LINCAT: Kind.CAT}


def link(source: Source, imported: Mapping[str, Module], built_in: Opens, warn: Warn) -> Module:
    """The module in `source`. `imported` has every module that its header names."""
    header = source.header
    module = _empty_module(source, imported, built_in)
    # GF gives an incomplete concrete syntax nothing of its parents: each instantiation names its own.
    extends = header.extends if module.complete or module.kind != "concrete" else ()
    parents = [(imported[clause.module], clause) for clause in extends]
    own = {entry.name: Definition(entry, module) for entry in source.entries}
    if header.functor:
        own = _instantiate(_taken(module, imported[header.functor.module], header.functor, True), own, warn)
    elif header.kind == "instance" and header.target:
        declared = _taken(module, imported[header.target.module], header.target, True)
        # What the instance inherits is already an instance of the interface's declaration.
        own = _join(module, {n: d for n, d in declared.items() if not _has(parents, n)}, own, header.target)
    inherited: Definitions = {}
    for parent, clause in parents:
        inherited = _join(module, inherited, _taken(module, parent, clause, not parent.complete), clause)
    module.definitions = _join(module, inherited, own, None)
    lines = [parent.ancestry for parent, _ in reversed(parents) if parent.complete]
    module.ancestry = (*dict.fromkeys(ancestor for line in lines for ancestor in line), module)
    if module.abstract and module.complete:
        module.definitions = _fit_to_abstract(module, module.abstract, warn)
    return module


def _has(parents: list[tuple[Module, Import]], name: str) -> bool:
    return any(name in parent.definitions for parent, _ in parents)


def _empty_module(source: Source, imported: Mapping[str, Module], built_in: Opens) -> Module:
    """All of the module but its definitions and ancestry. As in GF, a functor decides what kind it is."""
    header = source.header
    _check_kinds(source, imported)
    kind, flags = header.kind, source.flags
    abstract = imported[header.target.module] if kind == "concrete" and header.target else None
    opens: Opens = tuple((clause.alias, imported[clause.module]) for clause in header.opens)
    if header.functor:
        functor = imported[header.functor.module]
        instances = {clause.alias or "": imported[clause.module] for clause in header.instances}
        kind, flags, abstract = functor.kind, {**functor.flags, **flags}, functor.abstract
        opens = _instantiated_opens(opens, functor, instances)
    copied = [imported[clause.module] for clause in (header.target, *header.extends) if clause]
    spare = [o for parent in copied if not parent.complete or kind == "instance" for o in parent.opens]
    digests = " ".join([source.digest, *(module.digest for module in imported.values())])
    return Module(
        source=source,
        kind=kind,
        complete=kind != "interface" and (not header.incomplete or bool(header.functor)),
        digest=hashlib.sha256(digests.encode()).hexdigest(),
        flags=flags,
        abstract=abstract,
        opens=opens,
        spare=(*built_in, *spare),
    )


def _check_kinds(source: Source, imported: Mapping[str, Module]) -> None:
    header = source.header

    def refuse(clause: Import, wanted: str) -> InputError:
        found = f"{clause.module} is {imported[clause.module].description}"
        return InputError(f"{header.name} needs {wanted} here, but {found}", source.text.place(clause.at))

    if header.target:
        kind = imported[header.target.module].kind
        if header.kind == "concrete" and kind != "abstract":
            raise refuse(header.target, "an abstract syntax")
        if header.kind == "instance" and kind in ("abstract", "concrete"):
            raise refuse(header.target, "an interface")


def _instantiated_opens(own: Opens, functor: Module, instances: Mapping[str, Module]) -> Opens:
    """The order is GF's, and decides between the meanings of an ambiguous name."""
    renamed = [(alias, instances[m.name]) for alias, m in functor.opens if alias and m.name in instances]
    kept = [(alias, module) for alias, module in functor.opens if module.name not in instances]
    plain = [(None, instance) for instance in instances.values()]
    return tuple(dict.fromkeys([*own, *renamed, *instances.items(), *kept, *plain]))


def _taken(module: Module, other: Module, clause: Import, copy: bool) -> Definitions:
    """The definitions of `other` that the clause lets through."""
    if clause.only:
        names = set(clause.names)
        taken = {name: d for name, d in other.definitions.items() if name in names}
    else:
        taken = dict(other.definitions)
        for name in clause.names:
            taken.pop(name, None)
    if not copy:
        return taken
    return {name: Definition(d.entry, module) if d.module is other else d for name, d in taken.items()}


def _instantiate(copied: Definitions, own: Definitions, warn: Warn) -> Definitions:
    """A functor's definition outranks one of the same name in the module that instantiates it."""
    definitions = copied | own
    for name, definition in own.items():
        if name in copied:
            combined = _combined(definition.module, copied[name], definition)
            if not combined or _adds(combined, copied[name], Role.LINREF):
                combined = copied[name]
                advice = f"to replace it, write - [{name}] after the functor"
                warn(f"{definition.place()}: the functor defines {name}, so this is ignored; {advice}")
            definitions[name] = combined
    return definitions


def _join(module: Module, old: Definitions, new: Definitions, clause: Import | None) -> Definitions:
    """Both sets of definitions. `clause` is the import that brought one of them, if one did."""
    if not old or not new:
        return old or new
    joined = old | new
    if len(joined) == len(old) + len(new):
        return joined
    for name, second in new.items():
        first = old.get(name, second)
        if first is not second:
            if not (combined := _combined(module, first, second)):
                raise _conflict(module, first, second, clause)
            joined[name] = combined
    return joined


def _combined(module: Module, first: Definition, second: Definition) -> Definition | None:
    """One definition for two of one name, if they agree or if the second overloads the first."""
    if second.kind is Kind.OVERLOAD and isinstance(second.type, Overload) and second.type.modules:
        return second
    merged = first.entry.merged(second.entry)
    if not merged:
        return None
    if first.module is module and second.module is module:
        return Definition(merged, module)
    # What a complete module defines keeps the scope of that module, so nothing can be added to it.
    kept, other = (second, first) if _adds(second, first, Role.BODY) else (first, second)
    return None if _adds(other, kept, Role.LINREF) else kept


def _adds(definition: Definition, other: Definition, role: Role) -> bool:
    return role in definition.entry.parts and role not in other.entry.parts


def _conflict(module: Module, first: Definition, second: Definition, clause: Import | None) -> InputError:
    local = second.entry.text is module.source.text
    place = second.place() if local else module.place(clause.at if clause else module.at)
    places = f"here and at {first.place()}" if local else f"at {first.place()} and at {second.place()}"
    advice = f"leave one out where it is inherited, with - [{first.name}]"
    if local and _adds(second, first, Role.LINREF):
        advice = f"a linref must stand with its lincat, so inherit with - [{first.name}] and give both"
    return InputError(f"{module.name} has two definitions of {first.name}, {places}; {advice}", place)


def _fit_to_abstract(module: Module, abstract: Module, warn: Warn) -> Definitions:
    """Drop the module's own lins and lincats for what the abstract syntax lacks, and add default lincats.

    A category that the abstract syntax inherits gets none: it would hide a real one where both are opened.
    """
    definitions = dict(module.definitions)
    for name, definition in module.definitions.items():
        if definition.module is module and (wanted := _ABSTRACT_KINDS.get(definition.kind)):
            declared = abstract.definitions.get(name)
            if not declared or declared.kind is not wanted:
                warn(f"{definition.place()}: {abstract.name} has no {wanted} {name}, so this is ignored")
                del definitions[name]
    text = module.source.text
    for name, declared in abstract.definitions.items():
        if declared.module is abstract and declared.kind is Kind.CAT:
            found = definitions.get(name)
            if not found or (found.kind is not Kind.LINCAT and found.module is module):
                definitions[name] = Definition(Entry(Kind.LINCAT, name, module.at, {}, text, text), module)
    return definitions
