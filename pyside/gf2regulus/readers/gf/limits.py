"""What keeps checking and evaluation within bounds: a count of steps, and room on the stack."""

import gc
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from ...support import activity
from ...support.errors import LimitError, Place
from .scopes import Definition

MAX_STEPS = 3_000_000
MAX_FRAMES = 12_000

_STEPS_BETWEEN_CHECKS = 20_000


class Budget:
    """The steps left for one definition. Hot code counts `left` down itself, and calls `refill` below 0."""

    __slots__ = ("_rounds", "definition", "left")

    def __init__(self) -> None:
        self.start(None)

    def start(self, definition: Definition | None) -> None:
        self.definition = definition
        self.left = _STEPS_BETWEEN_CHECKS
        self._rounds = MAX_STEPS // _STEPS_BETWEEN_CHECKS

    def spend(self, steps: int = 1) -> None:
        self.left -= steps
        if self.left < 0:
            self.refill()

    def refill(self) -> None:
        activity.check()
        rounds, self.left = divmod(self.left, _STEPS_BETWEEN_CHECKS)
        self._rounds += rounds
        if self._rounds <= 0:
            raise self.exceeded(f"takes more steps than the limit of {MAX_STEPS:,}")

    def exceeded(self, what: str) -> LimitError:
        """The error for a limit that the definition at hand has passed."""
        if self.definition is None:
            return LimitError(f"the grammar {what}")
        return LimitError(f"{self.definition.name} {what}", self.definition.place())


class _Settings:
    """The interpreter's settings, which the first thread in changes and the last one out restores."""

    lock = threading.Lock()
    users = 0
    frames = 0
    collecting = True


@contextmanager
def room(budget: Budget, file: str) -> Iterator[None]:
    """Allow deep recursion, and pause the garbage collector, which would find nothing in a growing graph."""
    with _Settings.lock:
        if not _Settings.users:
            _Settings.frames, _Settings.collecting = sys.getrecursionlimit(), gc.isenabled()
            sys.setrecursionlimit(max(MAX_FRAMES, _Settings.frames))
            gc.disable()
        _Settings.users += 1
    try:
        yield
    except RecursionError:
        error = budget.exceeded(f"nests deeper than the limit of {MAX_FRAMES:,} calls")
        raise LimitError(error.cause, error.place or Place(file)) from None
    finally:
        with _Settings.lock:
            _Settings.users -= 1
            if not _Settings.users:
                sys.setrecursionlimit(_Settings.frames)
                if _Settings.collecting:
                    gc.enable()
