"""What a lab's pages say. Its files keep their names, so links give the reading order."""

import json
from collections.abc import Sequence
from typing import Any

from reproduce.page.markdown import without_links
from reproduce.runner.catalog import Cell, Chapter, Notebook, tags
from reproduce.runner.contents import manual_pages

START = "START-HERE.ipynb"

_WELCOME = """\
# Formation Flying, Reproduced: start here

This is your own copy of the book's notebooks. The list below gives them in reading order, and each
one ends with a link to the next.

- **Run a notebook before you read it**, with *Run ▸ Run All Cells*. Its figures and its computed
  sentences appear only then. Most take a few seconds, and longer the first time.
- **Change a parameter** in its first code cell, and run all cells again. The comment beside each
  one gives the range that we tried. You may go beyond it, and see what breaks.
- **If the lower cells have not run**, scroll up to the last one that has. Its message says why.
- Code that only draws or checks is folded. Click on it to open it.
- The exercises mark themselves. {solutions}

`reproduce lab` never replaces a file that you have changed. For a fresh copy of one, delete it and
run that command again.
"""
_KERNEL = {"kernelspec": {"name": "python3", "display_name": "Python 3", "language": "python"}}


def _markdown(name: str, text: str) -> Cell:
    return {"cell_type": "markdown", "id": name, "metadata": {}, "source": text}


def _as_file(content: dict[str, Any], cells: Sequence[Cell]) -> bytes:
    lines = [cell | {"source": cell["source"].splitlines(keepends=True)} for cell in cells]
    return json.dumps(content | {"cells": lines}, indent=1, ensure_ascii=False).encode() + b"\n"


def _link(notebook: Notebook, up: str = "") -> str:
    return f"[{notebook.title}]({up}{notebook.name}.ipynb)"


def lab_copy(notebook: Notebook, order: Sequence[Notebook], student: bool) -> bytes:
    """The notebook with links to its neighbours, and none to pages that a lab does not have."""
    cells = []
    for cell in notebook.cells:
        text = cell["source"].replace("](../../docs/", "](../manual/")
        if not (student and "solution" in tags(cell)):
            cells.append(cell | {"source": without_links(text, keep=("../manual/",))})
    place = [each.name for each in order].index(notebook.name)
    links = [f"Previous: {_link(order[place - 1], '../')}"] if place else []
    links.append(f"[Contents](../{START})")
    links += [f"**Next: {_link(after, '../')}**" for after in order[place + 1 : place + 2]]
    ending = _markdown("reading-order", "---\n\n" + " · ".join(links))
    return _as_file(json.loads(notebook.text), [*cells, ending])


def front_matter(chapters: Sequence[Chapter], student: bool) -> dict[str, bytes]:
    """The page to start on, and the manual, by their paths in the lab."""
    solutions = "This copy leaves out" if student else "Folded cells beneath them hold"
    parts = [_WELCOME.format(solutions=f"{solutions} the worked solutions.")]
    for chapter in chapters:
        rows = (f"{k}. {_link(n)} (`{n.name}`)" for k, n in enumerate(chapter.notebooks, 1))
        parts.append(f"## {chapter.declared.title}\n\n" + "\n".join(rows))
    pages = manual_pages()
    titles = {name: text.partition("\n")[0].removeprefix("# ") for name, text in pages.items()}
    if listed := "\n".join(f"- [{title}](manual/{name})" for name, title in titles.items()):
        parts.append(f"## The manual\n\n{listed}")
    content = {"metadata": _KERNEL, "nbformat": 4, "nbformat_minor": 5}
    files = {START: _as_file(content, [_markdown(f"part-{k}", t) for k, t in enumerate(parts)])}
    for name, text in pages.items():
        text = text.replace("](../notebooks/", "](../").replace(" fly notebooks/", " fly ")
        text = without_links(text, keep=tuple(pages))
        files[f"manual/{name}"] = text.encode()
    return files
