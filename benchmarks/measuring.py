"""One command in a process of its own, with its time and peak memory."""

import json
import os
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

HERE = Path(__file__).resolve().parent


@dataclass(frozen=True)
class Run:
    """`cpu` is user and system time. `stages` are wall seconds, and only gf2regulus has them."""

    status: int
    wall: float
    cpu: float
    megabytes: int
    messages: str
    stages: dict[str, float] = field(default_factory=dict)

    @property
    def cause(self) -> str:
        """The line that says why the command failed."""
        lines = [line for line in self.messages.splitlines() if line.startswith("error")]
        return lines[0].removeprefix("error: ") if lines else f"ended with status {self.status}"


def measure(command: Sequence[object], limit: float, folder: Path, cache: Path | None = None) -> Run:
    """Run `command` in `folder`, and kill it after `limit` seconds."""
    environment = {**os.environ, **({"XDG_CACHE_HOME": str(cache)} if cache else {})}
    with tempfile.TemporaryFile() as messages:
        began = time.perf_counter()
        process = subprocess.Popen(
            list(map(str, command)),
            cwd=folder,
            env=environment,
            stdin=subprocess.DEVNULL,
            stdout=messages,
            stderr=messages,
        )
        timer = threading.Timer(limit, process.kill)
        timer.start()
        _, status, usage = os.wait4(process.pid, 0)
        timer.cancel()
        wall = time.perf_counter() - began
        process.returncode = os.waitstatus_to_exitcode(status)
        messages.seek(0)
        text = messages.read().decode(errors="replace")
    return Run(process.returncode, wall, usage.ru_utime + usage.ru_stime, usage.ru_maxrss >> 10, text)


def ours(arguments: Sequence[object], limit: float, folder: Path, cache: Path) -> Run:
    """Run gf2regulus with the module cache in `cache`."""
    stages = folder / "stages.json"
    stages.unlink(missing_ok=True)
    run = measure([sys.executable, HERE / "staged.py", stages, *arguments], limit, folder, cache)
    return replace(run, stages=json.loads(stages.read_text()) if stages.exists() else {})


def print_table(title: str, head: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """A Markdown table, a row as soon as it is measured."""
    print(f"\n## {title}\n\n| {' | '.join(head)} |\n|{' --- |' * len(head)}", flush=True)
    for row in rows:
        cells = [f"{cell:.2f}" if isinstance(cell, float) else str(cell).replace("|", "\\|") for cell in row]
        print(f"| {' | '.join(cells + [''] * (len(head) - len(cells)))} |", flush=True)
