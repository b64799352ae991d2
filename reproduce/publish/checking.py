"""Bring notebooks up to date, side by side, and write the ledger."""

import json
import platform
import threading
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from dataclasses import dataclass

from reproduce import __version__
from reproduce.publish.cache import Cache, cache_key, installed_versions
from reproduce.publish.catalog import Chapter, Notebook, select
from reproduce.publish.execution import execute
from reproduce.publish.folder import OutputFolder
from reproduce.publish.outcome import Outcome, read_outcome

_RECORDED = ("numpy", "scipy", "sympy", "numba", "cvxpy", "clarabel", "control", "papermill")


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
        for count, future in enumerate(as_completed([pool.submit(run, n) for n in stale]), 1):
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


def ledger_json(outcomes: Sequence[Outcome], complete: bool) -> bytes:
    """The content of `ledger.json`. It is `complete` if it covers every notebook of the book."""
    versions = installed_versions()
    ledger = {
        "format": 1,
        "environment": {
            "reproduce": __version__,
            "python": platform.python_version(),
            "platform": f"{platform.system()} {platform.machine()}",
            **{name: versions.get(name) for name in _RECORDED},
        },
        "complete": complete,
        "claims": [record.model_dump() for outcome in outcomes for record in outcome.records],
    }
    return json.dumps(ledger, indent=1, ensure_ascii=False, allow_nan=False).encode()


def write_ledger(
    chapters: Sequence[Chapter], outcomes: Sequence[Outcome], out: OutputFolder
) -> None:
    """Write `ledger.json` and its figures: these outcomes, and any others that are still fresh."""
    cache = Cache(out.work / "cache")
    known = {outcome.notebook.name: outcome for outcome in outcomes}
    found = [known.get(n.name) or cache.load(n, cache_key(n)) for n in select(chapters)]
    current = [outcome for outcome in found if outcome]
    files = {name: image for outcome in current for name, image in outcome.figures.items()}
    files["ledger.json"] = ledger_json(current, complete=len(current) == len(found))
    out.publish(files, replacing=("figures/",))
