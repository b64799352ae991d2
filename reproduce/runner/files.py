"""Write files safely, and remember which ones the project wrote."""

import hashlib
import json
import os
from pathlib import Path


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
