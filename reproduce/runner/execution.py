"""Start a notebook's worker in a clean environment, and stop it if it overruns or falls idle."""

import json
import os
import re
import shutil
import subprocess
import sys
import sysconfig
import tempfile
import threading
import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from reproduce.base.imports import PACKAGE
from reproduce.base.source import source_folder
from reproduce.ledger.editions import STRICT
from reproduce.runner import marks
from reproduce.runner.catalog import Notebook
from reproduce.runner.processes import Idleness, descendants, kill

# Seconds for which a worker and its kernel may both be idle, unless a cell is running.
_PATIENCE_AT_START = (5.0, 15.0, 45.0)  # one to each try
_PATIENCE_LATER = 30.0


@dataclass(frozen=True)
class Execution:
    """What came back from a worker. `failure` says why it stopped, if no cell's output does."""

    notebook: dict[str, Any]
    last_cell: int
    failure: str
    seconds: float


def child_environment(**settings: str) -> dict[str, str]:
    """This process's environment, such that a child imports this very copy of the package."""
    environment = dict(os.environ, PYTHONUTF8="1", REPRODUCE_SOURCE=str(source_folder()))
    if Path(sysconfig.get_path("purelib")).resolve() != PACKAGE.parent:
        paths = [str(PACKAGE.parent), environment.get("PYTHONPATH")]
        environment["PYTHONPATH"] = os.pathsep.join(filter(None, paths))
    return environment | settings


def _lay_out(notebook: Notebook, parameters: Mapping[str, Any], scratch: Path) -> Path:
    """Give the kernel a copy of its chapter's folder to work in, so the source stays untouched."""
    chapter = notebook.chapter
    home = scratch / "notebooks" / chapter.name
    for name in [Path("claims.toml"), *chapter.data_files]:
        (home / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(chapter.folder / name, home / name)
    (scratch / "source.ipynb").write_text(notebook.text, encoding="utf-8")
    (scratch / "parameters.json").write_text(json.dumps(dict(parameters)))
    return home


def _read_json(path: Path, fallback: Any) -> Any:
    try:
        return json.loads(path.read_bytes())
    except (OSError, ValueError):
        return fallback


@contextmanager
def _worker(scratch: Path, home: Path, compiled_cache: Path) -> Iterator[subprocess.Popen[bytes]]:
    """A running worker. Neither it nor its kernel outlives the block."""
    environment = child_environment(
        NUMBA_CACHE_DIR=str(compiled_cache),
        IPYTHONDIR=str(scratch / "ipython"),  # no start-up file of the user's runs
        JUPYTER_RUNTIME_DIR=str(scratch),
        # One thread each: notebooks share the cores, and sums keep their order.
        OMP_NUM_THREADS="1",
        OPENBLAS_NUM_THREADS="1",
        MKL_NUM_THREADS="1",
        VECLIB_MAXIMUM_THREADS="1",
        PYTHONHASHSEED="0",
        **{STRICT: "1"},
    )
    with (scratch / "log").open("wb") as log:
        worker = subprocess.Popen(
            [sys.executable, "-m", "reproduce.runner.worker", scratch, str(os.getpid())],
            cwd=home,
            env=environment,
            stdin=subprocess.DEVNULL,
            stdout=log,
            stderr=log,
            # Ctrl-C reaches the parent alone, which stops the rest. POSIX, then Windows.
            start_new_session=True,
            creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
        )
    try:
        yield worker
    finally:
        with suppress(OSError, subprocess.TimeoutExpired):
            (scratch / marks.STOP).touch()
            worker.wait(5)
        if worker.poll() is None:
            kill(descendants(worker.pid))
            worker.kill()
            worker.wait()


def _complaint(scratch: Path, begun: bool) -> str:
    """The telling line of the log. Before any cell it is the first error, which is the kernel's."""
    lines = (scratch / "log").read_text("utf-8", "replace").strip().splitlines()
    errors = [line for line in lines if re.match(r"[\w.]*Error: ", line)]
    return errors[0] if errors and not begun else "".join(lines[-1:])


def _try_once(
    notebook: Notebook,
    parameters: Mapping[str, Any],
    compiled_cache: Path,
    patience: float,
    reason_to_stop: Callable[[], str],
) -> tuple[Execution, bool]:
    """Run a worker, and say whether it failed before its kernel had started on any cell."""
    with tempfile.TemporaryDirectory(prefix="reproduce-", ignore_cleanup_errors=True) as name:
        scratch, stopped, idle = Path(name), "", False
        with _worker(scratch, _lay_out(notebook, parameters, scratch), compiled_cache) as worker:
            idleness = Idleness(worker.pid)
            while worker.poll() is None and not idle and not (stopped := reason_to_stop()):
                time.sleep(0.05)
                if marks.is_set(scratch, marks.IN_CELL):
                    idleness.reset()  # a cell may sleep or wait, up to the time limit
                else:
                    begun = marks.is_set(scratch, marks.BEGUN)
                    idle = idleness.has_lasted(_PATIENCE_LATER if begun else patience)
        begun, failure = marks.is_set(scratch, marks.BEGUN), stopped
        if idle:
            failure = "the kernel stopped answering" if begun else "it never answered"
        elif worker.returncode and not stopped:
            ending = f"its process ended with status {worker.returncode}"
            failure = _complaint(scratch, begun) or ending
        execution = Execution(
            notebook=_read_json(scratch / "executed.ipynb", {"cells": []}),
            last_cell=_read_json(scratch / "cell.json", 0),
            failure=failure,
            seconds=0.0,
        )
    return execution, bool(failure) and not begun and not stopped


def execute(
    notebook: Notebook,
    parameters: Mapping[str, Any],
    compiled_cache: Path,
    time_limit: float,
    stop: threading.Event,
) -> Execution:
    """Run a notebook to its end, to its time limit in seconds, or until `stop` is set.

    A kernel's ports are chosen before it starts, so another program can take one first. The kernel
    then dies or, if that was its port for output, falls silent. Such a start is tried again.
    """
    began = time.monotonic()

    def reason_to_stop() -> str:
        if stop.is_set():
            return "interrupted"
        if time.monotonic() - began > time_limit:
            return f"still running at the time limit of {time_limit:g} s (see --timeout)"
        return ""

    for patience in _PATIENCE_AT_START:
        execution, false_start = _try_once(
            notebook, parameters, compiled_cache, patience, reason_to_stop
        )
        if not false_start:
            break
    else:
        tries = len(_PATIENCE_AT_START)
        failure = f"the kernel did not start in {tries} tries: {execution.failure}"
        execution = replace(execution, failure=failure, last_cell=0)
    return replace(execution, seconds=time.monotonic() - began)
