"""The commands and their options."""

import os
from pathlib import Path
from typing import Annotated

import typer

app = typer.Typer(
    help="Run, check and build the book Formation Flying, Reproduced. With no command: build.",
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)

OUT = Path("_build")
CORES = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
TIME_LIMIT = 600.0

Out = Annotated[Path, typer.Option(metavar="DIR", help="Where results and the cache go.")]
Jobs = Annotated[int, typer.Option(min=1, metavar="N", help="Notebooks to run side by side.")]
Force = Annotated[bool, typer.Option("--force", help="Ignore the cache.")]
Timeout = Annotated[
    float, typer.Option(min=1, metavar="SECONDS", help="Time allowed to each notebook.")
]


@app.command()
def build(
    out: Out = OUT,
    open_: Annotated[bool, typer.Option("--open", help="Open the book in a browser.")] = False,
    jobs: Jobs = CORES,
    force: Force = False,
    timeout: Timeout = TIME_LIMIT,
) -> None:
    """Run stale notebooks, check every claim, build the book."""
    from reproduce.cli import book

    book.build(out, book.Settings(jobs, timeout, force), open_)


@app.command()
def check(
    targets: Annotated[
        list[str] | None,
        typer.Argument(metavar="[TARGET]...", help="A chapter (bando) or notebook (bando/pulses)."),
    ] = None,
    out: Out = OUT,
    jobs: Jobs = CORES,
    force: Force = False,
    timeout: Timeout = TIME_LIMIT,
) -> None:
    """Check claims without building the book."""
    from reproduce.cli import book

    book.check(targets or [], out, book.Settings(jobs, timeout, force))


# typer has no repeatable option of two values, so the -p pairs arrive among the arguments.
@app.command(context_settings={"ignore_unknown_options": True})
def run(
    words: Annotated[list[str], typer.Argument(metavar="NOTEBOOK [-p NAME VALUE]...")],
    out: Out = OUT,
    timeout: Timeout = TIME_LIMIT,
) -> None:
    """Rerun one notebook with other parameters.

    The copy and its HTML view go into a folder of their own under DIR/runs. The book and its
    ledger stay untouched. `reproduce list` shows the parameters.
    """
    from reproduce.cli import book

    book.run(words, out, timeout)


@app.command("list")
def list_() -> None:
    """List chapters, notebooks and their parameters."""
    from reproduce.cli import book

    book.list_notebooks()
