"""Prolog in a `swipl` process, for systems without janus. Requests go in as text, messages come as JSON."""

import json
import os
import queue
import subprocess
import threading
from contextlib import suppress
from typing import IO, Any

from ..errors import SetupError
from . import places

_ADVICE = (
    "Install SWI-Prolog 9.0.4 or later so that `swipl` is on the PATH (on Debian: apt-get install "
    "swi-prolog-nox), or run `make setup` in a checkout."
)


def _relay(lines: IO[bytes], messages: queue.SimpleQueue[bytes]) -> None:
    with lines:
        for line in lines:
            messages.put(line)
    messages.put(b"")


class PipedChannel:
    def __init__(self, module: str) -> None:
        program = places.swipl()
        if program is None:
            raise SetupError(f"SWI-Prolog was not found. {_ADVICE}")
        goal = f"engine:serve_pipe({module})"
        try:
            self._process = subprocess.Popen(
                [
                    program,
                    "-q",
                    "-f",
                    "none",
                    "--no-packs",
                    "--no-tty",
                    "-g",
                    goal,
                    "-t",
                    "halt",
                    "engine.pl",
                ],
                cwd=places.sources(),
                env={**os.environ, "LC_ALL": "C.UTF-8"},
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.DEVNULL,
                start_new_session=True,
            )
        except OSError as error:
            raise SetupError(f"{program} does not start: {error.strerror}. {_ADVICE}") from None
        self._messages: queue.SimpleQueue[bytes] = queue.SimpleQueue()
        threading.Thread(target=_relay, args=(self._process.stdout, self._messages), daemon=True).start()

    def send(self, text: str) -> None:
        assert self._process.stdin
        with suppress(BrokenPipeError):  # `receive` says what became of the process
            self._process.stdin.write(text.encode())
            self._process.stdin.flush()

    def receive(self, seconds: float) -> list[Any] | None:
        try:
            line = self._messages.get(timeout=seconds)
        except queue.Empty:
            return None
        if not line.startswith(b"["):
            raise SetupError(
                f"SWI-Prolog stopped without an answer: it is too old or out of memory. {_ADVICE}"
            )
        message: list[Any] = json.loads(line, strict=False)
        return message

    def close(self) -> None:
        self._process.kill()
        assert self._process.stdin
        with suppress(BrokenPipeError):
            self._process.stdin.close()
        self._process.wait()
