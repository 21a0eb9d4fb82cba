"""Which language is meant of each `.pgf`, where a command takes several grammars."""

from collections.abc import Sequence
from pathlib import Path

from ..support.errors import InputError
from ..support.files import FilePath
from .loading import Grammar, LoadOptions, loaded


def _options_for_each(grammars: Sequence[Grammar | FilePath], options: LoadOptions) -> list[LoadOptions]:
    """`concrete` is one name for every `.pgf` among the grammars, or a name for each, with commas between."""
    is_pgf = [not isinstance(g, Grammar) and Path(g).suffix.lower() == ".pgf" for g in grammars]
    if not (concrete := options.get("concrete")) or not any(is_pgf):
        return [options] * len(grammars)
    names = [name.strip() for name in concrete.split(",")]
    if len(names) not in (1, sum(is_pgf)):
        raise InputError(
            f"--concrete names {len(names)} languages, but {sum(is_pgf)} of the grammars are .pgf"
        )
    waiting = iter(names * sum(is_pgf))
    rest = options.copy()
    del rest["concrete"]
    return [{**rest, "concrete": next(waiting)} if takes_one else rest for takes_one in is_pgf]


def each_loaded(grammars: Sequence[Grammar | FilePath], options: LoadOptions) -> list[Grammar]:
    return [loaded(grammar, **own) for grammar, own in zip(grammars, _options_for_each(grammars, options))]
