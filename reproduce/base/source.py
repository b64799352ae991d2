"""Where the book's source lives: `book/`, `notebooks/`, `_config.yml` and `_toc.yml`."""

import os
from pathlib import Path

from reproduce.base.imports import PACKAGE


def source_folder() -> Path:
    """`REPRODUCE_SOURCE` if it is set, else the copy inside a wheel, else the checkout."""
    if chosen := os.environ.get("REPRODUCE_SOURCE"):
        return Path(chosen).resolve()
    return PACKAGE / "_source" if (PACKAGE / "_source").is_dir() else PACKAGE.parent
