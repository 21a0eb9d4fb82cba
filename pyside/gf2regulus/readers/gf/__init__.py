"""GF source to core terms: reading, linking, type checking and partial evaluation."""

from contextlib import closing

from ...grammars import core


def load_grammar(
    file: str, start: str | None, path: list[str], cache: bool, tenses: str | None = None
) -> core.Grammar:
    """The concrete syntax in `file`, cut down to what the category `start`, or else its own, reaches.

    `path` has further folders to look for modules in. Without `cache`, the user's cache is left alone.
    """
    # Imported here, so that a look at a file's header does not pay for the evaluator.
    from .abstract import start_category
    from .assembly import Assembly
    from .limits import Budget, room
    from .modules import load_program

    warnings: list[str] = []
    budget = Budget()
    with room(budget, file):
        program = load_program(file, path, cache, warnings.append)
        with closing(Assembly(program, start_category(program, start), budget, warnings)) as assembly:
            return assembly.grammar()
