"""One command in a process of its own, with its time and peak memory."""

import os
import signal
import subprocess
import tempfile
import threading
import time
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from statistics import median

HERE = Path(__file__).resolve().parent

QUICK_SECONDS = 4
QUICK_RUNS = 3
TURNS = 11


@dataclass(frozen=True)
class Run:
    """`cpu` is user and system time, with that of the processes that the command waited for."""

    status: int
    wall: float
    cpu: float
    megabytes: int
    messages: str

    @property
    def cause(self) -> str:
        """Why the command failed."""
        if self.status == -signal.SIGKILL:
            return f"killed after {self.wall:.0f} s"
        lines = [line.strip() for line in self.messages.splitlines() if line.strip()]
        errors = [line.removeprefix("error: ") for line in lines if line.startswith("error")]
        return errors[0] if errors else f"status {self.status}: {' '.join(lines[-2:])[:120]}"


def measure(
    command: Sequence[object], limit: float, folder: Path, variables: Mapping[str, str] | None = None
) -> Run:
    """Run `command` in `folder` with further environment `variables`, and kill it after `limit` seconds."""
    with tempfile.TemporaryFile() as messages:
        began = time.perf_counter()
        process = subprocess.Popen(
            list(map(str, command)),
            cwd=folder,
            env={**os.environ, **(variables or {})},
            stdin=subprocess.DEVNULL,
            stdout=messages,
            stderr=messages,
            process_group=0,
        )

        def kill() -> None:
            with suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)

        timer = threading.Timer(limit, kill)
        timer.start()
        try:
            _, status, usage = os.wait4(process.pid, 0)
        except BaseException:
            kill()
            raise
        finally:
            timer.cancel()
        wall = time.perf_counter() - began
        process.returncode = os.waitstatus_to_exitcode(status)
        messages.seek(0)
        text = messages.read().decode(errors="replace")
    return Run(process.returncode, wall, usage.ru_utime + usage.ru_stime, usage.ru_maxrss >> 10, text)


def best(run: Callable[[], Run]) -> Run:
    """The best of a few runs of a quick command, and the only run of a slow one."""
    first = run()
    if first.status or first.cpu > QUICK_SECONDS:
        return first
    runs = [first, *(run() for _ in range(QUICK_RUNS - 1))]
    return min(runs, key=lambda each: (each.status == 0, each.cpu))  # A failure is not hidden.


def in_turns(*commands: Callable[[], Run]) -> list[list[Run]]:
    """The runs of each. A machine's speed wanders, so quick commands take several turns."""
    rounds = [[command() for command in commands]]
    if all(not run.status and run.cpu <= QUICK_SECONDS for run in rounds[0]):
        rounds += ([command() for command in commands] for _ in range(TURNS - 1))
    return [list(runs) for runs in zip(*rounds)]


def typical(runs: Sequence[Run]) -> Run:
    """The run of median time. A failure is not hidden."""
    return next((run for run in runs if run.status), sorted(runs, key=lambda run: run.cpu)[len(runs) // 2])


def ratio(ours: Sequence[Run], theirs: Sequence[Run]) -> float:
    """The median over the turns, as two runs of one turn meet about the same speed."""
    return median(one.cpu / other.cpu for one, other in zip(ours, theirs))


def beside(run: Run, peer: Run | str) -> list[object]:
    """The peer's seconds and megabytes, and our time over its. A text says why there is no peer."""
    if isinstance(peer, str) or peer.status:
        return [peer if isinstance(peer, str) else peer.cause, "", ""]
    return [peer.cpu, peer.megabytes, run.cpu / peer.cpu]


def print_table(title: str, head: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """A Markdown table, a row as soon as it is measured."""
    print(f"\n## {title}\n\n| {' | '.join(head)} |\n|{' --- |' * len(head)}", flush=True)
    for row in rows:
        cells = [f"{cell:.2f}" if isinstance(cell, float) else str(cell).replace("|", "\\|") for cell in row]
        print(f"| {' | '.join(cells + [''] * (len(head) - len(cells)))} |", flush=True)
