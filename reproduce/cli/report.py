"""What the commands on the book print."""

import json
import math
from collections import Counter
from collections.abc import Sequence
from typing import Any

from rich.text import Text

from reproduce.cli.messages import fail, print_table
from reproduce.ledger.cards import WORDS, comparison_column, status, verdict_words
from reproduce.ledger.parameters import Parameter
from reproduce.runner.catalog import Chapter, select
from reproduce.runner.outcome import Outcome

_COLOURS = {
    "failed": "bold red",
    "corrected": "yellow",
    "differs": "yellow",
    "not met": "yellow",
    "not applicable": "dim",
    "not reached": "dim",
}
_SET_ASIDE = {
    "not met": "not met with your values",
    "not applicable": "for the default parameters only",
    "not reached": "not reached",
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
    aside = [f"{n} {words}" for name, words in _SET_ASIDE.items() if (n := counts.pop(name, 0))]
    parts = "; ".join(f"{count} {WORDS[name].lower()}" for name, count in counts.most_common())
    if not aside:
        print(f"All {counts.total()} claims held: {parts}." if counts else "No claim was tested.")
    else:
        held = f"{counts.total()} held ({parts})" if counts else ""
        print(f"Claims: {', '.join(filter(None, [held, *aside]))}.")


def print_catalog(chapters: Sequence[Chapter]) -> None:
    """Each chapter, its notebooks, and their parameters with defaults and ranges."""
    for chapter in chapters:
        print(f"{chapter.name}: {chapter.declared.title}")
        for notebook in chapter.notebooks:
            print(f"  {notebook.name:<28} {notebook.title}")
            notes = notebook.parameter_notes
            for name, parameter in notebook.parameters.items():
                setting, note = f"{name} = {parameter.default}", notes.get(name, "")
                tried = "" if parameter.range in note else f" ({parameter.range})"
                print(f"      {setting:<24} {note}{tried}")
        print()


def print_catalog_as_json(chapters: Sequence[Chapter]) -> None:
    """The notebooks in reading order. What a parameter does not have is null."""

    def described(parameter: Parameter) -> dict[str, Any]:
        kind = int if isinstance(parameter.default, int) else float
        ends = {"min": parameter.min, "max": parameter.max}
        limits = {key: kind(end) if math.isfinite(end) else None for key, end in ends.items()}
        return {"default": parameter.default, **limits, "choices": parameter.choices or None}

    listing = [
        {"name": n.name, "parameters": {name: described(p) for name, p in n.parameters.items()}}
        for n in select(chapters)
    ]
    print(json.dumps(listing, indent=1))
