"""Where compiled code is kept, and when it is thrown away.

The names are short because Windows refuses a path of 260 characters.
"""

import hashlib
import os
import re
import time
from contextlib import suppress
from functools import cache
from pathlib import Path

from platformdirs import user_cache_path

from reproduce.base.imports import PACKAGE, fingerprint

_KEPT_UNUSED = 30 * 86400  # s
_OURS = re.compile(r"[0-9a-f]{8}-[0-9a-f]{12}|reproduce\.[\w.]+-[0-9a-f]{16}")  # and version 0.1's
_NUMBAS = re.compile(r".+\.nb[ic](\.tmp\.\w+)?")


def _remove(folder: Path) -> None:
    """Delete numba's files, and the folders that this empties. Links are not followed."""
    if folder.is_symlink():
        return
    for path in folder.iterdir():
        if path.is_dir():
            _remove(path)
        elif _NUMBAS.fullmatch(path.name):
            path.unlink()
    folder.rmdir()


def _remove_outdated(current: Path, owner: str) -> None:
    """Remove the owner's other versions, and whatever has long been unused.

    A process that still uses one of them only has to compile again.
    """
    for folder in current.parent.iterdir():
        if folder != current and _OURS.fullmatch(folder.name):
            with suppress(OSError):
                unused = time.time() - folder.stat().st_mtime
                if folder.name.startswith(owner) or unused > _KEPT_UNUSED:
                    _remove(folder)


@cache
def folder_for(module: str) -> Path:
    """The folder for this copy of `module`, as it and its imports now are. It may be unwritable."""
    base = os.environ.get("NUMBA_CACHE_DIR") or user_cache_path(
        "formation-flying-reproduced", appauthor=False
    )
    owner = hashlib.sha256(os.fsencode(PACKAGE / module)).hexdigest()[:8]
    folder = Path(base, f"{owner}-{fingerprint([module])[:12]}")
    with suppress(OSError):
        folder.mkdir(parents=True, exist_ok=True)
        os.utime(folder)  # marks it as in use
        _remove_outdated(folder, owner)
    return folder
