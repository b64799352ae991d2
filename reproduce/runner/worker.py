"""Run one notebook with papermill, in a process of its own.

`python -m reproduce.runner.worker FOLDER PARENT` reads `source.ipynb` and `parameters.json` there
and writes `executed.ipynb`. It keeps `cell.json` up to date, so that a hang can be placed. It kills
its kernel and exits when the parent leaves its mark to stop, and also when the process PARENT has
gone, as it has if it was killed outright.
"""

import json
import os
import sys
import threading
import time
import traceback
from contextlib import suppress
from pathlib import Path
from typing import Any, NoReturn

import psutil

from reproduce.base.quiet import quiet
from reproduce.base.startup import skip_unused_parser
from reproduce.runner import marks
from reproduce.runner.processes import alive, descendants, kill

# Seconds. The parent notices an idle kernel much sooner, so these bound only a busy one.
_START_TIMEOUT = 180
_OUTPUT_TIMEOUT = 120  # for the output of a cell that has ended; papermill's own is 4


def _leave(status: int) -> NoReturn:
    """Kill the kernel and exit at once. An orderly closing of its sockets can wait for ever."""
    try:
        sys.stderr.flush()
        kill(descendants(os.getpid()))
    finally:
        os._exit(status)


def _leave_when_unwanted(folder: Path, parent_id: int) -> None:
    """This polls, because on Windows a thread that waits on a pipe can block a DLL's loading."""
    with suppress(psutil.NoSuchProcess):
        parent = psutil.Process(parent_id)
        while alive(parent) and not marks.is_set(folder, marks.STOP):
            time.sleep(0.1)
    _leave(1)


def _kernel_manager(folder: Path) -> Any:
    import zmq
    from jupyter_client.kernelspec import KernelSpecManager
    from jupyter_client.manager import AsyncKernelManager

    return AsyncKernelManager(
        kernel_name="python3",
        # No installed kernels: another one named python3 could shadow this environment.
        kernel_spec_manager=KernelSpecManager(kernel_dirs=[]),
        connection_file=str(folder / "kernel.json"),
        transport_encryption="auto" if zmq.has("curve") else "disabled",
    )


def execute(folder: Path) -> None:
    """Execute the notebook in `folder`, and save the cells that ran, whatever happens.

    The kernel is left running.
    """
    import nbformat
    import papermill

    started: list[Any] = []

    def note_start(cell: Any, cell_index: int) -> None:
        started.append(cell)
        number = sum("injected-parameters" not in c.metadata.get("tags", []) for c in started)
        (folder / "cell.json").write_text(json.dumps(number))

    with quiet():  # a cell without an id is given one
        notebook = nbformat.read(folder / "source.ipynb", as_version=4)
    notebook.metadata.setdefault("kernelspec", {"name": "python3", "display_name": "Python 3"})
    os.environ[marks.FOLDER] = str(folder)
    try:
        papermill.execute_notebook(
            notebook,
            None,
            parameters=json.loads((folder / "parameters.json").read_bytes()),
            kernel_name="python3",
            language="python",
            km=_kernel_manager(folder),
            extra_arguments=[
                f"--IPKernelApp.extra_extensions={marks.__name__}",
                "--IPKernelApp.reraise_ipython_extension_failures=True",
            ],
            on_cell_start=note_start,
            progress_bar=False,
            record_timing=False,
            start_timeout=_START_TIMEOUT,
            iopub_timeout=_OUTPUT_TIMEOUT,
            shutdown_kernel="immediate",
        )
    except papermill.PapermillExecutionError:
        pass  # the error is in the outputs of the last cell, where the parent looks for it
    finally:
        for cell in started:
            cell.metadata.pop("papermill", None)
        notebook.cells = started
        nbformat.write(notebook, folder / "executed.ipynb")


def main(folder: Path, parent_id: int) -> NoReturn:
    threading.Thread(target=_leave_when_unwanted, args=(folder, parent_id), daemon=True).start()
    skip_unused_parser()
    from nbclient.exceptions import DeadKernelError

    try:
        execute(folder)
    except DeadKernelError:
        print("the kernel died", file=sys.stderr)
    except Exception:
        traceback.print_exc()
    else:
        _leave(0)
    _leave(1)


if __name__ == "__main__":
    main(Path(sys.argv[1]), int(sys.argv[2]))
