"""The errors that a user can meet. Each knows its place in a file and its exit status."""

from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Place:
    """A file, and within it a line and a column that count from 1."""

    file: str
    line: int | None = None
    column: int | None = None

    def __str__(self) -> str:
        return ":".join(str(part) for part in (self.file, self.line, self.column) if part is not None)


class Error(Exception):
    """The base of every error that gf2regulus raises on purpose."""

    status = 2

    def __init__(self, cause: str, place: Place | None = None) -> None:
        super().__init__(cause, place)
        self.cause = cause
        self.place = place

    def __str__(self) -> str:
        return f"{self.place}: {self.cause}" if self.place else self.cause


class InputError(Error):
    """A grammar, a file or an argument is at fault."""


class SetupError(Error):
    """Something that the work needs is not installed, or broke."""


class NoProlog(SetupError):
    """No SWI-Prolog can be started, so every grammar would fail alike."""


class LimitError(Error):
    """A limit on time, size or depth was reached."""

    status = 3


def as_limit(error: MemoryError | RecursionError) -> LimitError:
    """Python's own limits, as a user sees them."""
    lacking = "memory" if isinstance(error, MemoryError) else "stack"
    return LimitError(f"the work needs more {lacking} than there is")
