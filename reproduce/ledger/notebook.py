"""The ledger as a notebook sees it."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from reproduce.errors import InputError, unknown
from reproduce.ledger.cards import notebook_card, summary_table
from reproduce.ledger.claims import Claims
from reproduce.ledger.record import Record
from reproduce.ledger.verdicts import judge
from reproduce.page.output import emit_markdown
from reproduce.source import source_folder
from reproduce.textfile import read_toml


class ClaimError(AssertionError):
    """A claim failed, or was declared and never checked, or checked and never declared."""


def _claims_file(chapter: str) -> Path:
    """The file beside the notebook, as in a copy made by `reproduce lab`, or else the book's."""
    beside = Path.cwd() / "claims.toml"
    if Path.cwd().name == chapter and beside.is_file():
        return beside
    return source_folder() / "notebooks" / chapter / "claims.toml"


class Ledger:
    """The claims of one notebook.

    Parameters
    ----------
    notebook : chapter and notebook, such as `"bando/pulses"`.
    namespace : the notebook's `globals()`. The ledger reads the parameters from it, refuses
        senseless values, and notices when they are no longer those of the printed case.
    """

    def __init__(self, notebook: str, namespace: Mapping[str, Any]) -> None:
        self._chapter, _, name = notebook.partition("/")
        declared = read_toml(_claims_file(self._chapter), Claims)
        if name not in declared.notebooks:
            raise InputError(unknown("notebook", name, declared.notebooks))
        self._claims = declared.of(name)
        self._parameters = declared.notebooks[name]
        self._namespace = namespace
        self._records: dict[str, Record] = {}
        self._rows: list[Record] | None = None
        self._changed()

    def _changed(self) -> list[str]:
        """Read anew at every check: in JupyterLab a reader may rerun the parameters cell alone."""
        return [
            name
            for name, parameter in self._parameters.items()
            if parameter.admit(name, self._namespace.get(name)) != parameter.default
        ]

    @property
    def printed_case(self) -> bool:
        """Whether every parameter has the value that the book was written for."""
        return not self._changed()

    def check(self, claim: str, ours: Any, *, printed: Any = None, reference: Any = None) -> None:
        """Test a declared claim and show its verdict card.

        A failure does not stop the notebook, so that every claim reports; `close` raises.

        Parameters
        ----------
        claim : the id in `claims.toml`.
        ours : a number, an array or a sympy expression, in the claim's unit.
        printed : the printed form, or its result in the same test, if it is not a plain number
            that `claims.toml` holds.
        reference : the same quantity by the second method that the claim names.
        """
        if claim not in self._claims:
            cause = unknown("claim", claim, self._claims)
            raise ClaimError(f"A claim is checked but not declared for this notebook. {cause}")
        declared = self._claims[claim]
        if declared.general or self.printed_case:
            record = judge(self._chapter, declared, ours, printed, reference)
        else:
            record = Record.of(self._chapter, declared, applicable=False)
        self._records[claim] = record
        if self._rows is None:
            emit_markdown(notebook_card(record), claims=[record.model_dump()])
        else:
            self._rows.append(record)

    @contextmanager
    def table(self) -> Iterator[None]:
        """Show the checks of a `with` block as the rows of one table instead of as cards."""
        rows: list[Record] = []
        self._rows = rows
        try:
            yield
        finally:
            self._rows = None
            emit_markdown(summary_table(rows), claims=[row.model_dump() for row in rows])

    def close(self) -> None:
        """Raise unless every claim was checked and held. Each notebook ends with this."""
        faults = [f"{r.id}: {r.failure}" for r in self._records.values() if r.failed]
        unchecked = [claim for claim in self._claims if claim not in self._records]
        faults += [f"{claim}: declared but never checked" for claim in unchecked]
        if faults:
            raise ClaimError("Some claims did not hold.\n" + "\n".join(faults))
