"""Empty files by which a kernel, its worker and their parent tell each other how things stand.

They lie in the worker's folder. Unlike signals they work on Windows, and unlike messages they do
not depend on the sockets whose failure they have to reveal. The kernel loads this module as an
IPython extension.
"""

import os
from contextlib import suppress
from pathlib import Path
from typing import Any

FOLDER = "REPRODUCE_WORKER_FOLDER"  # the variable that names it to the kernel

BEGUN = "begun"  # the kernel has started on a cell
IN_CELL = "in-cell"  # it is running one now
STOP = "stop"  # the parent wants the worker to end


def is_set(folder: Path, mark: str) -> bool:
    try:
        return (folder / mark).exists()
    except OSError:  # Windows denies access to a file that is just being deleted
        return False


def load_ipython_extension(shell: Any) -> None:
    folder = Path(os.environ[FOLDER])

    def enter(_: Any) -> None:
        with suppress(OSError):
            (folder / BEGUN).touch()
            (folder / IN_CELL).touch()

    def leave(_: Any) -> None:
        with suppress(OSError):
            (folder / IN_CELL).unlink()

    shell.events.register("pre_run_cell", enter)
    shell.events.register("post_run_cell", leave)
