"""The output folder: one run at a time, and no file touched that the project did not write."""

import signal
import threading
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from itertools import count
from pathlib import Path, PurePosixPath

from filelock import FileLock, Timeout

from reproduce.base.errors import InputError
from reproduce.runner.files import FileInUse, Manifest, require_replaceable, write_together


class SavedBeside(InputError):
    """A result could not be replaced. `names` gives the name that each new file took instead."""

    def __init__(self, message: str, names: Mapping[str, str]) -> None:
        super().__init__(message)
        self.names = names


def _in_use(error: FileInUse) -> str:
    return f"{error.filename} is open in another program, or is read-only"


def _numbered(name: str, number: int) -> str:
    """`fly/a (2).csv` for the file `fly/a.csv`, and `html (2)/` for the folder `html/`."""
    suffix = "/" if name.endswith("/") else PurePosixPath(name).suffix
    return f"{name.removesuffix(suffix)} ({number}){suffix}"


@contextmanager
def _uninterrupted() -> Iterator[None]:
    """Hold back Ctrl-C until the block ends."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    held: list[int] = []
    handlers = {
        number: signal.signal(number, lambda received, _: held.append(received))
        for number in signal.Signals
        if number.name in ("SIGINT", "SIGTERM", "SIGBREAK")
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
        """Keep other runs out.

        The system frees the lock even if this process is killed, except on a file system that has
        no locks. There filelock warns and uses a plain file, which may have to be deleted by hand.
        """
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
        """Refuse to go on unless `names` can be written. Call this before the costly work.

        A name that ends in a slash stands for all our files in that folder.
        """
        folders = tuple(name for name in names if name.endswith("/"))
        files = [name for name in names if name not in folders]
        self._require_ours(files)
        try:
            for name in [*files, *(n for n in self._manifest().digests if n.startswith(folders))]:
                require_replaceable(self.path / name)
        except FileInUse as error:
            raise InputError(
                f"{_in_use(error)}: close this file, or choose another folder with --out."
            ) from None
        except OSError as error:
            raise self._unwritable(error) from None

    def _unwritable(self, error: OSError) -> InputError:
        return InputError(f"Cannot write to {error.filename or self.path}: {error.strerror}.")

    def _require_ours(self, names: Iterable[str]) -> None:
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
        """Write `files`, and remove our own older ones in the folders that `replacing` names.

        If one is in use, the old ones all stay, and `SavedBeside` says where the new ones went.
        """
        self._require_ours(files)
        with _uninterrupted():
            try:
                try:
                    self._replace(files, replacing)
                except FileInUse as error:
                    raise self._save_beside(files, replacing, error) from None
            except OSError as error:
                raise self._unwritable(error) from None

    def _replace(self, files: Mapping[str, bytes], replacing: tuple[str, ...]) -> None:
        before, manifest = self._manifest(), self._manifest()
        outdated = {name for name in manifest.digests if name.startswith(replacing)} - set(files)
        for name, content in files.items():
            manifest.add(name, content)
        manifest.save()
        try:
            write_together({self.path / name: content for name, content in files.items()})
        except OSError:
            before.save()
            raise
        for name in outdated:
            with suppress(OSError):  # one that is in use goes next time; a folder, once it is empty
                (self.path / name).unlink(missing_ok=True)
                del manifest.digests[name]
                (self.path / name).parent.rmdir()
        manifest.save()

    def _save_beside(
        self, files: Mapping[str, bytes], folders: tuple[str, ...], cause: FileInUse
    ) -> SavedBeside:
        """Save `files` under the first free number. These copies are the user's to delete."""
        heads = {name: next(filter(name.startswith, folders), name) for name in files}
        for number in count(2):
            places = {head: self.path / _numbered(head, number) for head in heads.values()}
            if not any(place.exists() for place in places.values()):
                break
        names = {n: _numbered(head, number) + n.removeprefix(head) for n, head in heads.items()}
        write_together({self.path / names[name]: content for name, content in files.items()})
        return SavedBeside(
            f"{_in_use(cause)}: close this file before the next run. The old results are "
            f"untouched, and the new ones are saved as {' and '.join(map(str, places.values()))}.",
            names,
        )
