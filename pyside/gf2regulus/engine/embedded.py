"""Prolog inside this process, through janus.

Each session is a Prolog thread, and Python only passes messages to it. So Python stays awake for Ctrl-C and
time limits, and a thread's facts and tables are freed when it ends.
"""

import os
import resource
import sys
import threading
from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache
from typing import Any

from ..support import activity
from . import compiled, places

_HOME = "SWI_HOME_DIR"
_LEAST_MARGIN = 160 * 2**20
FORKED = "this process was forked from one that had started Prolog, whose threads and locks do not carry over"
_starting = threading.Lock()
_is_forked = False


def fault() -> str | None:
    """Start Prolog, once for the process. The result is why that failed, if it did."""
    if _is_forked:
        return FORKED
    with _starting:
        return _start()


def _note_fork() -> None:
    global _is_forked
    _is_forked = _starting.locked() or "janus_swi" in sys.modules


os.register_at_fork(after_in_child=_note_fork)


@cache
def _start() -> str | None:
    if not places.private_home() and "janus_swi" not in sys.modules and (found := _trial_fault()):
        return found
    try:
        with _private_home():
            import janus_swi
        loader, engine = (str(places.sources() / name) for name in ("compiled.pl", "engine.pl"))
        janus_swi.query_once(
            "ignore(catch(setlocale(ctype, _, 'C.UTF-8'), _, true)),"
            "use_module(Loader, []), compiled:load_compiled(Engine, Folder)",
            {"Loader": loader, "Engine": engine, "Folder": compiled.for_janus()},
        )
    except Exception as error:  # janus has no one error for this
        return " ".join(str(error).split()) or type(error).__name__
    return None


def _trial_fault() -> str | None:
    """A janus that finds another Prolog than it was built for aborts its process, so a child goes first."""
    import subprocess

    trial = subprocess.run(
        [sys.executable, "-c", "import sys; sys.path[:] = sys.argv[1:]; import janus_swi", *sys.path],
        stdin=subprocess.DEVNULL,
        capture_output=True,
        errors="replace",
    )
    if not trial.returncode:
        return None
    return trial.stderr.strip().rpartition("\n")[2].strip("\t ]") or f"status {trial.returncode}"


@contextmanager
def _private_home() -> Iterator[None]:
    """janus would take the home of the first swipl on the PATH, and abort. So would a child, with ours."""
    earlier = os.environ.get(_HOME)
    if home := places.private_home():
        os.environ[_HOME] = str(home)
    try:
        yield
    finally:
        if earlier is None:
            os.environ.pop(_HOME, None)
        else:
            os.environ[_HOME] = earlier


def _is_near_the_cap() -> bool:
    """SWI-Prolog aborts the whole process if it gets no memory for a clause or a table."""
    cap, _ = resource.getrlimit(resource.RLIMIT_AS)
    if cap != resource.RLIM_INFINITY:
        with suppress(OSError), open("/proc/self/statm", "rb") as sizes:
            used = int(sizes.read().split()[0]) * resource.getpagesize()
            return cap - used < max(cap // 8, _LEAST_MARGIN)
    return False


def _call(predicate: str, *inputs: object) -> Any:
    """The last argument of a predicate of `engine.pl`, or None if it fails."""
    import janus_swi as janus

    foreign = janus.engine() < 0
    if foreign:
        janus.attach_engine()
    try:
        return janus.apply_once("engine", predicate, *inputs, fail=None)
    finally:
        if foreign:
            janus.detach_engine()


class EmbeddedChannel:
    """It needs `fault` to have found none."""

    def __init__(self, module: str) -> None:
        opened = _call("open_session", module, compiled.for_janus())
        if opened is None:
            raise activity.stopped("there is no memory for another Prolog thread")
        self._session = opened
        self._request = ""
        self._messages: deque[list[Any]] = deque()

    def send(self, text: str) -> None:
        """The request goes with the next `receive`, which saves a call."""
        self._request = text

    def receive(self, seconds: float) -> list[Any] | None:
        if not self._messages:
            request, self._request = self._request, ""
            self._messages += _call("exchange", self._session, request, seconds)
            is_running = not self._messages or self._messages[-1][0] == "step"
            if is_running and _is_near_the_cap():
                raise activity.stopped("Prolog needs more memory than this process may have")
        return self._messages.popleft() if self._messages else None

    def close(self) -> None:
        _call("close_session", self._session)

    def disown(self) -> None:
        """The session's thread is not in the child."""
