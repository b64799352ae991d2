"""Jupyter Book's two settings files, and the pages of the manual that the contents name."""

from typing import Any

import yaml

from reproduce.base.errors import InputError
from reproduce.base.source import source_folder
from reproduce.base.textfile import read_text
from reproduce.page.markdown import without_links


def read_yaml(name: str) -> dict[str, Any]:
    """`_toc.yml` or `_config.yml`."""
    path = source_folder() / name
    try:
        content = yaml.safe_load(read_text(path))
    except yaml.YAMLError as error:
        raise InputError(f"{path}: not valid YAML. {error}") from None
    if not isinstance(content, dict):
        raise InputError(f"{path}: expected keys and values.")
    return content


def entries(contents: dict[str, Any]) -> dict[str, dict[str, Any]]:
    """Every entry of the contents that names a file, at any depth, by its path without a suffix."""
    found = {}
    for key in ("parts", "chapters", "sections"):
        for entry in contents.get(key, []):
            if "file" in entry:
                found[entry["file"].removesuffix(".ipynb").removesuffix(".md")] = entry
            found |= entries(entry)
    return found


def manual_pages() -> dict[str, str]:
    """The text of each page of `docs/` that is part of the book, by its file's name.

    Links to the manual's other pages, which only maintainers need, are reduced to their text.
    """
    listed = (name for name in entries(read_yaml("_toc.yml")) if name.startswith("docs/"))
    paths = [path for name in listed if (path := source_folder() / f"{name}.md").is_file()]
    keep = (*(path.name for path in paths), "../")
    return {path.name: without_links(read_text(path), keep) for path in paths}
