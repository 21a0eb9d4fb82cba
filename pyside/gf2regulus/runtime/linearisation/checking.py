"""Hold a tree against the abstract syntax, and pair each of its nodes with what linearises it."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from ...grammars import core
from ...grammars.trees import MAX_DEPTH, Node, Tree
from ...support.errors import InputError, LimitError

MAX_NODES = 100_000
_LITERALS = {int: core.INT, float: core.FLOAT, str: core.STRING}


@dataclass(slots=True, eq=False)
class Use:
    """A node of a tree. A literal or a `?` has `text` and no `function`; a missing lin has neither."""

    name: str
    category: str
    function: core.Function | None = None
    arguments: tuple[Use, ...] = ()
    text: str | None = None


def uses(
    tree: Tree,
    grammar: core.Grammar,
    functions: Mapping[str, core.Function],
    float_text: Callable[[float], str] = str,
) -> list[Use]:
    """The nodes of a well-typed tree of the start category, each after its arguments."""
    found: list[Use] = []

    def visit(node: Node, category: str, role: str, depth: int) -> Use:
        if depth > MAX_DEPTH or len(found) > MAX_NODES:
            raise LimitError(f"a tree is past the limits of {MAX_DEPTH} levels and {MAX_NODES:,} nodes")
        actual = _category(node, grammar) or category
        if actual != category:
            shown = node.function if isinstance(node, Tree) else repr(node)
            advice = f"; give --start {actual} to linearise it" if depth == 1 else ""
            raise InputError(f"{role} must be of category {category}, but {shown} is of {actual}{advice}")
        if not isinstance(node, Tree) or node.function == "?":
            use = Use("?", category, text=float_text(node) if isinstance(node, float) else str(node))
        else:
            name = node.function
            arguments = []
            for number, (argument, wanted) in enumerate(
                zip(node.arguments, grammar.signatures[name].arguments)
            ):
                arguments.append(visit(argument, wanted, f"argument {number + 1} of {name}", depth + 1))
            use = Use(name, category, functions.get(name), tuple(arguments))
        found.append(use)
        return use

    visit(tree, grammar.start, "the tree", 1)
    return found


def _category(node: Node, grammar: core.Grammar) -> str | None:
    """The category of a node that has the right number of arguments. A `?` has any."""
    if not isinstance(node, Tree):
        if type(node) not in _LITERALS:
            raise InputError(f"{node!r} is neither a tree nor an Int, Float or String literal")
        return _LITERALS[type(node)]
    if node.function == "?":
        if node.arguments:
            raise InputError("? stands for a whole tree, and takes no arguments")
        return None
    signature = grammar.signatures.get(node.function)
    if not signature:
        from difflib import get_close_matches

        advice = "".join(
            f"; did you mean {f}?" for f in get_close_matches(node.function, grammar.signatures, 1)
        )
        raise InputError(f"{grammar.abstract} has no function {node.function}{advice}")
    if len(node.arguments) != len(signature.arguments):
        wanted = f"{len(signature.arguments)} argument{'' if len(signature.arguments) == 1 else 's'}"
        raise InputError(f"{node.function} : {signature} takes {wanted}, but is given {len(node.arguments)}")
    return signature.category
