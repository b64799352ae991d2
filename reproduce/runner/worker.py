"""Run one notebook with papermill, in a process of its own.

`python -m reproduce.runner.worker FOLDER` reads `source.ipynb` and `parameters.json` there and
writes `executed.ipynb`. It keeps `cell.json` up to date, so that a hang can be placed. When its
standard input closes it kills its kernel and exits: that is how the parent stops it, and it also
works when the parent is killed outright.
"""

import json
import os
import sys
import threading
from contextlib import suppress
from pathlib import Path
from typing import Any

import psutil

from reproduce.base.quiet import quiet
from reproduce.base.startup import skip_unused_parser


def _stop_when_abandoned() -> None:
    os.read(0, 1)
    children = psutil.Process().children(recursive=True)
    for child in children:
        with suppress(psutil.Error):
            child.kill()
    psutil.wait_procs(children, timeout=5)
    os._exit(1)


def execute(folder: Path) -> None:
    """Execute the notebook in `folder`, and save the cells that ran, whatever happens."""
    import nbformat
    import papermill
    from jupyter_client.kernelspec import KernelSpecManager
    from jupyter_client.manager import AsyncKernelManager
    from nbclient.exceptions import DeadKernelError

    class OwnInterpreter(AsyncKernelManager):
        """Ignores installed kernels: another one named python3 could shadow this environment."""

        def __init__(self, **options: Any) -> None:
            specs = KernelSpecManager(kernel_dirs=[])
            super().__init__(kernel_spec_manager=specs, transport_encryption="auto", **options)

    started: list[Any] = []

    def note_start(cell: Any, cell_index: int) -> None:
        started.append(cell)
        number = sum("injected-parameters" not in c.metadata.get("tags", []) for c in started)
        (folder / "cell.json").write_text(json.dumps(number))

    with quiet():  # a cell without an id is given one
        notebook = nbformat.read(folder / "source.ipynb", as_version=4)
    notebook.metadata.setdefault("kernelspec", {"name": "python3", "display_name": "Python 3"})
    try:
        papermill.execute_notebook(
            notebook,
            None,
            parameters=json.loads((folder / "parameters.json").read_bytes()),
            kernel_name="python3",
            language="python",
            kernel_manager_class=OwnInterpreter,
            on_cell_start=note_start,
            progress_bar=False,
            record_timing=False,
            start_timeout=180,
            shutdown_kernel="immediate",
        )
    except papermill.PapermillExecutionError:
        pass  # the error is in the outputs of the last cell, where the parent looks for it
    except DeadKernelError:
        sys.exit("the kernel died")
    finally:
        for cell in started:
            cell.metadata.pop("papermill", None)
        notebook.cells = started
        nbformat.write(notebook, folder / "executed.ipynb")


if __name__ == "__main__":
    skip_unused_parser()
    threading.Thread(target=_stop_when_abandoned, daemon=True).start()
    execute(Path(sys.argv[1]))
