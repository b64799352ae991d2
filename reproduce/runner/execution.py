"""Start a notebook's worker in a clean environment, and stop it at its time limit."""

import json
import os
import shutil
import subprocess
import sys
import sysconfig
import tempfile
import threading
import time
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from reproduce.base.imports import PACKAGE
from reproduce.base.source import source_folder
from reproduce.ledger.editions import STRICT
from reproduce.runner.catalog import Notebook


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


def execute(
    notebook: Notebook,
    parameters: Mapping[str, Any],
    compiled_cache: Path,
    time_limit: float,
    stop: threading.Event,
) -> Execution:
    """Run a notebook to its end, to its time limit in seconds, or until `stop` is set."""
    began = time.monotonic()
    with tempfile.TemporaryDirectory(prefix="reproduce-", ignore_cleanup_errors=True) as name:
        scratch = Path(name)
        environment = child_environment(
            NUMBA_CACHE_DIR=str(compiled_cache),
            IPYTHONDIR=str(scratch / "ipython"),  # no start-up file of the user's runs
            JUPYTER_RUNTIME_DIR=name,
            # One thread each: notebooks share the cores, and sums keep their order.
            OMP_NUM_THREADS="1",
            OPENBLAS_NUM_THREADS="1",
            MKL_NUM_THREADS="1",
            PYTHONHASHSEED="0",
            **{STRICT: "1"},
        )
        failure = ""
        with (
            (scratch / "log").open("wb") as log,
            subprocess.Popen(
                [sys.executable, "-m", "reproduce.runner.worker", name],
                cwd=_lay_out(notebook, parameters, scratch),
                env=environment,
                stdin=subprocess.PIPE,
                stdout=log,
                stderr=log,
                start_new_session=True,  # Ctrl-C reaches the parent alone, which stops the rest
            ) as worker,
        ):
            while worker.poll() is None and not failure:
                if stop.is_set():
                    failure = "interrupted"
                elif time.monotonic() - began > time_limit:
                    failure = f"still running at the time limit of {time_limit:g} s (see --timeout)"
                with suppress(subprocess.TimeoutExpired):
                    worker.wait(0.05)
        # Leaving the block has closed the worker's input, which ends it and its kernel.
        if worker.returncode and not failure:
            lines = (scratch / "log").read_text("utf-8", "replace").strip().splitlines()
            failure = lines[-1] if lines else f"its process ended with status {worker.returncode}"
        return Execution(
            notebook=_read_json(scratch / "executed.ipynb", {"cells": []}),
            last_cell=_read_json(scratch / "cell.json", 0),
            failure=failure,
            seconds=time.monotonic() - began,
        )
