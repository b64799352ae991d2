"""`python -m maintenance.vary_parameters [TARGET...]` reruns the notebooks as readers do.

Each parameter is set in turn to its `other` value, to both ends of its range and to its
`instructive` values. Then all of a notebook's parameters go to their lower ends, and to their upper
ones. `docs/maintenance.md` says what each run must show.
"""

import argparse
import random
import re
import sys
import threading
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from reproduce.ledger.case import Case
from reproduce.runner.catalog import Notebook, joined, load_chapters, select
from reproduce.runner.checking import Settings, check
from reproduce.runner.execution import execute
from reproduce.runner.folder import OutputFolder
from reproduce.runner.outcome import Outcome, image_path, notes, read_outcome

TIME_LIMIT = 600.0
_NO_NUMBER = re.compile(r".{0,30}(?<![\w\\{])(nan|inf)\b.{0,30}")


@dataclass(frozen=True)
class Trial:
    """One rerun. `must_move` names the parameter whose effect on the page it has to show."""

    notebook: Notebook
    values: dict[str, Any]
    must_move: str = ""

    @property
    def case(self) -> Case:
        return Case.of(self.notebook.parameters, self.values)

    def __str__(self) -> str:
        return f"{self.notebook.name} with {self.case.settings}"


def trials(notebook: Notebook) -> list[Trial]:
    """Every rerun of one notebook, each once."""
    parameters = notebook.parameters
    found = []
    for name, parameter in parameters.items():
        if parameter.other is not None:
            found.append(Trial(notebook, {name: parameter.other}, must_move=name))
        found += [Trial(notebook, {name: v}) for v in (*parameter.ends, *parameter.instructive)]
    for side in (0, -1):
        found.append(Trial(notebook, {n: p.ends[side] for n, p in parameters.items() if p.ends}))
    distinct: dict[str, Trial] = {}
    for trial in (trial for trial in found if trial.case.changed):
        distinct.setdefault(str(trial), trial)
    return list(distinct.values())


def sample(notebooks: Sequence[Notebook], count: int, seed: int) -> list[Trial]:
    """One trial each of `count` notebooks, the same for the same seed."""
    draw = random.Random(seed)
    varied = [notebook for notebook in notebooks if notebook.parameters]
    return [draw.choice(trials(n)) for n in draw.sample(varied, min(count, len(varied)))]


def run(trial: Trial, out: OutputFolder) -> Outcome:
    compiled, never = out.work / "compiled", threading.Event()
    execution = execute(trial.notebook, trial.values, compiled, TIME_LIMIT, never)
    return read_outcome(trial.notebook, execution, printed_case=False)


def _outputs(outcome: Outcome) -> list[dict[str, Any]]:
    """All but the cards, captions and notices, which any change of a parameter rewords."""
    outputs = (output for cell in outcome.executed["cells"] for output in cell.get("outputs", []))
    return [o for o in outputs if not {"claims", "caption", "notice"} & notes(o).keys()]


def _prose(outcome: Outcome) -> str:
    return "\n".join(joined(o.get("data", {}).get("text/markdown", "")) for o in _outputs(outcome))


def _unmoved(trial: Trial, outcome: Outcome, printed: Outcome) -> Iterator[str]:
    """Compare the first figure that changed with the one that `moves` names."""
    before, after = printed.figures, outcome.figures
    moves = trial.notebook.parameters[trial.must_move].moves
    named = image_path(trial.notebook, moves) if moves else None
    expected = next(iter(before), None) if moves is None else named
    if expected is None and _prose(outcome) == _prose(printed):
        yield "nothing changed"
    elif expected and before.get(expected) == after.get(expected):
        yield f"{expected} did not change"


def faults(trial: Trial, outcome: Outcome, printed: Outcome) -> list[str]:
    """What would punish or mislead a reader in this rerun. `printed` is the run with defaults."""
    found = list(outcome.faults)
    if outcome.ending and (trial.case.vouched or not outcome.foreseen):
        found.append(
            f"it ends early{'' if outcome.foreseen else ', unexplained'}: {outcome.ending}"
        )
    warnings = (joined(o["text"]) for o in _outputs(outcome) if o.get("name") == "stderr")
    found += [f"it warns: {text.strip().splitlines()[0]}" for text in warnings if text.strip()]
    found += [f"it says '{match[0]}'" for match in _NO_NUMBER.finditer(_prose(outcome))]
    if trial.must_move and not found:
        found += _unmoved(trial, outcome, printed)
    return found


def main(arguments: Sequence[str]) -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("targets", nargs="*", metavar="TARGET")
    parser.add_argument("--sample", type=int, metavar="N", help="one rerun each of N notebooks")
    parser.add_argument("--seed", type=int, default=0, help="of the sample")
    parser.add_argument("--out", type=Path, default=Path("_build"), metavar="DIR")
    options = parser.parse_args(arguments)
    notebooks = select(load_chapters(), options.targets)
    chosen = [trial for notebook in notebooks for trial in trials(notebook)]
    if options.sample is not None:
        chosen = sample(notebooks, options.sample, options.seed)
    needed = list({trial.notebook.name: trial.notebook for trial in chosen}.values())
    out = OutputFolder(options.out)
    with out.locked(print):
        outcomes = check(needed, out, Settings(2, TIME_LIMIT, force=False), print)
    printed = {outcome.notebook.name: outcome for outcome in outcomes}
    failures = 0
    with ThreadPoolExecutor(2) as pool:
        for trial, outcome in zip(chosen, pool.map(lambda t: run(t, out), chosen), strict=True):
            found = faults(trial, outcome, printed[trial.notebook.name])
            print(f"{trial}: {'; '.join(found) or 'works'}", flush=True)
            failures += bool(found)
    print(f"{len(chosen) - failures} of {len(chosen)} reruns work.")
    return int(failures > 0)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
