"""What the commands on the book print. Lines are only ever added, so that a log reads well."""

import sys
from collections import Counter
from collections.abc import Sequence
from typing import NoReturn

import typer
from rich.console import Console
from rich.table import Table
from rich.text import Text

from reproduce.ledger.cards import side_by_side, status
from reproduce.publish.catalog import Chapter
from reproduce.publish.outcome import Outcome

_COLOURS = {
    "failed": "bold red",
    "corrected": "yellow",
    "differs": "yellow",
    "not applicable": "dim",
}


def fail(message: str) -> NoReturn:
    """Say what failed and exit with status 1."""
    typer.echo(message, err=True)
    raise typer.Exit(1)


def print_claims(outcomes: Sequence[Outcome]) -> None:
    """Printed, ours and the verdict side by side, a table to each notebook."""
    console = Console(width=None if sys.stdout.isatty() else 160)
    for outcome in outcomes:
        if not outcome.records:
            continue
        table = Table(box=None, pad_edge=False)
        for heading, width in (("  claim", 28), ("printed", 18), ("ours", 18), ("verdict", 7)):
            table.add_column(heading, min_width=width, overflow="fold")
        for record in outcome.records:
            verdict = Text(status(record), _COLOURS.get(status(record), "green"))
            table.add_row(Text(f"  {record.id}"), *map(Text, side_by_side(record)), verdict)
        console.print(Text(f"\n{outcome.notebook.name}", "bold"), table)
    print()


def conclude(outcomes: Sequence[Outcome]) -> None:
    """Count the verdicts, or name every fault and exit."""
    if faults := [f"FAILED {fault}" for outcome in outcomes for fault in outcome.faults]:
        failed = sum(bool(outcome.faults) for outcome in outcomes)
        fail("\n".join([*faults, f"{failed} of {len(outcomes)} notebooks failed."]))
    counts = Counter(status(record) for outcome in outcomes for record in outcome.records)
    skipped = counts.pop("not applicable", 0)
    parts = ", ".join(f"{count} {verdict}" for verdict, count in counts.most_common())
    held = f"All {counts.total()} claims held: {parts}." if counts else "No claim was tested."
    print(f"{held} {skipped} more concern the printed case only." if skipped else held)


def print_catalog(chapters: Sequence[Chapter]) -> None:
    """Each chapter, its notebooks, and their parameters with defaults and ranges."""
    for chapter in chapters:
        print(f"{chapter.name}: {chapter.declared.title}")
        for notebook in chapter.notebooks:
            print(f"  {notebook.name:<28} {notebook.title}")
            notes = notebook.parameter_notes
            for name, parameter in notebook.parameters.items():
                setting = f"{name} = {parameter.default}"
                print(f"      {setting:<24} {notes.get(name, '')} ({parameter.expects})")
        print()
