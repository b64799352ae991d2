"""A fly-off as JSON, as CSV and as one HTML file that needs nothing else."""

import base64
import csv
import io
import math
from collections.abc import Iterable, Sequence
from dataclasses import asdict, dataclass
from html import escape
from typing import Any

from reproduce.figures.flyoff import ALT, flyoff_figure
from reproduce.figures.still import DPI
from reproduce.flight import Scenario, standings
from reproduce.flight.contest import Entry
from reproduce.flight.yardsticks import Yardsticks

_STYLE = """
body { font: 16px/1.5 system-ui, sans-serif; color: #1f2937; background: white;
       max-width: 60rem; margin: 2rem auto; padding: 0 1rem; overflow-wrap: break-word }
table { border-collapse: collapse; font-size: 0.9rem }
th, td { text-align: left; padding: 0.3rem 0.8rem 0.3rem 0; border-bottom: 1px solid #e5e7eb }
section { overflow-x: auto }
img { max-width: 100% }
"""


def _finite(value: float) -> float | None:
    return value if math.isfinite(value) else None


def _as_text(name: str) -> str:
    """A spreadsheet would run a cell that starts like a formula."""
    return f"'{name}" if name.startswith(("=", "+", "-", "@")) else name


def _table(label: str, header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    head = "".join(f'<th scope="col">{escape(cell)}</th>' for cell in header)
    body = "".join(
        "<tr>" + "".join(f"<td>{escape(cell)}</td>" for cell in row) + "</tr>\n" for row in rows
    )
    table = f"<table><thead><tr>{head}</tr></thead>\n<tbody>{body}</tbody></table>"
    return f'<section aria-label="{label}" tabindex="0">{table}</section>'


def _list(title: str, items: Sequence[str]) -> str:
    lines = "".join(f"<li>{escape(item)}</li>" for item in items)
    return f"<h2>{title}</h2>\n<ul>{lines}</ul>" if items else ""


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
        source = "data:image/png;base64," + base64.b64encode(picture.getvalue()).decode()
        name = escape(self.scenario.name)
        tuned = [
            [entry.name, chosen.form, f"{chosen.rate:.3g}", str(len(entry.tuning.trials))]
            for entry in self.entries
            if not (chosen := entry.tuning.best).refusal
        ]
        parts = [
            '<!doctype html>\n<html lang="en"><head><meta charset="utf-8">',
            '<meta name="viewport" content="width=device-width, initial-scale=1">',
            f"<title>Fly-off: {name}</title><style>{_STYLE}</style></head><body><main>",
            f"<h1>Fly-off: {name}</h1>",
            *(f"<p>{escape(text)}</p>" for text in (self.task, *self.findings)),
            _list("Warnings", self.warnings),
            "<h2>Results</h2>",
            _table("Results", standings.HEADER, standings.rows(self.entries)),
            f"<p>{standings.KEY} The curves show the first run.</p>",
            f'<img src="{source}" alt="{" ".join(ALT.split())}">',
            _list("Flown outside the papers’ assumptions", standings.cautions(self.entries)),
            "<h2>Tuning</h2>",
            "<p>Each law flies at the setting that met the deadline on the least fuel in its "
            "trials or, if none did, at the one with the least steady error.</p>",
            _table("Tuning", ["Law", "Form", "Rate (1/s)", "Trials"], tuned),
            "</main></body></html>\n",
        ]
        return "\n".join(filter(None, parts)).encode()
