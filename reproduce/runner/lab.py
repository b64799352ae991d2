"""A reader's own copy of the notebooks."""

import json
from collections.abc import Sequence
from pathlib import Path

from reproduce.base.errors import InputError
from reproduce.runner.catalog import Chapter, joined, select
from reproduce.runner.files import Manifest, write_whole
from reproduce.runner.lab_pages import front_matter, lab_copy

FOLDER = "formation-flying-lab"

_MANIFEST = ".reproduce-lab.json"


def _files(chapters: Sequence[Chapter], student: bool) -> dict[str, bytes]:
    """By their paths in the lab. A chapter's `claims.toml` comes before its notebooks."""
    files, order = front_matter(chapters, student), select(chapters)
    for chapter in chapters:
        for path in [Path("claims.toml"), *chapter.data_files]:
            files[f"{chapter.name}/{path.as_posix()}"] = (chapter.folder / path).read_bytes()
        files |= {f"{n.name}.ipynb": lab_copy(n, order, student) for n in chapter.notebooks}
    return files


def _cells(name: str, content: bytes) -> bytes:
    """What a reader can change in a file. JupyterLab rewrites the rest of a notebook unasked."""
    if not name.endswith(".ipynb"):
        return content
    try:
        cells = [cell | {"source": joined(cell["source"])} for cell in json.loads(content)["cells"]]
    except (ValueError, KeyError, TypeError):
        return content
    return json.dumps(cells, sort_keys=True).encode()


def copy_notebooks(chapters: Sequence[Chapter], folder: Path, student: bool) -> list[str]:
    """Copy each chapter into `folder`, and return the names of the files that were kept instead.

    A file is replaced only if it still holds what an earlier copy left in it. If an edited
    `claims.toml` is from another version of the book, the notebooks that it governs stay with it.
    """
    if any(folder.resolve() == chapter.folder.parent for chapter in chapters):
        raise InputError(f"{folder} holds the book's own notebooks. Choose another folder.")
    manifest, kept = Manifest(folder / _MANIFEST), []
    try:
        files = _files(chapters, student)
        for name, content in files.items():
            path, claims = folder / name, f"{name.partition('/')[0]}/claims.toml"
            found = path.read_bytes() if path.exists() else content
            outdated = claims in kept and not manifest.wrote(claims, files[claims])
            governed = outdated and path.suffix == ".ipynb"
            if governed and not path.exists():
                continue  # today's notebook would not run beside those claims
            ours = manifest.wrote(name, found) or manifest.wrote(f"{name}#", _cells(name, found))
            if found != content and (governed or not ours):
                kept.append(name)
            elif found == content or _cells(name, found) != _cells(name, content):
                write_whole(path, content)
                manifest.add(name, content)
                if path.suffix == ".ipynb":
                    manifest.add(f"{name}#", _cells(name, content))
        manifest.save()
    except OSError as error:
        raise InputError(f"Cannot write to {folder}: {error.strerror}.") from None
    return kept
