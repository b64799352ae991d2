"""`python -m maintenance.old_notebooks [TARGET...]` runs released notebooks on today's package.

Each comes from git history and goes through plain papermill twice: in a lab folder that its own
release made, and alone in an empty folder, as after a download. It must run to its end.
"""

import shutil
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from itertools import product
from pathlib import Path

from maintenance.releases import RELEASES, export, in_history, python_in
from reproduce.base.errors import unknown
from reproduce.runner.execution import child_environment


def old_lab(commit: str, scratch: Path) -> Path:
    """The folder that `reproduce lab` made at that commit."""
    lab = scratch / "lab"
    python_in(export(commit, scratch / "release"), "-m", "reproduce", "lab", lab, "--no-open")
    return lab


def run(notebook: Path, alone: bool) -> str:
    """The error that stops a notebook, or nothing. It runs in its folder, or else `alone`."""
    with tempfile.TemporaryDirectory() as scratch:
        if alone:
            notebook = Path(shutil.copy(notebook, scratch))
        result = subprocess.run(
            [sys.executable, "-m", "papermill", notebook, Path(scratch, "out.ipynb")],
            cwd=notebook.parent,
            env=child_environment(OPENBLAS_NUM_THREADS="1", NO_COLOR="1"),
            capture_output=True,
            encoding="utf-8",
        )
    return "\n".join(result.stderr.strip().splitlines()[-6:]) if result.returncode else ""


def main(targets: list[str]) -> int:
    failures = total = 0
    for commit in RELEASES:
        if not in_history(commit):
            print(f"Git history lacks {commit}. Run this in a full clone.", file=sys.stderr)
            return 2
        with tempfile.TemporaryDirectory() as scratch, ThreadPoolExecutor(2) as pool:
            paths = sorted(old_lab(commit, Path(scratch)).glob("*/*.ipynb"))
            names = {p: (p.parent.name, f"{p.parent.name}/{p.stem}") for p in paths}
            known = sorted({name for pair in names.values() for name in pair})
            if strangers := [target for target in targets if target not in known]:
                print(unknown("target", strangers[0], known), file=sys.stderr)
                return 2
            chosen = [p for p in paths if not targets or set(targets) & set(names[p])]
            runs = {case: pool.submit(run, *case) for case in product(chosen, (False, True))}
            for (path, alone), future in runs.items():
                place, error = "alone" if alone else "in its lab", future.result()
                result = f"FAILED\n{error}" if error else "finished"
                print(f"{commit} {names[path][1]}, {place}: {result}", flush=True)
                failures, total = failures + bool(error), total + 1
    print(f"{total - failures} of {total} runs finished.")
    return int(failures > 0)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
