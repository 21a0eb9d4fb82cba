"""The abstract syntax, as far as it is context-free: its typings, and its start category."""

from ...grammars import core
from ...support.errors import InputError
from ...support.listing import listed
from ...support.slotted import slotted
from . import syntax
from .modules import Program
from .scopes import Definition, Module
from .syntax import Kind


@slotted
class Typing:
    """A function's type without the arguments of its categories.

    It is `dependent` if it had any. `bindings` counts, for each argument, the variables that it binds.
    """

    signature: core.Signature
    bindings: tuple[int, ...]
    dependent: bool


def typing_of(function: Definition, type_: syntax.Expression | None) -> Typing:
    if type_ is None:
        raise InputError(f"the function {function.name} has no type", function.place())
    reader = _TypeReader(function)
    arguments, category = reader.read(type_, {})
    signature = core.Signature(tuple(name for _, name in arguments), category)
    return Typing(signature, tuple(count for count, _ in arguments), reader.dependent)


_Skeleton = tuple[list[tuple[int, str]], str]


class _TypeReader:
    def __init__(self, function: Definition) -> None:
        self.function = function
        self.dependent = False

    def read(self, node: syntax.Expression, local: dict[str, syntax.Expression]) -> _Skeleton:
        """The arguments, each with the number of its own, and the category."""
        arguments = []
        while True:
            if isinstance(node, syntax.FunctionType):
                inner, category = self.read(node.argument, local)
                arguments.append((len(inner), category))
                node = node.result
            elif isinstance(node, syntax.Apply):
                self.dependent, node = True, node.function
            elif isinstance(node, syntax.Let):
                local, node = local | {b.name: b.value for b in node.bindings}, node.body
            elif isinstance(node, syntax.Name) and node.name in local:
                local = dict(local)
                node = local.pop(node.name)
            else:
                return arguments, self._category(node)

    def _category(self, node: syntax.Expression) -> str:
        module, found, cause = self.function.module, None, "a category is expected here"
        if isinstance(node, syntax.Name):
            found, cause = next(iter(module.lookup(node.name)), None), f"unknown category {node.name}"
        elif isinstance(node, syntax.Project) and isinstance(node.record, syntax.Name):
            found = module.qualified(node.record.name, node.label)
            cause = f"unknown category {node.record.name}.{node.label}"
        if found and (found.kind is Kind.CAT or found.name in core.LITERAL_CATEGORIES):
            return found.name
        if found:
            cause = f"{found.name} is a {found.kind}, where a category is expected"
        raise InputError(cause, self.function.type_place(node.at))


def start_category(program: Program, asked: str | None) -> str:
    """The category asked for, or else that of the abstract syntax's `startcat` flag, or else `S`.

    GF looks no further. Here the flag of an inherited module or of the concrete syntax comes last.
    """
    abstract, categories = program.abstract, _categories(program.abstract)
    named = asked or abstract.flags.get("startcat")
    for start in [named] if named else ["S", abstract.flag("startcat"), program.concrete.flag("startcat")]:
        if start and start in categories:
            return start
    if not categories:
        raise InputError(f"{abstract.name} has no categories", abstract.place(abstract.at))
    from difflib import get_close_matches

    start = named or "S"
    if named:
        cause = f"the start category {start} is not a category of {abstract.name}"
    else:
        cause = f"{abstract.name} has no startcat flag and no category S"
    ranked = list(dict.fromkeys([*get_close_matches(start, categories), *categories]))
    cause += f"; name one with --start: {listed(ranked)}"
    raise InputError(cause, abstract.place(abstract.at))


def _categories(abstract: Module) -> list[str]:
    found = (name for name, definition in abstract.definitions.items() if definition.kind is Kind.CAT)
    return [name for name in found if name not in core.LITERAL_CATEGORIES]
