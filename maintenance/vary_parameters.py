"""`python -m maintenance.vary_parameters [TARGET...]` tries every notebook parameter.

Each is set in turn to the `other` value that `claims.toml` gives it. The notebook must run to its
end with its general claims holding, and its figures or its prose must change.
"""

import sys
import threading
from pathlib import Path
from typing import Any

from reproduce.runner.catalog import load_chapters, select
from reproduce.runner.checking import Settings, check
from reproduce.runner.execution import execute
from reproduce.runner.folder import OutputFolder
from reproduce.runner.outcome import Outcome, notes, read_outcome

TIME_LIMIT = 600.0


def _results(outcome: Outcome) -> list[Any]:
    """All output but the cards, which any change of a parameter turns to "not applicable"."""
    outputs = (output for cell in outcome.executed["cells"] for output in cell.get("outputs", []))
    return [output.get("data") for output in outputs if "claims" not in notes(output)]


def main(targets: list[str]) -> int:
    notebooks = [notebook for notebook in select(load_chapters(), targets) if notebook.parameters]
    out = OutputFolder(Path("_build"))
    with out.locked(print):
        printed = check(notebooks, out, Settings(2, TIME_LIMIT, force=False), print)
    failures = total = 0
    for baseline in printed:
        notebook = baseline.notebook
        for name, parameter in notebook.parameters.items():
            values = {name: parameter.other}
            run = execute(notebook, values, out.work / "compiled", TIME_LIMIT, threading.Event())
            outcome = read_outcome(notebook, run, printed_case=False)
            faults = list(outcome.faults)
            if _results(outcome) == _results(baseline):
                faults.append("nothing changed")
            print(
                f"{notebook.name} {name} = {parameter.other}: {'; '.join(faults) or 'works'}",
                flush=True,
            )
            failures, total = failures + bool(faults), total + 1
    print(f"{total - failures} of {total} parameters work.")
    return int(failures > 0)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
