"""Gather the files that Jupyter Book builds from: prose, notebook pages, figures and contents."""

import json
from collections.abc import Sequence
from typing import Any

import yaml

from reproduce.base.errors import InputError
from reproduce.base.source import source_folder
from reproduce.base.textfile import read_text
from reproduce.publish import reference
from reproduce.publish.corrections import chapter_opening
from reproduce.publish.equations import Equations
from reproduce.publish.myst import with_citations
from reproduce.publish.pages import notebook_page
from reproduce.publish.reading_time import with_reading_times
from reproduce.publish.scorecard import chapter_table, fill_in
from reproduce.runner.catalog import Chapter, tags
from reproduce.runner.files import files_in
from reproduce.runner.outcome import Outcome


def downloadable(outcome: Outcome) -> bytes:
    """The executed notebook as a file, which reads well even before it is rerun.

    It is whole: if the run ended early, the other cells follow without their outputs.
    """
    ran = outcome.executed["cells"]
    count = sum("injected-parameters" not in tags(cell) for cell in ran)
    whole = outcome.executed | {"cells": [*ran, *outcome.notebook.cells[count:]]}
    return json.dumps(whole, indent=1, ensure_ascii=False).encode()


def _contents(chapters: Sequence[Chapter], modules: Sequence[str]) -> bytes:
    """`_toc.yml` names one notebook of each chapter; the chapter's others become its sections."""
    path = source_folder() / "_toc.yml"
    try:
        contents = yaml.safe_load(read_text(path))
    except yaml.YAMLError as error:
        raise InputError(f"{path}: not valid YAML. {error}") from None
    entries: dict[str, Any] = {
        entry.get("file", "").removesuffix(".ipynb"): entry
        for part in contents.get("parts", [contents])
        for entry in part["chapters"]
    }
    for chapter in chapters:
        pages = [f"notebooks/{notebook.name}" for notebook in chapter.notebooks]
        listed = [page for page in pages if page in entries]
        if not listed:
            raise InputError(f"{path} lacks the chapter {chapter.name}. Add '- file: {pages[0]}'.")
        entries[listed[0]]["file"] = listed[0]
        if sections := [{"file": page} for page in pages if page not in listed]:
            entries[listed[0]]["sections"] = sections
    if modules and reference.INDEX in entries:
        entries[reference.INDEX]["sections"] = [
            {"file": reference.page_of(name), "title": name.removeprefix("reproduce.")}
            for name in modules
        ]
    return yaml.safe_dump(contents).encode()


def shared_files() -> dict[str, bytes]:
    """The settings and the theme, which the book and the view of a single rerun both use."""
    source = source_folder()
    return {
        "_config.yml": read_text(source / "_config.yml").encode(),
        "book/refs.bib": read_text(source / "book/refs.bib").encode(),
        **files_in(source / "book/_static", "book/_static/"),
    }


def chapter_pages(chapter: Chapter, outcomes: Sequence[Outcome]) -> dict[str, str]:
    """The pages of one chapter in reading order, by the name of each notebook."""
    own = [outcome for outcome in outcomes if outcome.notebook.chapter.name == chapter.name]
    table = chapter_table([record for outcome in own for record in outcome.records])
    opening = chapter_opening(chapter)
    return {o.notebook.name: notebook_page(o, table, opening) for o in own}


def book_files(chapters: Sequence[Chapter], outcomes: Sequence[Outcome]) -> dict[str, bytes]:
    """Every source file of the book, by its path."""
    source = source_folder()
    records = [record for outcome in outcomes for record in outcome.records]
    files = files_in(source / "book", "book/") | shared_files()
    modules = reference.declared_modules() if f"{reference.INDEX}.md" in files else {}
    equations: dict[str, Equations] = {}
    for chapter in chapters:
        pages = chapter_pages(chapter, outcomes)
        equations[chapter.name] = numbered = Equations(pages)
        files |= {f"notebooks/{n}.md": with_citations(numbered.page(n)).encode() for n in pages}
    for name in [name for name in files if name.startswith("book/") and name.endswith(".md")]:
        page = with_reading_times(read_text(source / name), outcomes)
        page = page.replace("<!-- generated: library -->", reference.index_table(modules))
        files[name] = fill_in(page, chapters, records, equations).encode()
    files |= {f"{reference.page_of(m)}.md": reference.module_page(m).encode() for m in modules}
    files["_toc.yml"] = _contents(chapters, list(modules))
    for outcome in outcomes:
        notebook = outcome.notebook
        files[f"downloads/{notebook.name}.ipynb"] = downloadable(outcome)
        figures = outcome.figures
        if twice := sorted(figures.keys() & files.keys()):
            raise InputError(f"{notebook.name} draws {twice[0]}, as another notebook does.")
        files |= figures
    return files
