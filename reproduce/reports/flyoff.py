"""A fly-off as JSON, as CSV and as one HTML file that needs nothing else."""

import base64
import csv
import io
import math
from collections.abc import Sequence
from dataclasses import asdict, dataclass
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined

from reproduce.base.text import printable
from reproduce.contest import Entry, standings
from reproduce.contest.yardsticks import Yardsticks
from reproduce.figures.flyoff import ALT, flyoff_figure
from reproduce.figures.still import DPI
from reproduce.flight import Scenario

_TEMPLATES = Environment(
    loader=PackageLoader("reproduce", "reports"),
    autoescape=True,
    trim_blocks=True,
    undefined=StrictUndefined,
)


def _finite(value: float) -> float | None:
    return value if math.isfinite(value) else None


def _as_text(name: str) -> str:
    """A spreadsheet would run a cell that starts like a formula."""
    name = printable(name)
    return f"'{name}" if name.startswith(("=", "+", "-", "@")) else name


@dataclass(frozen=True)
class Report:
    """A finished fly-off. `best` is `None`, and `warnings` says why, if it has no yardsticks."""

    scenario: Scenario
    entries: Sequence[Entry]
    best: Yardsticks | None
    warnings: Sequence[str]

    @property
    def task(self) -> str:
        given = self.scenario
        return (
            f"Come within {given.tolerance:.4g} m of the reference by {given.deadline:.6g} s, and "
            f"stay until {given.duration:.6g} s. Runs: {given.runs}; seed: {given.seed}."
        )

    @property
    def findings(self) -> list[str]:
        yardsticks = [standings.yardstick_text(self.best)] if self.best else []
        return [*yardsticks, standings.verdict(self.entries, self.best)]

    def summary(self) -> dict[str, Any]:
        """For JSON, which has no infinity: `None` stands for never, or for no value."""
        laws = [
            {
                "name": entry.name,
                "form": entry.tuning.best.form,
                "rate": entry.tuning.best.rate,
                "outcome": entry.outcome,
                "on_time": entry.on_time,
                "diverged": int(entry.flight.diverged.sum()) if entry.flight else 0,
                **{
                    measure: {k: _finite(v) for k, v in asdict(entry.spread(measure)).items()}
                    for measure in standings.MEASURES
                },
                "cautions": list(entry.cautions),
            }
            for entry in self.entries
        ]
        given, best = self.scenario, self.best
        return {
            "scenario": given.name,
            **{key: getattr(given, key) for key in ("runs", "seed", "deadline", "tolerance")},
            "least_time": best and _finite(best.least_time),
            "least_fuel": best and _finite(best.least_fuel),
            "laws": laws,
            "verdict": standings.verdict(self.entries, best),
            "warnings": list(self.warnings),
        }

    def csv(self) -> bytes:
        """One row for each run of each law, with the mark by which Excel knows UTF-8."""
        text = io.StringIO()
        writer = csv.writer(text)
        writer.writerow(["scenario", "law", "form", "rate", "run", *standings.MEASURES, "diverged"])
        for entry in self.entries:
            if entry.flight is None:
                continue
            chosen = entry.tuning.best
            names = map(_as_text, (self.scenario.name, entry.name, chosen.form))
            lead = [*names, chosen.rate]
            columns = [getattr(entry.flight, key).tolist() for key in standings.MEASURES]
            for run, (lost, *values) in enumerate(
                zip(entry.flight.diverged, *columns, strict=True)
            ):
                writer.writerow([*lead, run, *map(_finite, values), int(lost)])
        return text.getvalue().encode("utf-8-sig")

    def html(self) -> bytes:
        picture = io.BytesIO()
        figure = flyoff_figure(self.scenario, self.entries, self.best)
        figure.savefig(picture, format="png", dpi=DPI, metadata={"Software": None})
        tuned = [
            [entry.name, chosen.form, f"{chosen.rate:.3g}", str(len(entry.tuning.trials))]
            for entry in self.entries
            if not (chosen := entry.tuning.best).refusal
        ]
        page = _TEMPLATES.get_template("flyoff.html.jinja").render(
            report=self,
            standings=standings,
            picture=base64.b64encode(picture.getvalue()).decode(),
            alt=" ".join(ALT.split()),
            tuned=tuned,
        )
        return page.encode()
