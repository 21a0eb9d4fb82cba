"""Prolog in a `swipl` process, for systems without janus. Requests go in as text, messages come as JSON."""

import json
import os
import select
import subprocess
from contextlib import suppress
from typing import Any

from ..support import activity
from ..support.errors import NoProlog
from . import compiled, places
from .terms import atom

_OPTIONS = ("-q", "-f", "none", "--no-packs", "--no-tty", "-t", "halt")
_ADVICE = (
    "Install SWI-Prolog 9.0.4 or later so that `swipl` is on the PATH (on Debian: apt-get install "
    "swi-prolog-nox), or run `make setup` in a checkout."
)


class PipedChannel:
    def __init__(self, module: str) -> None:
        self._program = places.swipl()
        if self._program is None:
            raise NoProlog(f"SWI-Prolog was not found. {_ADVICE}")
        goal = f"engine:serve_pipe({atom(module)}, {atom(compiled.folder())})"
        try:
            self._process = subprocess.Popen(
                [self._program, *_OPTIONS, "-g", goal, "engine.pl"],
                cwd=places.sources(),
                env={**os.environ, "LC_ALL": "C.UTF-8"},
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.DEVNULL,
                start_new_session=True,
            )
        except OSError as error:
            raise NoProlog(f"{self._program} does not start: {error.strerror}. {_ADVICE}") from None
        assert self._process.stdin and self._process.stdout
        self._requests, self._messages = self._process.stdin, self._process.stdout
        self._unread = bytearray()
        self._has_greeted = False

    def send(self, text: str) -> None:
        with suppress(BrokenPipeError):  # `receive` says what became of the process
            self._requests.write(f"{len(text)}\n{text}".encode())
            self._requests.flush()

    def receive(self, seconds: float) -> list[Any] | None:
        line = self._line(seconds)
        if line is None:
            return None
        if not self._has_greeted:
            if line != b"ready":
                raise NoProlog(f"{self._program} is too old, or does not work. {_ADVICE}")
            self._has_greeted = True
            return None
        if not line:
            raise activity.stopped("Prolog ended without an answer, most likely for lack of memory")
        message: list[Any] = json.loads(line, strict=False)
        return message

    def _line(self, seconds: float) -> bytearray | None:
        """None if it does not come in time, and empty if it never will."""
        waiting = select.poll()
        waiting.register(self._messages, select.POLLIN)
        searched = 0
        while (end := self._unread.find(b"\n", searched)) < 0:
            if not waiting.poll(seconds * 1000):
                return None
            searched = len(self._unread)
            self._unread += os.read(self._messages.fileno(), 2**16)
            if len(self._unread) == searched:
                return bytearray()
        line = self._unread[:end]
        del self._unread[: end + 1]
        return line

    def close(self) -> None:
        self._process.kill()
        self._messages.close()
        with suppress(BrokenPipeError):
            self._requests.close()
        self._process.wait()

    def disown(self) -> None:
        """Closing a buffered pipe would send what is in the buffer, and wait for a thread that reads it."""
        self._requests.raw.close()  # type: ignore[attr-defined]
        self._messages.raw.close()  # type: ignore[attr-defined]
        self._process.returncode = 0  # it is no child of this process
