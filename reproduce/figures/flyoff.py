"""The picture of a fly-off."""

from collections.abc import Sequence
from itertools import cycle

import numpy as np
from matplotlib.figure import Figure

from reproduce.contest import LAWS, Entry
from reproduce.contest.yardsticks import Yardsticks
from reproduce.figures.still import mark_reference
from reproduce.figures.style import (
    GREY,
    INK,
    LAW_PALETTE,
    WIDTH,
    use_house_style,
)
from reproduce.flight import Scenario, fly

__all__ = ["ALT", "LAW_COLOURS", "flyoff_figure"]

#: The colour of each law of the contest, by the name that tables give it.
LAW_COLOURS = {law.name: colour for law, colour in zip(LAWS.values(), cycle(LAW_PALETTE))}
#: Alt text for `flyoff_figure`.
ALT = """Three panels with one colour for each law: the distance from the reference against time,
the fuel spent against time, and the fuel of each trial against its settling time."""
_MOST_POINTS = 3000


def flyoff_figure(scenario: Scenario, entries: Sequence[Entry], best: Yardsticks | None) -> Figure:
    """The first run of each law, and every trial of the tuning that settled."""
    use_house_style()
    figure = Figure(figsize=(WIDTH, 5.6))
    axes = figure.subplot_mosaic("aa;bc")
    distance, fuel, trade = axes["a"], axes["b"], axes["c"]
    scale, unit = (3600.0, "h") if scenario.duration > 2e4 else (1.0, "s")
    for entry in entries:
        history = entry.law and fly(scenario, entry.law, seed=scenario.seed, history=True).history
        if not history:
            continue
        colour = LAW_COLOURS.get(entry.name, INK)
        kept = slice(None, None, 1 + len(history.times) // _MOST_POINTS)
        times = history.times[kept] / scale
        distance.plot(times, history.distance[kept, 0], color=colour, lw=1.2, label=entry.name)
        fuel.plot(times, history.delta_v[kept, 0], color=colour)
        for trial in entry.tuning.trials:
            if 0 < trial.settling_time < np.inf:
                size, alpha = (8, 1.0) if trial is entry.tuning.best else (3.5, 0.6)
                point = trial.settling_time / scale, trial.delta_v
                trade.plot(*point, "o", color=colour, markersize=size, alpha=alpha, mew=0)
    mark_reference(distance, scenario.tolerance, "tolerance", at=0.99)
    for panel in (distance, trade):
        panel.axvline(scenario.deadline / scale, color=GREY, linestyle=":", linewidth=1.2)
    if best and 0 < best.least_fuel < np.inf:
        mark_reference(fuel, best.least_fuel, "least possible", at=0.98, below=True)
        trade.plot(best.times / scale, best.fuel, color=GREY, linestyle="--", linewidth=1)
    distance.set(xlabel=f"time ({unit})", ylabel="distance (m)", yscale="log")
    distance.set_title("(a) from the reference; the dotted line is the deadline")
    distance.set_ylim(bottom=max(distance.get_ylim()[0], scenario.tolerance / 1e4))
    fuel.set(xlabel=f"time ({unit})", ylabel=r"$\Delta v$ (m/s)", title="(b) fuel spent")
    trade.set(xlabel=f"settling time ({unit})", ylabel=r"$\Delta v$ (m/s)")
    trade.set_title("(c) the trials; the chosen ones are large")
    spent = [entry.spread("delta_v").median for entry in entries if entry.flight]
    if spent and min(spent) > 0:
        least = min([*spent, best.least_fuel if best and best.least_fuel else np.inf])
        fuel.set(yscale="log", ylim=(max(least, min(spent) / 30) / 3, 2 * max(spent)))
        trade.set_yscale("log")
    if spent:
        figure.legend(loc="outside upper center", ncols=6)
    return figure
