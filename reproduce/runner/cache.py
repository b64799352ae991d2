"""Keep the results of notebooks that passed, for as long as nothing they depend on changes."""

import hashlib
import json
import platform
from functools import cache
from importlib.metadata import distributions
from pathlib import Path
from typing import Any

from reproduce.base.imports import fingerprint, imported_modules
from reproduce.ledger.findings import opening
from reproduce.ledger.record import Record
from reproduce.runner.catalog import Notebook, tags
from reproduce.runner.files import write_whole
from reproduce.runner.outcome import Outcome

_RUNNER = ("reproduce.runner.worker", __name__)


@cache
def installed_versions() -> dict[str, str]:
    """Every installed distribution, since a dependency's dependency can move a number too."""
    versions: dict[str, str] = {}
    for distribution in distributions():
        metadata = distribution.metadata
        versions.setdefault(str(metadata["Name"]).lower(), metadata["Version"])
    return dict(sorted(versions.items()))


def cache_key(notebook: Notebook) -> str:
    """A digest of the notebook, its claims and data, the code it imports, and all versions."""
    chapter = notebook.chapter
    code = (cell["source"] for cell in notebook.cells if cell["cell_type"] == "code")
    ingredients = [
        notebook.text,
        repr(notebook.claims),
        repr(notebook.parameters),
        opening(chapter.declared) if any("findings" in tags(c) for c in notebook.cells) else "",
        [(path.as_posix(), (chapter.folder / path).read_bytes()) for path in chapter.data_files],
        fingerprint(set(_RUNNER).union(*map(imported_modules, code))),
        installed_versions(),
        (platform.python_version(), platform.system(), platform.machine()),
    ]
    return hashlib.sha256(ascii(ingredients).encode()).hexdigest()


class Cache:
    """One file a notebook, holding its last good result and the key that it was computed under."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder

    def _path(self, notebook: Notebook) -> Path:
        return self._folder / f"{notebook.name}.json"

    def latest(self, notebook: Notebook) -> dict[str, Any]:
        """The last good result as it is stored, however stale."""
        return dict(json.loads(self._path(notebook).read_bytes()))

    def load(self, notebook: Notebook, key: str) -> Outcome | None:
        """The stored result, unless it is stale or damaged."""
        try:
            entry = self.latest(notebook)
            if entry["key"] != key:
                return None
            records = [Record.model_validate(record) for record in entry["records"]]
            return Outcome(notebook, entry["executed"], records, entry["seconds"], cached=True)
        except (OSError, ValueError, KeyError, TypeError):
            return None

    def store(self, outcome: Outcome, key: str) -> None:
        """Keep a good result. A failure evicts an earlier success under the same key."""
        notebook = outcome.notebook
        if outcome.faults:
            if self.load(notebook, key):
                self._path(notebook).unlink()
        elif cache_key(notebook) == key:  # else the package was edited while the notebook ran
            entry = {
                "key": key,
                "seconds": outcome.seconds,
                "records": [record.model_dump() for record in outcome.records],
                "executed": outcome.executed,
            }
            write_whole(self._path(notebook), json.dumps(entry).encode())
