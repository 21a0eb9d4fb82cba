"""Calls in other processes, so that one that dies or runs out of memory costs only itself.

`multiprocessing` would import the caller's main module again, and a forked child can hang in Prolog. So a
worker is this module run afresh, and calls and results go through its pipes.
"""

import os
import pickle
import select
import signal
import subprocess
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import ParamSpec, TypeVar

from . import activity
from .errors import Error, as_limit

P = ParamSpec("P")
T = TypeVar("T")


class WorkerDied(Error):
    """The process ended without an answer."""


class Worker:
    """One process, started when it is needed, that makes one call at a time."""

    def __init__(self) -> None:
        self._process: subprocess.Popen[bytes] | None = None
        self._is_stopped = False

    def call(self, function: Callable[P, T], *arguments: P.args, **keywords: P.kwargs) -> T:
        """The result of a module-level function of this package. An `Error` in it is raised here."""
        if self._is_stopped:
            raise WorkerDied("the work was stopped")
        process = self._process = self._process or _start()
        assert process.stdin and process.stdout
        if self._is_stopped:  # while the process was starting
            process.kill()
        try:
            pickle.dump((function, arguments, keywords), process.stdin)
            process.stdin.flush()
            succeeded, outcome = pickle.load(process.stdout)
        except (EOFError, OSError, pickle.UnpicklingError):
            self.close()
            ending = process.returncode
            how = (
                f"was killed by {signal.Signals(-ending).name}"
                if ending < 0
                else f"ended with status {ending}"
            )
            raise WorkerDied(f"its worker process {how}") from None
        if not succeeded:
            raise outcome
        result: T = outcome
        return result

    def stop(self) -> None:
        """Break off the call under way and refuse later ones. Any thread may do this."""
        self._is_stopped = True
        if process := self._process:
            process.kill()

    def close(self) -> None:
        process, self._process = self._process, None
        if process:
            with suppress(BrokenPipeError), process:
                assert process.stdin
                process.stdin.close()
                with suppress(subprocess.TimeoutExpired):
                    process.wait(1)
                process.kill()


def _start() -> subprocess.Popen[bytes]:
    home = str(Path(__file__).resolve().parents[2])
    search = os.pathsep.join(filter(None, [os.environ.get("PYTHONPATH"), home]))
    return subprocess.Popen(
        [sys.executable, "-X", f"utf8={sys.flags.utf8_mode}", "-P", "-m", __name__],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        env={**os.environ, "PYTHONPATH": search},
    )


def _end_with_caller() -> None:
    """A caller that is killed cannot stop its workers, but its end of the pipe closes."""
    hangup = select.poll()
    hangup.register(sys.stdin, select.POLLHUP)
    hangup.poll()
    os._exit(0)


def _serve() -> None:
    threading.Thread(target=_end_with_caller, daemon=True).start()
    activity.collect_rarely()
    answers = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    while True:
        try:
            function, arguments, keywords = pickle.load(sys.stdin.buffer)
        except EOFError:
            return
        try:
            answer = True, function(*arguments, **keywords)
        except Error as error:
            answer = False, error
        except (MemoryError, RecursionError) as error:
            answer = False, as_limit(error)
        pickle.dump(answer, answers)
        answers.flush()


if __name__ == "__main__":
    _serve()
