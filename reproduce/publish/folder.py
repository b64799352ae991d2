"""The output folder: one run at a time, and no file touched that the project did not write."""

import json
import os
import signal
import threading
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path

from filelock import FileLock, Timeout

from reproduce.errors import InputError


def write_whole(path: Path, content: bytes) -> None:
    """Write a file so that a reader finds the old one or the new one, never a part."""
    if path.is_file() and path.read_bytes() == content:
        return
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f".{path.name}.{os.getpid()}.partial")
    partial.write_bytes(content)
    partial.replace(path)


def files_in(folder: Path, prefix: str = "") -> dict[str, bytes]:
    """The content of each file below `folder`, by `prefix` and its relative path."""
    paths = sorted(path for path in folder.rglob("*") if path.is_file())
    return {prefix + path.relative_to(folder).as_posix(): path.read_bytes() for path in paths}


@contextmanager
def _uninterrupted() -> Iterator[None]:
    """Hold back Ctrl-C until the block ends."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    held: list[int] = []
    handlers = {
        number: signal.signal(number, lambda received, _: held.append(received))
        for number in (signal.SIGINT, signal.SIGTERM)
    }
    try:
        yield
    finally:
        for number, handler in handlers.items():
            signal.signal(number, handler)
    if held:
        signal.raise_signal(held[0])


class OutputFolder:
    """A folder that may hold the user's files beside ours. A manifest says which are ours."""

    def __init__(self, path: Path) -> None:
        self.path = path.resolve()
        self.work = self.path / ".reproduce"
        self._manifest = self.work / "manifest.json"

    @contextmanager
    def locked(self, on_wait: Callable[[str], None]) -> Iterator[None]:
        """Keep other runs out. The system frees the lock even if this process is killed."""
        lock = FileLock(self.work / "lock")
        try:
            self.work.mkdir(parents=True, exist_ok=True)
            lock.acquire(timeout=0)
        except Timeout:
            on_wait(f"Another run is using {self.path}; waiting for it to finish.")
            lock.acquire()
        except OSError as error:
            raise InputError(f"Cannot write to {self.path}: {error.strerror}.") from None
        try:
            yield
        finally:
            lock.release()

    def _ours(self) -> set[str]:
        try:
            return set(json.loads(self._manifest.read_bytes()))
        except (OSError, ValueError):
            return set()

    def require_free(self, *names: str) -> None:
        """Refuse to go on if a file that we did not write stands where one of `names` must go."""
        ours = self._ours()
        for name in names:
            path = self.path / name
            blocked = [parent for parent in path.parents if parent.is_file()]
            if blocked or (path.exists() and name not in ours):
                raise InputError(
                    f"{blocked[0] if blocked else path} is in the way, and reproduce has no record "
                    "of writing it. Move it, or choose another folder with --out."
                )

    def publish(self, files: Mapping[str, bytes], replacing: tuple[str, ...] = ()) -> None:
        """Write `files`, and remove our own older ones whose names start as `replacing` says."""
        self.require_free(*files)
        ours = self._ours()
        outdated = {name for name in ours if name.startswith(replacing)} - set(files)
        with _uninterrupted():
            write_whole(self._manifest, json.dumps(sorted(ours | set(files))).encode())
            for name, content in files.items():
                write_whole(self.path / name, content)
            for name in outdated:
                (self.path / name).unlink(missing_ok=True)
                with suppress(OSError):  # only an empty folder goes
                    (self.path / name).parent.rmdir()
            write_whole(self._manifest, json.dumps(sorted((ours - outdated) | set(files))).encode())
