"""An object in a process of its own, whose calls have limits on time and memory.

The limits are kept from outside. A limit on address space would count Prolog's thread stacks, which are
reserved and not used, and would miss a `swipl` or `gf` that the process starts.
"""

import os
import tempfile
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from typing import Any, Concatenate, Generic, ParamSpec, TypeVar

import psutil

from ...support import activity
from ...support.errors import LimitError
from ...support.workers import Worker

P = ParamSpec("P")
S = TypeVar("S")
T = TypeVar("T")

MEGABYTE = 2**20
_SHORTEST_PAUSE, _LONGEST_PAUSE = 0.01, 0.25

_held: list[Any] = []  # in a worker: its object


class OutOfTime(LimitError):
    pass


class OutOfMemory(LimitError):
    pass


@dataclass(frozen=True, slots=True)
class Limits:
    """`seconds` by the clock for each call, and `megabytes` resident in the process and those it starts."""

    seconds: float
    megabytes: int

    def out_of_time(self) -> OutOfTime:
        return OutOfTime(f"ran out of time at the limit of {self.seconds:g} s")

    @contextmanager
    def here(self) -> Iterator[None]:
        """The limit on time, for work in this process."""
        began = time.perf_counter()
        try:
            with activity.watching(timeout=self.seconds):
                yield
        except LimitError as error:
            raise self.out_of_time() if time.perf_counter() - began > self.seconds else error from None


def cpu_seconds() -> float:
    """Of this process, and of those that it has waited for."""
    times = os.times()
    return time.process_time() + times.children_user + times.children_system


class Limited(Generic[S]):
    """A copy of `subject` lives in the process, whose temporary files go when it does.

    `peak` is the most bytes that were seen resident during the last call.
    """

    def __init__(self, subject: S, limits: Limits) -> None:
        self.peak = 0
        self._limits = limits
        self._worker = Worker()
        self._folder = tempfile.TemporaryDirectory(prefix="gf2regulus-", ignore_cleanup_errors=True)
        try:
            self._process = psutil.Process(self._worker.call(_hold, subject, self._folder.name))
        except BaseException:
            self.close()
            raise

    def call(self, method: Callable[Concatenate[S, P], T], *arguments: P.args, **keywords: P.kwargs) -> T:
        """After a limit or an interrupt, the process is gone."""
        began, self.peak = time.monotonic(), 0
        with ThreadPoolExecutor(1) as pool:
            try:
                future = pool.submit(self._worker.call, _apply, method, arguments, keywords)
                pause, running = min(_SHORTEST_PAUSE, self._limits.seconds), True
                while running:
                    running = bool(wait([future], pause).not_done)
                    spent = time.monotonic() - began
                    self._inspect(spent)
                    pause = min(max(spent / 20, _SHORTEST_PAUSE), _LONGEST_PAUSE)
            except BaseException:
                self._kill()
                raise
        result: T = future.result()
        return result

    def close(self) -> None:
        self._worker.close()
        self._folder.cleanup()

    def _inspect(self, spent: float) -> None:
        activity.check()
        resident = 0
        for process in self._family():
            with suppress(psutil.Error):
                resident += process.memory_info().rss
        self.peak = max(self.peak, resident)
        if resident > self._limits.megabytes * MEGABYTE:
            raise OutOfMemory(f"ran out of memory at the limit of {self._limits.megabytes} MB")
        if spent > self._limits.seconds:
            raise self._limits.out_of_time()

    def _family(self) -> list[psutil.Process]:
        try:
            return [self._process, *self._process.children(recursive=True)]
        except psutil.Error:
            return []

    def _kill(self) -> None:
        with suppress(psutil.Error):
            self._process.suspend()  # or it might start another child
        for process in self._family():
            with suppress(psutil.Error):
                process.kill()


def _hold(subject: object, folder: str) -> int:
    tempfile.tempdir = folder
    _held.append(subject)
    return os.getpid()


def _apply(method: Callable[..., Any], arguments: tuple[Any, ...], keywords: dict[str, Any]) -> Any:
    return method(_held[0], *arguments, **keywords)
