"""The layouts of the figures on Bando and Ichikawa."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from numpy.typing import ArrayLike

from reproduce.figures.still import label_curve, panels
from reproduce.figures.style import AXIS_COLOURS, BLUE, GREY, INK, ORANGE
from reproduce.orbit import natural_motion
from reproduce.papers.bando.example import PERIOD, N
from reproduce.papers.bando.transfer import History

__all__ = ["sweep_figure", "timeline_figure", "trajectory_figure"]


def _scale_sweep(axes: Any) -> None:
    """Time is logarithmic unless it is zero or varies little. A level curve is drawn level."""
    fuel, orbits = (np.hstack([line.get_ydata() for line in panel.lines]) for panel in axes[:2])
    span = 2 if orbits.max() < 1000 else 30  # long tick labels collide on a short logarithmic axis
    scale = "log" if orbits.max() > span * orbits.min() > 0 else "linear"
    axes[1].set_yscale(scale)
    axes[2].set_xscale(scale)
    for panel in axes:
        panel.autoscale()
    for values, setters in (
        (fuel, (axes[0].set_ylim, axes[2].set_ylim)),
        (orbits, (axes[1].set_ylim, axes[2].set_xlim)),
    ):
        top = values.max()
        if np.ptp(values) <= 1e-3 * top:
            for set_limits in setters:
                set_limits((0.9 * top, 1.1 * top) if top else (-0.05, 1))


def sweep_figure(
    knob: str,
    values: ArrayLike,
    fuel: ArrayLike,
    orbits: ArrayLike,
    levels: tuple[float, float] | None = None,
    label: str = "",
    onto: Figure | None = None,
    colour: str | None = None,
    chosen: tuple[float, float, float] | None = None,
) -> tuple[Figure, Any]:
    """Fuel and settling time against a weight, and against each other.

    `levels` are a fuel and a time to compare with. A further sweep can be drawn `onto` the first,
    in a `colour` of its own. A dot marks the `chosen` weight, with its fuel and its time.
    """
    figure, axes = (onto, onto.axes) if onto else panels(1, 3, height=2.8)
    colour = colour or (ORANGE if onto else BLUE)
    axes[0].plot(values, fuel, color=colour, label=label)
    axes[1].plot(values, orbits, color=colour)
    axes[2].plot(orbits, fuel, color=colour)
    if levels:
        for panel, level in zip(axes, (*levels, levels[0]), strict=True):
            panel.axhline(level, color=colour, linestyle="--", linewidth=1)
    if chosen:
        value, cost, wait = chosen
        for panel, point in zip(axes, ((value, cost), (value, wait), (wait, cost)), strict=True):
            panel.plot(*point, "o", color=INK, markersize=4)
    _scale_sweep(axes)
    axes[0].set(xlabel=knob, ylabel=r"$\Delta v$ (m/s)", title="(a) fuel")
    axes[1].set(xlabel=knob, ylabel="$T_s$ (orbits)", title="(b) settling time")
    axes[2].set(xlabel="$T_s$ (orbits)", ylabel=r"$\Delta v$ (m/s)", title="(c) the trade-off")
    if label:
        axes[0].legend(loc="upper left")
    return figure, axes


def trajectory_figure(
    history: History, final_size: float, phase: float, comparison: History | None = None
) -> Figure:
    """The path in the plane and its thrust. The target starts at `phase` on the final ellipse."""
    figure, (left, right) = panels(1, 2, height=2.7, width_ratios=[3, 2])
    target = natural_motion(N, history.times, final_size, phase)[:, :2]
    if comparison:
        x, y = (target + comparison.error[:, :2]).T / 1e3
        left.plot(y, x, color=INK, linewidth=0.9, linestyle="--", zorder=3)
    x, y = (target + history.error[:, :2]).T / 1e3
    left.plot(y, x, color=BLUE, linewidth=1.2, marker="o", markevery=[0])
    left.plot(*np.flip(target, axis=1).T / 1e3, color=ORANGE, linewidth=1.2, zorder=4)
    left.set(xlabel="along-track $y$ (km)", ylabel="radial $x$ (km)")
    left.set_title("path from the dot to the final orbit (orange)")
    left.set_aspect("equal", adjustable="datalim")
    for axis, name in enumerate(("radial", "along-track")):
        thrust = 1e3 * history.thrust[:, axis]
        right.plot(history.times / PERIOD, thrust, color=AXIS_COLOURS[axis], label=name, lw=1.2)
    right.set(xlabel="time (orbits)", ylabel="thrust (mm/s²)", title="thrust")
    right.legend()
    return figure


def timeline_figure(
    spacing: Mapping[str, float],
    first_sample: Mapping[str, float],
    colours: Mapping[str, str],
    width: float,
    start: float,
) -> Figure:
    """The samples and pulses of each timing in a row, with the loop's delays on the first row.

    Parameters
    ----------
    spacing, first_sample : by the timing's name, the time between samples and that of sample 0, s.
    colours : the colour of each timing.
    width : duration of a pulse, s.
    start : when the manoeuvre starts, s.
    """
    figure, axes = panels(height=3.0)
    burn = width / PERIOD
    for row, name in enumerate(spacing):
        samples = np.arange(first_sample[name], 1.25 * PERIOD + width, spacing[name]) / PERIOD
        crowded = (spacing[name] - width) / PERIOD < 0.08  # no room for a label between two bars
        edge = {"edgecolor": "white"} if crowded else {}
        axes.bar(samples[1:], 0.3, -burn, -row, align="edge", color=colours[name], **edge)
        axes.plot(samples, np.full_like(samples, -row), "o", color=INK, markersize=4)
        for j, sample in enumerate(samples):
            label_curve(axes, sample, -row, str(j), offset=(0, -5))
        for j, sample in enumerate(samples[1:]):
            if crowded:
                label_curve(axes, sample - burn / 2, 0.3 - row, f"$u_{j}$", colours[name], (0, 1))
            else:
                label_curve(axes, sample, 0.2 - row, f"$u_{j}$", colours[name], (3, 0))
        if row == 0:
            for j, text in enumerate(("state feedback", "through the observer")):
                tip, top = samples[j + 1] - burn / 2, 0.6 + 0.45 * j
                axes.plot([samples[0], samples[0], tip], [0, top, top], color=GREY, linewidth=1)
                arrow = {"arrowstyle": "-|>", "color": GREY, "shrinkA": 0, "shrinkB": 0}
                axes.annotate("", (tip, 0.3), (tip, top), arrowprops=arrow)
                label_curve(axes, tip, top, text, GREY, (-1, 2))
    axes.axvline(start / PERIOD, color=INK, linestyle=":", linewidth=1, zorder=0.8)
    label_curve(axes, start / PERIOD, 1.3, "start, $t_0$", offset=(4, 0))
    axes.set_yticks(-np.arange(len(spacing)), list(spacing))
    axes.set(xlabel="time (orbits)", ylabel="timing", xticks=np.arange(0, 1.3, 0.25))
    axes.set(xlim=(-0.04, 1.3 + burn), ylim=(0.5 - len(spacing), 1.5))
    axes.grid(False, axis="x")
    return figure
