"""What the commands on the book do: build, check, run and list."""

import webbrowser
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import typer

from reproduce.base.errors import InputError
from reproduce.cli.messages import fail, note
from reproduce.cli.report import conclude, print_catalog, print_catalog_as_json, print_claims
from reproduce.ledger.case import Case
from reproduce.publish import rerun
from reproduce.publish.assembly import book_files
from reproduce.publish.downloads import site_downloads
from reproduce.publish.pdf import build_pdf, require_tex
from reproduce.publish.repository import Repository
from reproduce.publish.site import BuildError, build_html
from reproduce.runner import checking
from reproduce.runner.catalog import load_chapters, select
from reproduce.runner.checking import Settings
from reproduce.runner.folder import OutputFolder
from reproduce.runner.ledger_file import ledger_json, write_ledger


@contextmanager
def working_in(path: Path, *results: str) -> Iterator[OutputFolder]:
    """Hold the output folder, having made sure that `results` can be written there."""
    out = OutputFolder(path)
    try:
        with out.locked(print):
            out.require_free(*results)
            yield out
    except BuildError as error:
        fail(str(error))
    except KeyboardInterrupt:
        typer.echo("Interrupted. Notebooks that had passed stay cached.", err=True)
        raise typer.Exit(130) from None


@dataclass(frozen=True)
class CheckedBook:
    """The sources of the pages, and the files that go into the site beside those."""

    files: dict[str, bytes]
    extras: dict[str, bytes]

    def publish(self, out: OutputFolder, site: Mapping[str, bytes]) -> None:
        out.publish({**site, **self.extras}, replacing=("html/",))


def checked_book(out: OutputFolder, settings: Settings) -> CheckedBook:
    """Bring every notebook up to date and assemble the book, or exit if a claim fails."""
    chapters, repository = load_chapters(), Repository.configured()
    out.require_free("ledger.json", "figures/", "html/index.html", "html/")
    outcomes = checking.check(select(chapters), out, settings, print)
    write_ledger(chapters, outcomes, out)
    conclude(outcomes)
    print("Building the pages.")
    extras = {f"html/downloads/{name}": data for name, data in site_downloads(chapters).items()}
    extras["html/ledger.json"] = ledger_json(outcomes, complete=True)
    return CheckedBook(book_files(chapters, outcomes, repository), extras)


def build(path: Path, settings: Settings, pdf: bool, open_book: bool) -> None:
    if pdf:
        require_tex()
    with working_in(path, *(["book.pdf"] if pdf else [])) as out:
        book = checked_book(out, settings)
        book.publish(out, build_html(book.files, out.work / "html", "html/"))
        if pdf:
            print("Typesetting the PDF.")
            out.publish({"book.pdf": build_pdf(book.files, out.work / "pdf", print)})
            print(f"The PDF is at {out.path / 'book.pdf'}")
    index = out.path / "html" / "index.html"
    print(f"The book is at {index}")
    if open_book:
        webbrowser.open(index.as_uri())


def check(targets: Sequence[str], path: Path, settings: Settings) -> None:
    chapters = load_chapters()
    notebooks = select(chapters, targets)
    with working_in(path, "ledger.json", "figures/") as out:
        outcomes = checking.check(notebooks, out, settings, print)
        write_ledger(chapters, outcomes, out)
    print_claims(outcomes)
    conclude(outcomes)


def _split(words: Sequence[str]) -> tuple[str, list[tuple[str, str]]]:
    """The notebook and the `-p NAME VALUE` pairs among the words after `run`."""
    targets, pairs, rest = [], [], list(words)
    while rest:
        word = rest.pop(0)
        if word not in ("-p", "--parameter"):
            targets.append(word)
        elif len(rest) < 2 or "-p" in rest[:2]:
            given = f", not '{rest[0]}' alone" if rest else ""
            raise InputError(f"-p takes a name and a value, as in '-p r 8'{given}.")
        else:
            pairs.append((rest.pop(0), rest.pop(0)))
    if len(targets) != 1:
        given = " ".join(targets) or "none"
        raise InputError(f"run takes one notebook and any number of '-p NAME VALUE'; got: {given}.")
    return targets[0], pairs


def run(words: Sequence[str], path: Path, time_limit: float) -> None:
    target, pairs = _split(words)
    notebook, *others = select(load_chapters(), [target])
    if others:
        names = ", ".join(n.name for n in [notebook, *others])
        raise InputError(f"'{target}' is a chapter. Choose one of its notebooks: {names}.")
    values = rerun.parse_parameters(notebook, pairs)
    for warning in Case.of(notebook.parameters, values).warnings:
        note(f"Warning: {warning} Carrying on.")
    for own in (Path(f"{notebook.name}.ipynb"), Path(notebook.path.name)):
        if own.is_file() and not own.samefile(notebook.path):
            note(f"This runs the book's copy, not your {own}. For yours, use JupyterLab.")
    folder = rerun.folder_name(notebook, values)
    with working_in(path, f"{folder}/") as out:
        print(f"Running {notebook.name}.")
        outcome = rerun.rerun(notebook, values, out, time_limit)
    print_claims([outcome])
    if outcome.ending:
        print(f"The page ends early. {outcome.ending.replace('**', '')}")
    if outcome.executed["cells"]:
        print(f"The rerun is at {out.path / folder / 'html/index.html'}")
    conclude([outcome])


def list_notebooks(as_json: bool = False) -> None:
    (print_catalog_as_json if as_json else print_catalog)(load_chapters())
