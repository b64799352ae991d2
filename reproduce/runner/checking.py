"""Bring notebooks up to date, side by side."""

import threading
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

from reproduce.base.waiting import as_they_end
from reproduce.runner.cache import Cache, cache_key
from reproduce.runner.catalog import Notebook
from reproduce.runner.execution import execute
from reproduce.runner.folder import OutputFolder
from reproduce.runner.outcome import Outcome, read_outcome


@dataclass(frozen=True)
class Settings:
    """How to run: how many at once, the seconds allowed to each, and whether to skip the cache."""

    jobs: int
    time_limit: float
    force: bool


def check(
    notebooks: Sequence[Notebook],
    out: OutputFolder,
    settings: Settings,
    report: Callable[[str], None],
) -> list[Outcome]:
    """Run the stale ones among `notebooks`. One that fails does not stop the others."""
    cache = Cache(out.work / "cache")
    keys = {notebook.name: cache_key(notebook) for notebook in notebooks}
    outcomes = {
        notebook.name: found
        for notebook in notebooks
        if not settings.force and (found := cache.load(notebook, keys[notebook.name]))
    }
    stale = [notebook for notebook in notebooks if notebook.name not in outcomes]
    report(f"Notebooks: {len(stale)} to run, {len(outcomes)} up to date.")
    stop = threading.Event()

    def run(notebook: Notebook) -> Outcome:
        execution = execute(notebook, {}, out.work / "compiled", settings.time_limit, stop)
        return read_outcome(notebook, execution, printed_case=True)

    pool = ThreadPoolExecutor(settings.jobs)
    try:
        for count, future in enumerate(as_they_end([pool.submit(run, n) for n in stale]), 1):
            outcome = future.result()
            name = outcome.notebook.name
            cache.store(outcome, keys[name])
            outcomes[name] = outcome
            result = "FAILED" if outcome.faults else "passed"
            report(f"[{count}/{len(stale)}] {name} {result} in {outcome.seconds:.0f} s")
    finally:
        stop.set()
        pool.shutdown(cancel_futures=True)
    return [outcomes[notebook.name] for notebook in notebooks]
