"""GF source to core terms: reading, linking, type checking and partial evaluation."""

from contextlib import closing
from dataclasses import replace

from ...grammars import core
from ...support.errors import InputError
from .dependencies import Dependencies
from .tenses import Present


def load_grammar(
    file: str,
    start: str | None,
    path: list[str],
    cache: bool,
    tenses: str | None = None,
    noted: Dependencies | None = None,
) -> core.Grammar:
    """The concrete syntax in `file`, cut down to what the category `start`, or else its own, reaches.

    `path` has further folders to look for modules in. Without `cache`, the user's cache is left alone.
    `tenses` is `present` or `all`, in place of the library that the path names. `noted` is told all
    that the result depends on.
    """
    present = Present(tenses)
    noted = noted or Dependencies()
    noted.languages = present.languages
    try:
        grammar = _load(file, start, path, cache, present, noted, [])
        return replace(grammar, tenses="present") if any(present.languages.values()) else grammar
    except InputError as error:
        if not present.cut and not present.lacking:
            raise
        cause = str(error).split("\n")[0].removesuffix("; it has")
        doubt = f"{file}: all tenses are used, as the present library will not do: {cause}"
        # A fault that all tenses do not cure is the one to report.
        grammar = _load(file, start, path, cache, Present("all"), noted, [doubt])
        if tenses:
            raise InputError(
                f"--tenses present will not do, but all would: {error.cause}", error.place
            ) from None
        return grammar


def _load(
    file: str,
    start: str | None,
    path: list[str],
    cache: bool,
    present: Present,
    noted: Dependencies,
    warnings: list[str],
) -> core.Grammar:
    # Imported here, so that a look at a file's header does not pay for the evaluator.
    from .abstract import start_category
    from .assembly import Assembly
    from .limits import Budget, room
    from .modules import load_program

    budget = Budget()
    with room(budget, file):
        program = load_program(file, path, cache, warnings.append, present, noted)
        with closing(Assembly(program, start_category(program, start), budget, warnings)) as assembly:
            return assembly.grammar()
