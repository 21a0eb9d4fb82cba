"""`convert_all`: many grammars into one folder, side by side."""

import os
import queue
import time
from collections.abc import Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Any, Literal, Unpack

from ..conversion.report import REPORT_FORMAT, Report
from ..conversion.reporting import json_line
from ..support import activity, files
from ..support.errors import Error, InputError, NoProlog, Place
from ..support.files import FilePath
from ..support.workers import Worker
from .conversion import RegulusGrammar, convert
from .loading import LoadOptions, sources_of

_MOST_DEFAULT_JOBS = 4


@dataclass(frozen=True, slots=True)
class BatchResult:
    """What became of one grammar: it has a `report` and was written to `output`, or it has an `error`."""

    file: str
    output: str
    seconds: float
    report: Report | None = None
    error: Error | None = None
    _sources: tuple[str, ...] = field(default=(), repr=False)

    def as_json(self) -> dict[str, Any]:
        """The line that `--report` writes."""
        if self.report:
            return {**self.report.as_json(), "file": self.file, "output": self.output, "status": 0}
        status = self.error.status if self.error else 0
        return {"format": REPORT_FORMAT, "file": self.file, "status": status, "error": str(self.error)}


def planned(inputs: Iterable[FilePath], folder: FilePath) -> dict[str, str]:
    """The grammar for each output file."""
    from ..readers.gf.modules import is_concrete_syntax

    plan: dict[str, str] = {}
    for given in [os.fspath(name) for name in inputs]:
        found = [given]
        if os.path.isdir(given):
            found = [
                name for file in sorted(Path(given).glob("*.gf")) if is_concrete_syntax(name := str(file))
            ]
            if not found:
                raise InputError("holds no GF concrete syntax", Place(given))
        for file in found:
            if (output := files.named_like(file, folder, ".regulus")) in plan:
                raise InputError(f"{plan[output]} and {file} would both be written to {output}")
            plan[output] = file
    files.refuse_overwriting(plan, plan.values())
    return plan


def check_outputs(plan: dict[str, str], config: bool, report: str | None, inputs: list[str]) -> None:
    configs = [Path(output).with_suffix(".cfg") for output in plan if config]
    files.refuse_overwriting([*plan, *configs, *filter(None, [report])], [*inputs, *plan.values()])


def save_reports(results: Sequence[BatchResult], file: str) -> None:
    files.write_files([(file, b"".join(json_line(r.as_json()) for r in results))], sources_of(*results))


def _convert_one(
    conversion: "partial[RegulusGrammar]", file: str, output: str, macros: bool, config: bool
) -> tuple[Report, tuple[str, ...]]:
    grammar = conversion(file)
    grammar.write(output, macros=macros, config=config)
    return grammar.report, grammar._source._sources


def convert_all(
    inputs: Iterable[FilePath],
    folder: FilePath,
    *,
    jobs: int | None = None,
    words: Literal["spoken", "written"] = "spoken",
    literals: Sequence[str] | None = None,
    max_rules: int | None = None,
    timeout: float | None = None,
    macros: bool = False,
    config: bool = False,
    **options: Unpack[LoadOptions],
) -> tuple[BatchResult, ...]:
    """Convert files, and the concrete syntaxes in folders, to `folder/NAME.regulus`, in `jobs` processes.

    A grammar that fails gets a result with its error, and the others go on. The limits hold for each grammar.
    """
    plan = planned([inputs] if isinstance(inputs, str | os.PathLike) else inputs, folder)
    if jobs is not None and jobs < 1:
        raise InputError(f"jobs is {jobs}, but must be 1 or more")
    files.make_folder(folder)
    conversion = partial(
        convert, words=words, literals=literals, max_rules=max_rules, timeout=timeout, **options
    )
    workers = [Worker() for _ in range(jobs or min(os.cpu_count() or 1, _MOST_DEFAULT_JOBS))]
    idle: queue.SimpleQueue[Worker] = queue.SimpleQueue()
    for worker in workers:
        idle.put(worker)

    def result(output: str, file: str) -> BatchResult:
        worker = idle.get()
        began = time.perf_counter()
        try:
            report, sources = worker.call(_convert_one, conversion, file, output, macros, config)
            return BatchResult(file, output, time.perf_counter() - began, report, None, sources)
        except NoProlog:
            raise
        except Error as error:
            return BatchResult(file, output, time.perf_counter() - began, error=error)
        finally:
            idle.put(worker)

    pool = ThreadPoolExecutor(len(workers))
    try:
        futures = [pool.submit(result, output, file) for output, file in plan.items()]
        unfinished = set(futures)
        while unfinished:
            activity.step("converting", f"{len(futures) - len(unfinished)} of {len(futures)} done")
            finished, unfinished = wait(unfinished, timeout=0.1)
            for future in finished:
                future.result()
        return tuple(future.result() for future in futures)
    except BaseException:
        for worker in workers:
            worker.stop()
        raise
    finally:
        pool.shutdown(cancel_futures=True)
        for worker in workers:
            worker.close()
