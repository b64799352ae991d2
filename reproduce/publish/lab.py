"""A reader's own copy of the notebooks."""

import hashlib
import json
from collections.abc import Sequence
from pathlib import Path

from reproduce.errors import InputError
from reproduce.publish.catalog import Chapter, Notebook, tags
from reproduce.publish.folder import write_whole
from reproduce.publish.pages import without_links

_MANIFEST = ".reproduce-lab.json"


def _copy_of(notebook: Notebook, student: bool) -> bytes:
    """The notebook without links to the book's prose pages, which a lab does not have."""
    cells = [
        cell | {"source": without_links(cell["source"]).splitlines(keepends=True)}
        for cell in notebook.cells
        if not (student and "solution" in tags(cell))
    ]
    content = json.loads(notebook.text) | {"cells": cells}
    return json.dumps(content, indent=1, ensure_ascii=False).encode() + b"\n"


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def copy_notebooks(chapters: Sequence[Chapter], folder: Path, student: bool) -> list[str]:
    """Copy each chapter into `folder`, and return the names of edited files that were kept.

    A file is replaced only if it is still exactly as an earlier copy left it.
    """
    if any(folder.resolve() == chapter.folder.parent for chapter in chapters):
        raise InputError(f"{folder} holds the book's own notebooks. Choose another folder.")
    files: dict[str, bytes] = {}
    for chapter in chapters:
        files |= {f"{n.name}.ipynb": _copy_of(n, student) for n in chapter.notebooks}
        for path in [Path("claims.toml"), *chapter.data_files]:
            files[f"{chapter.name}/{path.as_posix()}"] = (chapter.folder / path).read_bytes()
    try:
        written = dict(json.loads((folder / _MANIFEST).read_bytes()))
    except (OSError, ValueError, TypeError):
        written = {}
    kept = []
    try:
        for name, content in files.items():
            path = folder / name
            untouched = (written.get(name), _digest(content))
            if path.exists() and _digest(path.read_bytes()) not in untouched:
                kept.append(name)
            else:
                write_whole(path, content)
                written[name] = _digest(content)
        write_whole(folder / _MANIFEST, json.dumps(written, indent=1).encode())
    except OSError as error:
        raise InputError(f"Cannot write to {folder}: {error.strerror}.") from None
    return kept
