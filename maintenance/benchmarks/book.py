"""The commands themselves, timed by the clock in a copy of the project, on an idle machine."""

import json
import re
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import psutil

from maintenance.plant_faults import copy_project
from maintenance.timing import Measurement

_CHAPTERS = {"bando": 40, "wang": 60, "lim": 60, "fang": 90, "grotli": 60}  # goals, s


@dataclass(frozen=True)
class _Run:
    seconds: float
    gigabytes: float  # of the largest process
    log: str


def _run(copy: Path, *arguments: str, interval: float = 0.25) -> _Run:
    began, largest = time.perf_counter(), 0
    with tempfile.TemporaryFile("w+", encoding="utf-8") as log:
        command = [sys.executable, "-m", "reproduce", *arguments]
        process = psutil.Popen(command, cwd=copy, stdout=log, stderr=subprocess.STDOUT)
        while process.poll() is None:
            with suppress(psutil.Error):  # a process may end while we look at it
                family = [process, *process.children(recursive=True)]
                largest = max(largest, *(member.memory_info().rss for member in family))
            time.sleep(interval)
        log.seek(0)
        run = _Run(time.perf_counter() - began, largest / 1e9, log.read())
    if process.returncode:
        raise RuntimeError(f"reproduce {' '.join(arguments)} failed:\n{run.log}")
    return run


def _edit(notebook: Path) -> None:
    content = json.loads(notebook.read_bytes())
    content["cells"][0]["source"].append(" One more sentence.")
    notebook.write_text(json.dumps(content), encoding="utf-8")


def measure() -> Iterator[Measurement]:
    with tempfile.TemporaryDirectory() as scratch:
        copy = copy_project(Path(scratch))
        cold = _run(copy, "build")
        times = {name: float(s) for name, s in re.findall(r"(\S+) passed in (\d+) s", cold.log)}
        slowest = max(times, key=times.__getitem__)
        detail = f"{len(times)} notebooks, their compilation and the pages"
        yield Measurement("The whole book, cold", cold.seconds, "s", at_most=360, detail=detail)
        yield Measurement("Its slowest notebook", times[slowest], "s", at_most=45, detail=slowest)
        yield Measurement("Its largest process", cold.gigabytes, "GB", at_most=1.5)

        warm = _run(copy, "check", interval=0.02)
        yield Measurement("`check` with nothing changed", warm.seconds, "s", at_most=3)
        _edit(copy / "notebooks/bando/pulses.ipynb")
        edited = _run(copy, "build").seconds
        yield Measurement("`build` after one edit", edited, "s", at_most=45, detail="bando/pulses")
        yield Measurement("`--help`", _run(copy, "--help", interval=0.01).seconds, "s", at_most=0.5)
        for chapter, goal in _CHAPTERS.items():
            alone = _run(copy, "check", chapter, "--out", f"only-{chapter}")
            yield Measurement(f"`check {chapter}`, cold", alone.seconds, "s", at_most=goal)
