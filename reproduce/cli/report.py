"""What the commands on the book print."""

from collections import Counter
from collections.abc import Sequence

from rich.text import Text

from reproduce.cli.messages import fail, print_table
from reproduce.ledger.cards import WORDS, comparison_column, status, verdict_words
from reproduce.runner.catalog import Chapter
from reproduce.runner.outcome import Outcome

_COLOURS = {
    "failed": "bold red",
    "corrected": "yellow",
    "differs": "yellow",
    "not applicable": "dim",
}


def print_claims(outcomes: Sequence[Outcome]) -> None:
    """Printed, ours and the verdict side by side, a table to each notebook."""
    for outcome in outcomes:
        if not outcome.records:
            continue
        heading, pairs = comparison_column(outcome.records)
        rows: list[list[str | Text]] = [
            [f"  {r.id}", *pair, Text(verdict_words(r).lower(), _COLOURS.get(status(r), "green"))]
            for r, pair in zip(outcome.records, pairs, strict=True)
        ]
        print(f"\n{outcome.notebook.name}")
        print_table(["  claim", heading.lower(), "ours", "verdict"], rows)
    print()


def conclude(outcomes: Sequence[Outcome]) -> None:
    """Count the verdicts, or name every fault and exit."""
    if faults := [f"FAILED {fault}" for outcome in outcomes for fault in outcome.faults]:
        failed = sum(bool(outcome.faults) for outcome in outcomes)
        fail("\n".join([*faults, f"{failed} of {len(outcomes)} notebooks failed."]))
    counts = Counter(status(record) for outcome in outcomes for record in outcome.records)
    skipped = counts.pop("not applicable", 0)
    parts = "; ".join(f"{count} {WORDS[name].lower()}" for name, count in counts.most_common())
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
