"""Rerun one notebook with other parameters, into a folder of its own."""

import hashlib
import re
import threading
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from reproduce.base.errors import InputError, unknown
from reproduce.ledger.case import Case
from reproduce.page.markdown import without_links
from reproduce.publish.assembly import shared_files
from reproduce.publish.downloads import downloadable, whole_notebook
from reproduce.publish.equations import Equations
from reproduce.publish.myst import directive
from reproduce.publish.pages import notebook_page
from reproduce.publish.site import build_html
from reproduce.runner.catalog import Notebook, tags
from reproduce.runner.execution import execute
from reproduce.runner.folder import OutputFolder
from reproduce.runner.ledger_file import ledger_json
from reproduce.runner.outcome import Outcome, read_outcome


def parse_parameters(notebook: Notebook, pairs: Sequence[tuple[str, str]]) -> dict[str, Any]:
    """Names and texts from the command line as values that the notebook admits."""
    values: dict[str, Any] = {}
    for name, text in pairs:
        if name not in notebook.parameters:
            raise InputError(f"{notebook.name}: {unknown('parameter', name, notebook.parameters)}")
        if name in values:
            raise InputError(f"Parameter {name} is given twice.")
        values[name] = notebook.parameters[name].parse(name, text)
    return values


def _as_text(values: Mapping[str, Any]) -> str:
    return ", ".join(f"{name} = {value}" for name, value in sorted(values.items()))


def folder_name(notebook: Notebook, values: Mapping[str, Any]) -> str:
    """One folder for each set of values, so that reruns can be laid side by side."""
    digest = hashlib.sha256(_as_text(values).encode()).hexdigest()[:6]
    label = re.sub(r"[^A-Za-z0-9_.-]+", "-", _as_text(values))[:16].strip("-") or "defaults"
    return f"runs/{notebook.chapter.name}-{notebook.stem}-{label}-{digest}"


def _view(outcome: Outcome, case: Case) -> dict[str, bytes]:
    """The sources of a one-page book, less the prose that is true of the printed case only."""
    cells = outcome.executed["cells"]
    if case.changed:
        kind = "warning" if case.warnings else "note"
        notice = {"cell_type": "markdown", "source": directive(kind, "", case.notice)}
        cells = [cell for cell in cells if "printed-case" not in tags(cell)]
        cells = [*cells[:1], notice, *cells[1:]]
    name, page = outcome.notebook.name, notebook_page(replace(outcome, executed={"cells": cells}))
    page = Equations({name: page}).page(name)
    return {
        **shared_files(),
        **outcome.figures,
        "_toc.yml": b"format: jb-book\nroot: index\n",
        "index.md": without_links(page).encode(),
        f"downloads/{name}.ipynb": downloadable(outcome),
    }


def rerun(
    notebook: Notebook, values: Mapping[str, Any], out: OutputFolder, time_limit: float
) -> Outcome:
    """Run `notebook` with `values`, and publish its copy, its view and its own claims."""
    case = Case.of(notebook.parameters, values)
    execution = execute(notebook, values, out.work / "compiled", time_limit, threading.Event())
    outcome = read_outcome(notebook, execution, printed_case=not case.changed)
    if case.changed and outcome.refusal:
        raise InputError(
            f"{notebook.name} cannot run with {_as_text(case.changed)}: {outcome.refusal}"
        )
    if outcome.executed["cells"]:
        files = {
            **build_html(_view(outcome, case), out.work / "view", "html/"),
            **outcome.figures,
            f"{notebook.stem}.ipynb": whole_notebook(outcome),
            "claims.json": ledger_json([outcome], complete=False),
        }
        folder = folder_name(notebook, values) + "/"
        out.publish({folder + name: content for name, content in files.items()}, (folder,))
    return outcome
