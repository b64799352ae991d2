"""The result of a fly-off in words and tables, for the book, the terminal and the report alike."""

import math
from collections.abc import Sequence

from reproduce.base.text import number, printable
from reproduce.contest import Entry, Spread
from reproduce.contest.yardsticks import Yardsticks

__all__ = ["HEADER", "KEY", "MEASURES", "cautions", "medians", "rows", "verdict", "yardstick_text"]

MEASURES = {
    "delta_v": "Fuel (m/s)",
    "settling_time": "Settles (s)",
    "steady_error": "Steady error (m)",
    "saturation_time": "Saturated (s)",
}
HEADER = ("Law", "Outcome", *MEASURES.values())
KEY = "Each cell holds the median of the runs, then the 5th and 95th percentiles if they differ."


def medians(entries: Sequence[Entry], measure: str) -> dict[str, float]:
    """The median of one of `MEASURES`, by the name of each law."""
    return {entry.name: entry.spread(measure).median for entry in entries}


def _value(value: float) -> str:
    return number(value, 3) if math.isfinite(value) else "∞"


def _cell(spread: Spread) -> str:
    low, median, high = map(_value, (spread.low, spread.median, spread.high))
    return median if low == high else f"{median} ({low} to {high})"


def rows(entries: Sequence[Entry]) -> list[list[str]]:
    """A row of plain text for each entry, under `HEADER`."""
    table = []
    for entry in entries:
        if entry.flight is None:
            table.append([entry.name, entry.outcome, *["–"] * len(MEASURES)])
            continue
        cells = (_cell(entry.spread(measure)) for measure in MEASURES)
        table.append([f"{entry.name}, {printable(entry.tuning.best.form)}", entry.outcome, *cells])
    return table


def yardstick_text(best: Yardsticks) -> str:
    """What a planner who knew everything would need."""
    time, fuel = best.least_time, best.least_fuel
    soonest = f"in {_value(time)} s at the soonest" if math.isfinite(time) else "only after the end"
    cheapest = f"would need {_value(fuel)} m/s" if math.isfinite(fuel) else "would be unable"
    return (
        f"A planner who knew everything could be on the reference {soonest}, and {cheapest} to "
        "stay within the tolerance from the deadline on."
    )


def verdict(entries: Sequence[Entry], best: Yardsticks | None = None) -> str:
    """Which law to choose for fuel, for speed and for accuracy, and which to avoid."""
    settled = [entry for entry in entries if entry.outcome == "settles"]
    sentences = []
    if settled:
        cheap, quick, close = (
            min(settled, key=lambda entry: entry.spread(measure).median)
            for measure in ("delta_v", "settling_time", "steady_error")
        )
        fuel = cheap.spread("delta_v").median
        ratio = ""
        if best and fuel / 1e3 < best.least_fuel < math.inf:
            ratio = f", {fuel / best.least_fuel:.2f} times the yardstick"
        sentences.append(f"To save fuel choose {cheap.name}: {_value(fuel)} m/s{ratio}.")
        if len(settled) > 1:
            other = "" if close is quick else f"{close.name} "
            sentences.append(
                f"As tuned for fuel, {quick.name} settles soonest, in "
                f"{_value(quick.spread('settling_time').median)} s, and {other}holds "
                f"closest, to {_value(close.spread('steady_error').median)} m."
            )
    else:
        sentences.append(
            "No law settles by the deadline. Allow more time, more thrust or a wider tolerance."
        )
    for entry in entries:
        if entry.outcome == "fails":
            sentences.append(f"{entry.name} could not be flown.")
        elif entry.flight is None:
            sentences.append(f"{entry.name} could not be designed at any rate that was tried.")
        elif entry.outcome != "settles":
            runs, lost = len(entry.flight.diverged), int(entry.flight.diverged.sum())
            fate = f"diverges in {lost}" if lost else f"is on time in {entry.on_time}"
            sentences.append(f"{entry.name} {fate} of {runs} runs.")
    return " ".join(sentences)


def cautions(entries: Sequence[Entry]) -> list[str]:
    """One line for each law that was flown outside its paper's assumptions."""
    return [f"{entry.name}: {' '.join(entry.cautions)}" for entry in entries if entry.cautions]
