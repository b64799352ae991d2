"""Gather the files that Jupyter Book builds from: prose, notebook pages, figures and contents."""

from collections.abc import Sequence

import yaml

from reproduce.base.errors import InputError
from reproduce.base.source import source_folder
from reproduce.base.textfile import read_text
from reproduce.publish import reference, running
from reproduce.publish.corrections import chapter_opening
from reproduce.publish.downloads import downloadable
from reproduce.publish.equations import Equations
from reproduce.publish.myst import with_citations
from reproduce.publish.pages import notebook_page, with_page_links
from reproduce.publish.reading_time import with_reading_times
from reproduce.publish.repository import Repository
from reproduce.publish.scorecard import chapter_table, fill_in
from reproduce.runner.catalog import Chapter
from reproduce.runner.contents import entries, manual_pages, read_yaml
from reproduce.runner.files import files_in
from reproduce.runner.outcome import Outcome


def _contents(chapters: Sequence[Chapter], modules: Sequence[str]) -> bytes:
    """`_toc.yml`, with the library's pages spelt out and any notebook that it lacks added."""
    contents = read_yaml("_toc.yml")
    listed = entries(contents)
    for chapter in chapters:
        pages = [f"notebooks/{notebook.name}" for notebook in chapter.notebooks]
        present = [page for page in pages if page in listed]
        if not present:
            path = source_folder() / "_toc.yml"
            raise InputError(f"{path} lacks the chapter {chapter.name}. Add '- file: {pages[0]}'.")
        for page in present:
            listed[page]["file"] = page
        if lacking := [{"file": page} for page in pages if page not in listed]:
            listed[present[0]].setdefault("sections", []).extend(lacking)
    if modules and reference.INDEX in listed:
        listed[reference.INDEX]["sections"] = [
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


def chapter_pages(
    chapter: Chapter, outcomes: Sequence[Outcome], repository: Repository | None = None
) -> dict[str, str]:
    """The pages of one chapter in reading order, by the name of each notebook."""
    own = [outcome for outcome in outcomes if outcome.notebook.chapter.name == chapter.name]
    table = chapter_table([record for outcome in own for record in outcome.records])
    opening, explained = chapter_opening(chapter), (source_folder() / running.PAGE).is_file()
    links = {o.notebook.name: running.page_links(o.notebook, repository, explained) for o in own}
    return {o.notebook.name: notebook_page(o, table, opening, links[o.notebook.name]) for o in own}


def book_files(
    chapters: Sequence[Chapter], outcomes: Sequence[Outcome], repository: Repository | None = None
) -> dict[str, bytes]:
    """Every source file of the book, by its path."""
    source = source_folder()
    records = [record for outcome in outcomes for record in outcome.records]
    files = files_in(source / "book", "book/") | shared_files()
    modules = reference.declared_modules() if f"{reference.INDEX}.md" in files else {}
    equations: dict[str, Equations] = {}
    for chapter in chapters:
        pages = chapter_pages(chapter, outcomes, repository)
        equations[chapter.name] = numbered = Equations(pages)
        files |= {f"notebooks/{n}.md": with_citations(numbered.page(n)).encode() for n in pages}
    for name in [name for name in files if name.startswith("book/") and name.endswith(".md")]:
        page = with_reading_times(read_text(source / name), outcomes)
        page = page.replace("<!-- generated: library -->", reference.index_table(modules))
        if name == running.PAGE:
            page = running.fill_in(page, repository, outcomes[0].notebook)
        files[name] = fill_in(page, chapters, records, equations).encode()
    files |= {f"docs/{n}": with_page_links(text).encode() for n, text in manual_pages().items()}
    files |= {f"{reference.page_of(m)}.md": reference.module_page(m).encode() for m in modules}
    files["_toc.yml"] = _contents(chapters, list(modules))
    for outcome in outcomes:
        notebook = outcome.notebook
        files[f"downloads/{notebook.name}.ipynb"] = downloadable(outcome, repository)
        figures = outcome.figures
        if twice := sorted(figures.keys() & files.keys()):
            raise InputError(f"{notebook.name} draws {twice[0]}, as another notebook does.")
        files |= figures
    return files
