"""What goes to standard error: messages, and one line of progress when that is a terminal."""

import os
import sys
import time
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager

from ..support.activity import Listener

_QUIET_SECONDS = 0.5
_REDRAW_SECONDS = 0.1
_USUAL_WIDTH = 80
_ERASE = "\r\x1b[K"
_line_is_shown = False


def erase_progress() -> None:
    """Call before printing, as standard output may be the same terminal."""
    global _line_is_shown
    if _line_is_shown:
        _line_is_shown = False
        print(_ERASE, end="", file=sys.stderr, flush=True)


def say(message: str) -> None:
    erase_progress()
    print(message, file=sys.stderr, flush=True)


def warn(message: str) -> None:
    say(f"warning: {message}")


def show(line: str) -> None:
    """One line of the result."""
    erase_progress()
    print(line, flush=True)


def table(rows: Iterable[Sequence[object]]) -> str:
    """Rows in aligned columns."""
    cells = [[str(cell) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*cells)]
    return "\n".join("  ".join(c.ljust(w) for c, w in zip(row, widths)).rstrip() for row in cells)


@contextmanager
def progress_line() -> Iterator[Listener | None]:
    """A listener that shows long work on a terminal. In a pipe there is none."""
    if not sys.stderr.isatty():
        yield None
        return
    began = time.monotonic()
    due = began + _QUIET_SECONDS

    def listener(stage: str, detail: str) -> None:
        global _line_is_shown
        nonlocal due
        if (now := time.monotonic()) >= due:
            due = now + _REDRAW_SECONDS
            width = os.get_terminal_size(sys.stderr.fileno()).columns or _USUAL_WIDTH
            line = "".join(filter(str.isprintable, f"{now - began:.0f} s: {stage} {detail}"[: width - 1]))
            print(_ERASE + line, end="", file=sys.stderr, flush=True)
            _line_is_shown = True

    try:
        yield listener
    finally:
        erase_progress()
