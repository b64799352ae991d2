"""A reader's own copy of the notebooks."""

import json
from collections.abc import Sequence
from pathlib import Path

from reproduce.base.errors import InputError
from reproduce.page.markdown import without_links
from reproduce.runner.catalog import Chapter, Notebook, tags
from reproduce.runner.files import Manifest, write_whole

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


def copy_notebooks(chapters: Sequence[Chapter], folder: Path, student: bool) -> list[str]:
    """Copy each chapter into `folder`, and return the names of the files that were kept instead.

    A file is replaced only if it is still exactly as an earlier copy left it. If an edited
    `claims.toml` is from another version of the book, the notebooks that it governs stay with it.
    """
    if any(folder.resolve() == chapter.folder.parent for chapter in chapters):
        raise InputError(f"{folder} holds the book's own notebooks. Choose another folder.")
    manifest, kept = Manifest(folder / _MANIFEST), []
    try:
        for chapter in chapters:
            claims = f"{chapter.name}/claims.toml"
            files = {
                f"{chapter.name}/{path.as_posix()}": (chapter.folder / path).read_bytes()
                for path in [Path("claims.toml"), *chapter.data_files]
            }
            files |= {f"{n.name}.ipynb": _copy_of(n, student) for n in chapter.notebooks}
            outdated = not manifest.wrote(claims, files[claims])
            for name, content in files.items():
                path = folder / name
                found = path.read_bytes() if path.exists() else content
                governed = outdated and claims in kept and path.suffix == ".ipynb"
                if governed and not path.exists():
                    continue  # today's notebook would not run beside those claims
                if found != content and (governed or not manifest.wrote(name, found)):
                    kept.append(name)
                else:
                    write_whole(path, content)
                    manifest.add(name, content)
        manifest.save()
    except OSError as error:
        raise InputError(f"Cannot write to {folder}: {error.strerror}.") from None
    return kept
