"""What `reproduce fly` does."""

import json
import multiprocessing
import re
import signal
import textwrap
from collections import Counter
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, ProcessPoolExecutor
from contextlib import AbstractContextManager, contextmanager, nullcontext
from pathlib import Path

from reproduce.base.errors import InputError
from reproduce.cli.messages import note, print_table
from reproduce.flight import Scenario, load_scenario

_CONNECTION_TIMEOUT = 10  # s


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
            note(f"The scheduler at {address} has no workers yet; waiting for one.")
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
            note(f"{stage.capitalize()}: {done[stage]:,} of {total:,} {what} done")

    return report


def _on_two_lines(cell: str) -> str:
    """A spread or a form goes on a line of its own, so that the table fits a terminal."""
    return re.sub(r" (?=\()|, ", "\n", cell, count=1)


def fly_scenario(path: Path, out: Path, as_json: bool, jobs: int, scheduler: str | None) -> None:
    scenario = load_scenario(path)

    # These are slow to import, and a bad file should be refused at once.
    from reproduce.contest import fly_off, standings
    from reproduce.contest.yardsticks import yardsticks
    from reproduce.reports.flyoff import Report
    from reproduce.runner.folder import OutputFolder

    folder = OutputFolder(out)
    html, csv = (f"fly/{path.stem}.{suffix}" for suffix in ("html", "csv"))
    with folder.locked(note):
        folder.require_free(html, csv)
    with _executor(jobs, scheduler) as executor:
        note(f"Flying {scenario.name}")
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
    with folder.locked(note):
        folder.publish(files)
    for warning in warnings:
        note(f"Warning: {warning}")
    if as_json:
        places = {"report": str(folder.path / html), "csv": str(folder.path / csv)}
        print(json.dumps(report.summary() | places, indent=1, allow_nan=False))
        return
    print(f"{scenario.name}\n{report.task}\n")
    print_table(standings.HEADER, [list(map(_on_two_lines, r)) for r in standings.rows(entries)])
    for text in (standings.KEY, *report.findings, *standings.cautions(entries)):
        print(f"\n{textwrap.fill(text, 96)}")
    print(f"\nThe report is at {folder.path / html}\nEvery run is in {folder.path / csv}")
