"""A Sphinx extension by which plain `jupyter-book build .` gives the whole, checked book.

Jupyter Book would build from the notebooks as they are stored, without outputs. So before Sphinx
reads anything, this does what `reproduce build` does, and points Sphinx at the pages that result.
"""

import os
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any

import typer
from sphinx.application import Sphinx
from sphinx.config import Config

from reproduce.base.errors import InputError
from reproduce.cli.app import CORES, TIME_LIMIT
from reproduce.cli.messages import note
from reproduce.cli.streams import keep_every_character

_FIRST, _LAST = 0, 999  # among the handlers of one event


@contextmanager
def _as_a_command() -> Iterator[None]:
    """Exit as `reproduce` does. Sphinx would bury any other exception in a traceback."""
    try:
        yield
    except InputError as error:
        note(f"Error: {error}")
        raise SystemExit(2) from None
    except typer.Exit as error:
        raise SystemExit(error.exit_code) from None


def _check_and_assemble(app: Sphinx, config: Config) -> None:
    if not any(Path(app.srcdir).glob("notebooks/*/claims.toml")):
        return  # these pages are assembled already

    from reproduce.cli import book
    from reproduce.publish import site
    from reproduce.runner.files import files_in

    keep_every_character()
    os.environ["REPRODUCE_SOURCE"] = str(app.srcdir)
    destination = Path(app.outdir)
    with _as_a_command(), ExitStack() as stack:
        out = stack.enter_context(book.working_in(destination.parent))
        checked = book.checked_book(out, book.Settings(CORES, TIME_LIMIT, force=False))
        work = out.work / f"jb-{destination.name}"
        structure = site.lay_out(checked.files, work)
        held = stack.pop_all()
    places: Any = app
    places.srcdir = places.confdir = type(app.srcdir)(work / "source")
    places.doctreedir = type(app.srcdir)(work / "doctrees")
    config.external_toc_path = "_toc.yml"

    def write_aside(app: Sphinx) -> None:
        """The last good site stays in place until the new one is whole."""
        if app.builder.name == "html":
            places.outdir = places.builder.outdir = type(app.srcdir)(work / "html")
            (work / "html").mkdir(exist_ok=True)

    def publish(app: Sphinx, error: Exception | None) -> None:
        with _as_a_command(), held:
            if not error and not app.statuscode:
                site.mark_good(work, structure)
                if app.builder.name == "html":
                    checked.publish(out, files_in(work / "html", "html/"))

    app.connect("builder-inited", write_aside, _FIRST)
    app.connect("build-finished", publish, _LAST)


def setup(app: Sphinx) -> dict[str, Any]:
    app.connect("config-inited", _check_and_assemble, _FIRST)
    return {"parallel_read_safe": True, "parallel_write_safe": True}
