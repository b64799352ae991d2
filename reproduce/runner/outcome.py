"""Read an executed notebook: its claims, its figures, and everything that went wrong."""

import base64
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from reproduce.ledger.claims import Claim
from reproduce.ledger.record import Record
from reproduce.page.output import KEY
from reproduce.runner.catalog import Notebook, joined, tags
from reproduce.runner.execution import Execution


@dataclass
class Outcome:
    """The result of one notebook. It has a record for each declared claim, checked or not."""

    notebook: Notebook
    executed: dict[str, Any]
    records: list[Record]
    seconds: float
    faults: list[str] = field(default_factory=list)
    refusal: str = ""  # the message of a ValueError that stopped it
    cached: bool = False
    ending: str = ""  # why a rerun ended early, which is no fault
    foreseen: bool = True  # whether the page has its own explanation of that ending

    @property
    def figures(self) -> dict[str, bytes]:
        """Each figure's PNG, by its path in the output folder."""
        return {
            image_path(self.notebook, notes(output)["figure"]["name"]): picture(output)
            for _, output in _outputs(self.executed)
            if "figure" in notes(output)
        }


def notes(output: dict[str, Any]) -> dict[str, Any]:
    """What `reproduce.page.output.emit` attached to an output."""
    return dict(output.get("metadata", {}).get(KEY, {}))


def is_exit(output: dict[str, Any]) -> bool:
    """Whether this is the mark that a page leaves where it ends early."""
    return output.get("ename") == "SystemExit" and not output["evalue"]


def picture(output: dict[str, Any]) -> bytes:
    data = output["data"]  # a live figure keeps its still in an <img>
    encoded = data.get("image/png") or joined(data["text/html"]).split(",", 1)[1].partition('"')[0]
    return base64.b64decode(joined(encoded))


def image_path(notebook: Notebook, figure: str) -> str:
    return f"figures/{notebook.chapter.name}-{figure}.png"


def _outputs(executed: dict[str, Any]) -> Iterator[tuple[int, dict[str, Any]]]:
    """Each output, with the number of its cell in the source notebook, counted from one."""
    cells = (cell for cell in executed["cells"] if "injected-parameters" not in tags(cell))
    for number, cell in enumerate(cells, 1):
        for output in cell.get("outputs", []):
            yield number, output


def _figure_of(claim: Claim, shown: list[str]) -> str | None:
    """The figure that the claim names, or whose name starts its id: `fig-2` for `fig-2a`."""
    wanted = claim.figure or claim.id
    matches = [name for name in shown if re.match(rf"{re.escape(name)}(?!\d)", wanted)]
    return max(matches, key=len, default=None)


def _place(notebook: Notebook, cell: int) -> str:
    if not 1 <= cell <= len(notebook.cells):
        return notebook.name
    opening = notebook.cells[cell - 1]["source"].strip().partition("\n")[0]
    return f"{notebook.name}, cell {cell} ({opening[:50]}{'...' if len(opening) > 50 else ''})"


def read_outcome(notebook: Notebook, execution: Execution, printed_case: bool) -> Outcome:
    """Audit a run against the declarations. Nothing rests on the notebook closing its ledger."""
    outcome = Outcome(notebook, execution.notebook, [], execution.seconds)
    checked: dict[str, Record] = {}
    shown: list[str] = []
    stopped = execution.failure
    for cell, output in _outputs(execution.notebook):
        if "stop" in notes(output):
            outcome.ending, outcome.foreseen = notes(output)["stop"], notes(output)["foreseen"]
        if output["output_type"] == "error" and not (outcome.ending and is_exit(output)):
            stopped = f"{output['ename']}: {output['evalue']}"
            if output["ename"] in ("ValueError", "InputError"):
                outcome.refusal = output["evalue"]
        if "figure" in notes(output):
            shown.append(notes(output)["figure"]["name"])
        for content in notes(output).get("claims", []):
            record = Record.model_validate(content | {"cell": cell})
            if record.id in checked:
                record.holds, record.failure = False, "it is checked twice"
            elif printed_case and not record.applicable:
                record.applicable = True
                record.failure = "the parameters cell differs from the defaults in claims.toml"
            record.binding |= printed_case
            if record.id in notebook.claims and record.notebook == notebook.name:
                checked[record.id] = record
            else:
                place = _place(notebook, cell)
                outcome.faults.append(f"{place}, claim {record.id}: not declared for this notebook")

    if stopped.startswith("ClaimError: Some claims") and execution.last_cell == len(notebook.cells):
        stopped = ""  # `Ledger.close` has only found what the loop below reports
    if printed_case and outcome.ending:
        stopped = outcome.ending
    due = printed_case and not stopped  # a rerun may pass by the claims that it has no case for
    for claim in notebook.claims.values():
        failure = "declared but never checked" if due else ""
        unchecked = Record.of(notebook.chapter.name, claim, reached=due, failure=failure)
        unchecked.applicable = printed_case or claim.general
        record = checked.get(claim.id, unchecked)
        if figure := _figure_of(claim, shown):
            record.image = image_path(notebook, figure)
        elif claim.kind == "figure" and record.holds and due:
            record.holds, record.failure = False, "the notebook shows no figure of this name"
        outcome.records.append(record)
        if record.failed:
            place = _place(notebook, record.cell or 0)
            outcome.faults.append(f"{place}, claim {claim.id}: {record.failure}")
    if stopped:
        outcome.faults.append(f"{_place(notebook, execution.last_cell)}: {stopped}")
    return outcome
