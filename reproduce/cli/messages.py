"""What every command prints in the same way. Lines are only ever added, so a log reads well."""

import re
import sys
from collections.abc import Iterable, Sequence
from typing import NoReturn

import typer
from rich.console import Console
from rich.table import Column, Table
from rich.text import Text


def note(message: str) -> None:
    """Progress and warnings go to standard error, which leaves the output fit for a program."""
    print(message, file=sys.stderr)


def fail(message: str) -> NoReturn:
    """Say what failed and exit with status 1."""
    note(message)
    raise typer.Exit(1)


def install_command(distribution: str) -> str:
    """A command that installs into this very Python, in cmd.exe as in a POSIX shell."""
    plain = re.fullmatch(r"[\w./\\:~-]+", sys.executable)
    python = sys.executable if plain else f'"{sys.executable}"'
    return f"{python} -m pip install {distribution}"


def print_table(
    header: Sequence[str], rows: Iterable[Sequence[str | Text]], numeric: bool = False
) -> None:
    """A table whose cells stay text. If `numeric`, all but the first column align right."""
    columns = (
        Column(Text(heading), justify="right" if numeric and index else "left", overflow="fold")
        for index, heading in enumerate(header)
    )
    table = Table(*columns, box=None, pad_edge=False)
    for row in rows:
        table.add_row(*(Text(cell) if isinstance(cell, str) else cell for cell in row))
    Console(width=None if sys.stdout.isatty() else 160).print(table)
