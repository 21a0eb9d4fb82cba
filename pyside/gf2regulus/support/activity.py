"""Progress, costs and the time limit of the work under way.

Stages report here instead of passing a callback through every function. Outside `watching`, a report does
nothing. The watch belongs to the calling thread.
"""

import gc
import time
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field

from .errors import LimitError

Listener = Callable[[str, str], None]

_TELLING_SHARE = 0.25


@dataclass
class Watch:
    """The seconds spent in each stage, and on each GF function that `step` named as costed."""

    listener: Listener | None = None
    deadline: float | None = None
    timeout: float | None = None
    stages: Counter[str] = field(default_factory=Counter)
    functions: Counter[str] = field(default_factory=Counter)
    stage: str = ""
    detail: str = ""
    function: str = ""
    since: float = field(default_factory=time.perf_counter)

    def charge(self) -> float:
        """Book the time since the last call, and return the present."""
        now = time.perf_counter()
        if self.stage:
            self.stages[self.stage] += now - self.since  # type: ignore[assignment]
        if self.function:
            self.functions[self.function] += now - self.since  # type: ignore[assignment]
        self.since = now
        return now


_watch: ContextVar[Watch | None] = ContextVar("watch", default=None)


@contextmanager
def watching(listener: Listener | None = None, timeout: float | None = None) -> Iterator[Watch]:
    """Watch the work inside. What is left unsaid is taken from an enclosing watch."""
    outer = _watch.get() or Watch()
    watch = Watch(listener or outer.listener, outer.deadline, outer.timeout)
    if timeout is not None and (watch.deadline is None or watch.since + timeout < watch.deadline):
        watch.deadline, watch.timeout = watch.since + timeout, timeout
    token = _watch.set(watch)
    try:
        yield watch
    finally:
        watch.charge()
        outer.stages.update(watch.stages)
        outer.functions.update(watch.functions)
        outer.since = watch.since
        _watch.reset(token)


def collect_rarely() -> None:
    """For a process that is ours alone. Grammars are large and have few cycles to collect."""
    gc.set_threshold(500_000, 50, 100)


def step(stage: str, detail: str = "", *, function: str = "") -> None:
    """Say what happens from now on. `function` names the GF function that the time is booked to."""
    if watch := _watch.get():
        check()
        watch.stage, watch.detail, watch.function = stage, detail or function, function
        if watch.listener:
            watch.listener(stage, watch.detail)


def pulse() -> None:
    """Say that the last step is still going on."""
    if watch := _watch.get():
        step(watch.stage, watch.detail, function=watch.function)


def check() -> None:
    """Raise `LimitError` if the time is up. Long loops call this now and then."""
    if not (watch := _watch.get()):
        return
    now = watch.charge()
    if watch.deadline is not None and now > watch.deadline:
        raise stopped(f"stopped at the time limit of {watch.timeout:g} s")


def stopped(cause: str) -> LimitError:
    """The error for a limit, with the stage that met it and the functions that took longest.

    Functions are named only where one is under way, or they took a good part of the time.
    """
    if watch := _watch.get():
        watch.charge()
        if watch.stage:
            cause += f", while {watch.stage}"
        matter = watch.function or watch.functions.total() > _TELLING_SHARE * watch.stages.total()
        if matter and (costliest := watch.functions.most_common(5)):
            cause += "; the costliest functions: " + ", ".join(f"{f} ({s:.2f} s)" for f, s in costliest)
    return LimitError(cause)
