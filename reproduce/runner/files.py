"""Write files safely, and remember which ones the project wrote."""

import errno
import hashlib
import json
import os
import stat
import time
from collections.abc import Callable, Mapping
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import TypeVar

Result = TypeVar("Result")

_PAUSES = (0.05, 0.15, 0.3, 0.5, 1.0)  # s


class FileInUse(PermissionError):
    """The file `filename` cannot be replaced: another program has it open, or it is read-only."""


def _patiently(path: Path, action: Callable[[], Result]) -> Result:
    """Act on a file. On Windows a virus scanner or an indexer may be holding it for a moment."""
    for pause in (*_PAUSES, 0):
        try:
            return action()
        except PermissionError:
            time.sleep(pause)
    raise FileInUse(errno.EACCES, f"{path.name} is open in another program, or read-only", path)


def _content(path: Path) -> bytes | None:
    return _patiently(path, path.read_bytes) if path.is_file() else None


def require_replaceable(path: Path) -> None:
    """Raise `FileInUse` if a file stands at `path` and could not be replaced. It is not changed."""

    def probe() -> None:
        if not path.stat().st_mode & stat.S_IWUSR:
            raise PermissionError
        path.open("r+b").close()  # Excel lets nobody else write
        path.replace(path)  # most other programs allow that, but no renaming

    if path.is_file():
        _patiently(path, probe)


def write_whole(path: Path, content: bytes) -> None:
    """Write a file so that a reader finds the old one or the new one, never a part."""
    if _content(path) == content:
        return
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{os.urandom(4).hex()}.partial")
    try:
        draft.write_bytes(content)
        _patiently(path, partial(draft.replace, path))
    finally:
        with suppress(OSError):
            draft.unlink(missing_ok=True)


def write_together(files: Mapping[Path, bytes]) -> None:
    """Write all of `files`. If one cannot be written, leave them all as they were."""
    old = {path: found for path, new in files.items() if (found := _content(path)) != new}
    for path in old:
        require_replaceable(path)
    written = []
    try:
        for path in old:
            write_whole(path, files[path])
            written.append(path)
    except OSError:
        for path in written:
            with suppress(OSError):
                if (content := old[path]) is None:
                    path.unlink()
                else:
                    write_whole(path, content)
        raise


def files_in(folder: Path, prefix: str = "") -> dict[str, bytes]:
    """The content of each file below `folder`, by `prefix` and its relative path."""
    paths = sorted(path for path in folder.rglob("*") if path.is_file())
    return {prefix + path.relative_to(folder).as_posix(): path.read_bytes() for path in paths}


class Manifest:
    """The files that we wrote into a folder, each with a digest of what we wrote.

    It is kept at `path` as a JSON object. A bare list of names is read too, without digests.
    """

    def __init__(self, path: Path) -> None:
        self._path = path
        try:
            stored = json.loads(self._path.read_bytes())
            self.digests = dict.fromkeys(stored, "") if isinstance(stored, list) else dict(stored)
        except (OSError, ValueError, TypeError):
            self.digests = {}

    def wrote(self, name: str, content: bytes) -> bool:
        """Whether this is what we last wrote under that name."""
        return self.digests.get(name) == hashlib.sha256(content).hexdigest()

    def add(self, name: str, content: bytes) -> None:
        self.digests[name] = hashlib.sha256(content).hexdigest()

    def save(self) -> None:
        write_whole(self._path, json.dumps(self.digests, indent=1, sort_keys=True).encode())
