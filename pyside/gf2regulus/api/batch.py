"""`convert_all`: many grammars into one folder, side by side."""

import os
import queue
import re
import time
from collections.abc import Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Any, Literal, NamedTuple, Unpack, cast

from ..conversion.report import REPORT_FORMAT, Report
from ..support import activity, files
from ..support.errors import Error, InputError, NoProlog, Place
from ..support.files import FilePath, json_line
from ..support.workers import Worker
from .conversion import RegulusGrammar, convert
from .loading import LoadOptions, sources_of

_MOST_DEFAULT_JOBS = 4


@dataclass(frozen=True, slots=True)
class BatchResult:
    """What became of one grammar: it has a `report` and was written to `output`, or it has an `error`.

    `concrete` is the language, where `file` is a `.pgf`.
    """

    file: str
    output: str
    seconds: float
    report: Report | None = None
    error: Error | None = None
    _sources: tuple[str, ...] = field(default=(), repr=False)
    concrete: str | None = None

    @property
    def name(self) -> str:
        """The file, and its language if it is a `.pgf`."""
        return f"{self.file} ({self.concrete})" if self.concrete else self.file

    def as_json(self) -> dict[str, Any]:
        """The line that `--report` writes."""
        source = {"file": self.file} | ({"concrete": self.concrete} if self.concrete else {})
        if self.report:
            return {**self.report.as_json(), **source, "output": self.output, "status": 0}
        status = self.error.status if self.error else 0
        return {"format": REPORT_FORMAT, **source, "status": status, "error": str(self.error)}


class _Job(NamedTuple):
    file: str
    concrete: str | None = None


def is_batch(inputs: Sequence[str], output: str | None, concrete: str | None, cache: bool = True) -> bool:
    """Whether `convert` is given several grammars. The languages of a `.pgf` count if none is picked and
    `output` can be a folder."""
    if len(inputs) > 1 or os.path.isdir(inputs[0]):
        return True
    if concrete or not _is_pgf(inputs[0]) or not output or output == "-":
        return False
    is_file = not os.path.isdir(output) and (os.path.exists(output) or output.lower().endswith(".regulus"))
    return not is_file and len(_languages(inputs[0], cache)) > 1


def planned(
    inputs: Iterable[FilePath], folder: FilePath, concrete: str | None = None, cache: bool = True
) -> dict[str, str]:
    """The grammar for each output file."""
    return {output: job.file for output, job in _jobs(inputs, folder, concrete, cache).items()}


def _jobs(inputs: Iterable[FilePath], folder: FilePath, concrete: str | None, cache: bool) -> dict[str, _Job]:
    found = [file for given in inputs for file in _grammars(os.fspath(given))]
    sources = {os.path.abspath(file) for file in found}
    plan: dict[str, _Job] = {}
    compiled: set[str] = set()
    for file in found:
        jobs = [_Job(file)]
        if _is_pgf(file):
            if file in compiled:
                continue
            compiled.add(file)
            jobs = [
                _Job(file, name) for name in ([concrete] if concrete else _languages(file, cache))
            ] or jobs
        for job in jobs:
            output = files.named_like(file, folder, ".regulus")
            if job.concrete:
                name = re.sub(r"[^\w'-]", "_", job.concrete)  # The file may hold any name, such as `../x`.
                # `gf -make` leaves its file beside the source, which may be newer.
                if os.path.abspath(Path(file).with_name(f"{name}.gf")) in sources:
                    continue
                output = os.path.join(folder, f"{name}.regulus")
            if output in plan:
                raise InputError(f"{plan[output].file} and {file} would both be written to {output}")
            plan[output] = job
    files.refuse_overwriting(plan, found)
    return plan


def _grammars(given: str) -> list[str]:
    if not os.path.isdir(given):
        return [given]
    from ..readers.gf.modules import is_concrete_syntax

    found = [name for file in sorted(Path(given).glob("*.gf")) if is_concrete_syntax(name := str(file))]
    found += [str(file) for file in sorted(Path(given).glob("*.pgf"))]
    if not found:
        raise InputError("holds no GF concrete syntax", Place(given))
    return found


def _is_pgf(file: str) -> bool:
    return Path(file).suffix.lower() == ".pgf"


def _languages(file: str, cache: bool) -> list[str]:
    """None of a file that cannot be read. Converting it gives the cause."""
    from .kinds.pgf import languages

    try:
        return languages(file, cache)
    except Error:
        return []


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
    pre: str | None = None,
    nuance: bool = False,
    max_rules: int | None = None,
    timeout: float | None = None,
    macros: bool = False,
    config: bool = False,
    **options: Unpack[LoadOptions],
) -> tuple[BatchResult, ...]:
    """Convert files, and the concrete syntaxes in folders, to `folder/NAME.regulus`, in `jobs` processes.

    Each language of a `.pgf` is a grammar, unless `concrete` picks one. The keywords are those of `convert`.
    A grammar that fails gets a result with its error, and the others go on. The limits hold for each grammar.
    """
    given = [inputs] if isinstance(inputs, str | os.PathLike) else inputs
    plan = _jobs(given, folder, options.get("concrete"), options.get("cache", True))
    if any(job.concrete for job in plan.values()):
        options["concrete"] = None
    if jobs is not None and jobs < 1:
        raise InputError(f"jobs is {jobs}, but must be 1 or more")
    files.make_folder(folder)
    conversion = partial(
        convert,
        words=words,
        literals=literals,
        nuance=nuance,
        max_rules=max_rules,
        timeout=timeout,
        **options,
    )
    if pre is not None:
        conversion = partial(conversion, pre=cast('Literal["exact", "any"]', pre))  # `convert` checks it.
    workers = [Worker() for _ in range(jobs or min(os.cpu_count() or 1, _MOST_DEFAULT_JOBS))]
    idle: queue.SimpleQueue[Worker] = queue.SimpleQueue()
    for worker in workers:
        idle.put(worker)

    def result(output: str, job: _Job) -> BatchResult:
        file, concrete = job
        one = partial(conversion, concrete=concrete) if concrete else conversion
        worker = idle.get()
        began = time.perf_counter()
        try:
            report, sources = worker.call(_convert_one, one, file, output, macros, config)
            return BatchResult(file, output, time.perf_counter() - began, report, None, sources, concrete)
        except NoProlog:
            raise
        except Error as error:
            return BatchResult(file, output, time.perf_counter() - began, error=error, concrete=concrete)
        finally:
            idle.put(worker)

    pool = ThreadPoolExecutor(len(workers))
    try:
        futures = [pool.submit(result, output, job) for output, job in plan.items()]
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
