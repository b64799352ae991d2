"""The two layouts that Bando and Ichikawa's figures repeat."""

from typing import Any

import numpy as np
from matplotlib.figure import Figure
from numpy.typing import ArrayLike

from reproduce.figures.still import panels
from reproduce.figures.style import AXIS_COLOURS, BLUE, GREY, ORANGE
from reproduce.orbit import natural_motion
from reproduce.papers.bando.example import PERIOD, N
from reproduce.papers.bando.transfer import History

__all__ = ["sweep_figure", "trajectory_figure"]


def sweep_figure(
    knob: str,
    values: ArrayLike,
    fuel: ArrayLike,
    orbits: ArrayLike,
    levels: tuple[float, float] | None = None,
    label: str = "",
    onto: Figure | None = None,
) -> tuple[Figure, Any]:
    """Fuel and settling time against a weight, and against each other.

    `levels` are a fuel and a time to compare with. A second sweep can be drawn `onto` the first.
    """
    figure, axes = (onto, onto.axes) if onto else panels(1, 3, height=2.8)
    colour = ORANGE if onto else BLUE
    axes[0].plot(values, fuel, color=colour, label=label)
    axes[1].semilogy(values, orbits, color=colour)
    axes[2].semilogx(orbits, fuel, color=colour)
    if levels:
        for panel, level in zip(axes, (*levels, levels[0]), strict=True):
            panel.axhline(level, color=colour, linestyle="--", linewidth=1)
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
        left.plot(y, x, color=GREY, linewidth=0.8, alpha=0.7)
    x, y = (target + history.error[:, :2]).T / 1e3
    left.plot(y, x, color=BLUE, linewidth=1.2, marker="o", markevery=[0])
    left.plot(*np.flip(target, axis=1).T / 1e3, color=ORANGE, linewidth=1.2)
    left.set(xlabel="along-track $y$ (km)", ylabel="radial $x$ (km)")
    left.set_title("path from the dot to the final orbit (orange)")
    left.set_aspect("equal", adjustable="datalim")
    for axis, name in enumerate(("radial", "along-track")):
        thrust = 1e3 * history.thrust[:, axis]
        right.plot(history.times / PERIOD, thrust, color=AXIS_COLOURS[axis], label=name, lw=1.2)
    right.set(xlabel="time (orbits)", ylabel="thrust (mm/s²)", title="thrust")
    right.legend()
    return figure
