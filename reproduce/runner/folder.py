"""The output folder: one run at a time, and no file touched that the project did not write."""

import signal
import threading
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path

from filelock import FileLock, Timeout

from reproduce.base.errors import InputError
from reproduce.runner.files import Manifest, write_whole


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

    def _manifest(self) -> Manifest:
        """Read anew each time, since another run may have had its turn in between."""
        return Manifest(self.work / "manifest.json")

    def require_free(self, *names: str) -> None:
        """Refuse to go on if a file that we did not write stands where one of `names` must go."""
        ours = self._manifest().digests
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
        manifest = self._manifest()
        outdated = {name for name in manifest.digests if name.startswith(replacing)} - set(files)
        for name, content in files.items():
            manifest.add(name, content)
        with _uninterrupted():
            manifest.save()
            for name, content in files.items():
                write_whole(self.path / name, content)
            for name in outdated:
                (self.path / name).unlink(missing_ok=True)
                del manifest.digests[name]
                with suppress(OSError):  # only an empty folder goes
                    (self.path / name).parent.rmdir()
            manifest.save()
