"""The ledger as a notebook sees it."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from inspect import cleandoc
from pathlib import Path
from typing import Any, NoReturn

from reproduce.base.errors import InputError, unknown
from reproduce.base.source import source_folder
from reproduce.base.tomlfile import read_toml
from reproduce.ledger.cards import notebook_card, notebook_checks
from reproduce.ledger.case import Case
from reproduce.ledger.claims import Claims
from reproduce.ledger.editions import digests, released_digests
from reproduce.ledger.findings import opening
from reproduce.ledger.record import Record
from reproduce.ledger.stopping import Stop, catch_numerical_errors
from reproduce.ledger.verdicts import judge
from reproduce.page import rerun
from reproduce.page.output import emit_alert, emit_markdown, notebook_shell


class ClaimError(AssertionError):
    """A claim failed, or was declared and never checked, or checked and never declared."""

    def _render_traceback_(self) -> list[str]:
        """A notebook shows the message alone."""
        return f"ClaimError: {self}".splitlines()


def _declarations(chapter: str) -> tuple[Claims, Claims]:
    """The claims that govern the notebook, and the book's own; either stands in for the other.

    The first are those beside the notebook, as in a copy made by `reproduce lab`.
    """
    beside = Path.cwd() / "claims.toml"
    book = source_folder() / "notebooks" / chapter / "claims.toml"
    if Path.cwd().name != chapter or not beside.is_file():
        beside = book
    declared = read_toml(beside, Claims)
    return declared, read_toml(book, Claims) if book != beside and book.is_file() else declared


class Ledger:
    """The claims of one notebook.

    Parameters
    ----------
    notebook : chapter and notebook, such as `"bando/pulses"`.
    namespace : the notebook's `globals()`. The ledger reads the parameters from it, refuses
        senseless values, warns of untried ones, and notices when they are no longer the defaults.
    edition : of the book, for which the notebook was written. A copy from an earlier edition is
        not held to the claims that have since been retired or revised, and says so in one line.
    """

    def __init__(self, notebook: str, namespace: Mapping[str, Any], edition: int = 1) -> None:
        self._chapter, _, name = notebook.partition("/")
        declared, book = _declarations(self._chapter)
        if name not in declared.notebooks:
            raise InputError(unknown("notebook", name, declared.notebooks))
        self._declared, self._claims = declared, declared.of(name)
        self._parameters = declared.notebooks[name]
        self._namespace = namespace
        self._records: dict[str, Record] = {}
        self._rows: list[Record] | None = None
        self._revised: set[str] = set()
        if (released := released_digests(notebook, edition)) is not None:
            self._excuse(released, digests(book.of(name)))
        self._announced, self._closed = Case({}, ()), False
        self._case()
        if shell := notebook_shell():
            rerun.follow(lambda: not self.printed_case)
            catch_numerical_errors(shell, self._untried)

    def _excuse(self, then: dict[str, str], now: dict[str, str]) -> None:
        """Spare an old copy whatever has changed since its edition."""
        self._revised = {claim for claim in then | now if then.get(claim) != now.get(claim)}
        # An old lab folder still holds the declarations that its notebooks were written for.
        for claim, digest in digests(self._claims).items():
            if claim in self._revised and digest == now.get(claim):
                del self._claims[claim]
        self._parameters = {n: p for n, p in self._parameters.items() if n in self._namespace}
        if count := len(self._revised & then.keys()):
            emit_markdown(
                f"*This notebook is from an earlier edition. The book has since revised or retired "
                f"{count} of its {len(then)} claims. For today's copy, run `reproduce lab` "
                "with a new folder.*"
            )

    def _case(self) -> Case:
        """Read anew at every use: in JupyterLab a reader may rerun the parameters cell alone."""
        case = Case.of(self._parameters, {n: self._namespace.get(n) for n in self._parameters})
        if case != self._announced:
            self._announced, self._closed = case, False
            if case.warnings or (case.changed and notebook_shell()):  # a program has no prose
                emit_alert(case.notice, notice=True)
        return case

    def _untried(self) -> bool:
        """Whether the page is still running, with values that the book does not answer for."""
        try:
            return not (self._case().vouched or self._closed)
        except InputError:
            return True

    @property
    def printed_case(self) -> bool:
        """Whether every parameter has the value that the book was written for."""
        return not self._case().changed

    def check(self, claim: str, ours: Any, *, printed: Any = None, reference: Any = None) -> None:
        """Test a declared claim and show its verdict.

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
            if claim in self._revised:
                return
            cause = unknown("claim", claim, self._claims)
            raise ClaimError(f"A claim is checked but not declared for this notebook. {cause}")
        declared, case = self._claims[claim], self._case()
        if declared.general or not case.changed:
            record = judge(self._chapter, declared, ours, printed, reference)
            record.binding = case.vouched
        else:
            record = Record.of(self._chapter, declared, applicable=False)
        self._records[claim] = record
        if self._rows is None:
            emit_markdown(notebook_card(record), claims=[record.model_dump()])
        else:
            self._rows.append(record)

    @contextmanager
    def table(self) -> Iterator[None]:
        """Show the checks of a `with` block together, under one folded line if all is well."""
        rows: list[Record] = []
        self._rows = rows
        try:
            yield
        finally:
            self._rows = None
            if rows:
                emit_markdown(notebook_checks(rows), claims=[row.model_dump() for row in rows])

    def findings(self) -> None:
        """Show what holds in the chapter's paper, what does not, and what is only our reading.

        Tag the cell `findings`, and the book links each to its entry among the corrections.
        """
        emit_markdown(opening(self._declared))

    def stop(self, explanation: str) -> NoReturn:
        """End a rerun here, because the rest of the page needs something that does not exist.

        `explanation` tells the reader, in Markdown, what happened and why. It is a result, not a
        failure, and the remaining claims are not reached. With the default parameters it raises.
        """
        explanation = cleandoc(explanation)
        if self.printed_case:
            raise ClaimError(f"The page stopped with the default parameters: {explanation}")
        emit_alert(explanation, stop=" ".join(explanation.split()), foreseen=True)
        self.close()
        raise Stop

    def close(self) -> None:
        """Raise if a claim failed or, with the default parameters, was never checked.

        Each notebook ends with this.
        """
        binding = [claim for claim in self._claims if claim not in self._revised]
        records = [self._records[claim] for claim in binding if claim in self._records]
        faults = [f"{record.id}: {record.failure}" for record in records if record.failed]
        if self.printed_case:
            unchecked = (claim for claim in binding if claim not in self._records)
            faults += [f"{claim}: declared but never checked" for claim in unchecked]
        self._closed = True
        if faults:
            raise ClaimError("Some claims did not hold.\n" + "\n".join(faults))
