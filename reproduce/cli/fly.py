"""What `reproduce fly` does."""

import json
import multiprocessing
import re
import signal
import sys
import textwrap
from collections import Counter
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, ProcessPoolExecutor
from contextlib import AbstractContextManager, contextmanager, nullcontext
from pathlib import Path

from reproduce.errors import InputError
from reproduce.flight import Scenario, load_scenario

_CONNECTION_TIMEOUT = 10  # s


def _note(message: str) -> None:
    print(message, file=sys.stderr)


@contextmanager
def _processes(jobs: int) -> Iterator[Executor]:
    """A pool whose workers die quietly at Ctrl-C, and do not outlive a failure."""
    context, before = multiprocessing.get_context("spawn"), set(multiprocessing.active_children())
    with ProcessPoolExecutor(jobs, context, signal.signal, (signal.SIGINT, signal.SIG_DFL)) as pool:
        try:
            yield pool
        except BaseException:
            for worker in set(multiprocessing.active_children()) - before:
                worker.terminate()
            raise


@contextmanager
def _cluster(address: str) -> Iterator[Executor]:
    if not address.strip():
        raise InputError("--scheduler needs an address, such as tcp://HOST:PORT.")
    try:
        from distributed import Client
    except ImportError:
        command = "pip install 'formation-flying-reproduced[dask]'"
        raise InputError(f"--scheduler needs Dask. Install it with: {command}") from None
    try:
        client = Client(address, timeout=_CONNECTION_TIMEOUT, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"No Dask scheduler answers at {address}: {error}") from None
    with client:
        if not client.nthreads():
            _note(f"The scheduler at {address} has no workers yet; waiting for one.")
        yield client.get_executor(pure=False)


def _executor(jobs: int, scheduler: str | None) -> AbstractContextManager[Executor | None]:
    if scheduler is not None:
        return _cluster(scheduler)
    return _processes(jobs) if jobs > 1 else nullcontext()


def _progress(scenario: Scenario) -> Callable[[str, int], None]:
    """Report each stage at most ten times, in lines that also suit a log."""
    laws = len(scenario.laws)
    totals = {"tuning": (laws, "laws"), "flying": (laws * scenario.runs, "runs")}
    done: Counter[str] = Counter()

    def report(stage: str, count: int) -> None:
        (total, what), before = totals[stage], done[stage]
        done[stage] += count
        if 10 * done[stage] // total > 10 * before // total:
            _note(f"{stage.capitalize()}: {done[stage]:,} of {total:,} {what} done")

    return report


def _aligned(rows: list[list[str]]) -> str:
    """Each spread goes on a line of its own, so that the table fits a terminal."""
    lines = []
    for row in rows:
        split = [re.split(r" (?=\()|, ", cell, maxsplit=1) for cell in row]
        lines.append([parts[0] for parts in split])
        if any(len(parts) > 1 for parts in split):
            lines.append(["".join(parts[1:]) for parts in split])
            lines[-1][0] = f"  {lines[-1][0]}"
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    return "\n".join("  ".join(map(str.ljust, line, widths)).rstrip() for line in lines)


def fly_scenario(path: Path, out: Path, as_json: bool, jobs: int, scheduler: str | None) -> None:
    scenario = load_scenario(path)

    # These are slow to import, and a bad file should be refused at once.
    from reproduce.cli.fly_report import Report
    from reproduce.flight import standings
    from reproduce.flight.contest import fly_off
    from reproduce.flight.yardsticks import yardsticks
    from reproduce.publish.folder import OutputFolder

    folder = OutputFolder(out)
    html, csv = (f"fly/{path.stem}.{suffix}" for suffix in ("html", "csv"))
    with folder.locked(_note):
        folder.require_free(html, csv)
    with _executor(jobs, scheduler) as executor:
        _note(f"Flying {scenario.name}")
        try:
            entries = fly_off(scenario, executor=executor, progress=_progress(scenario))
        except ValueError as error:
            raise InputError(f"{path}: {str(error).rstrip('.')}.") from None
    best, warnings = None, list(scenario.warnings)
    try:
        best = yardsticks(scenario)
    except (ValueError, RuntimeError) as error:
        warnings.append(f"There are no yardsticks: {error}.")

    report = Report(scenario, entries, best, warnings)
    files = {html: report.html(), csv: report.csv()}
    with folder.locked(_note):
        folder.publish(files)
    for warning in warnings:
        _note(f"Warning: {warning}")
    if as_json:
        places = {"report": str(folder.path / html), "csv": str(folder.path / csv)}
        print(json.dumps(report.summary() | places, indent=1, allow_nan=False))
        return
    print(f"{scenario.name}\n{report.task}\n")
    print(_aligned([list(standings.HEADER), *standings.rows(entries)]))
    for text in (standings.KEY, *report.findings, *standings.cautions(entries)):
        print(f"\n{textwrap.fill(text, 96)}")
    print(f"\nThe report is at {folder.path / html}\nEvery run is in {folder.path / csv}")
