"""Figures that the chapter on Fang and Sun draws more than once, or that are mostly geometry."""

from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.patches import Circle

from reproduce.base.arguments import Array
from reproduce.figures.still import label_curve, panels
from reproduce.figures.style import AXIS_COLOURS, GREY, GRID, INK
from reproduce.figures.three_axes import axes_legend, plot_axes
from reproduce.orbit import local_axes

__all__ = ["frames_figure", "whole_and_detail"]


def whole_and_detail(
    times: Array, values: Array, since: float, labels: tuple[str, str], scale: float = 1.0
) -> tuple[Figure, Any]:
    """Three axes against time in seconds: all of it, and from `since`, multiplied by `scale`."""
    figure, axes = panels(1, 2, height=3.1)
    late = times >= since
    plot_axes(axes[0], times, values, linewidth=1.1)
    plot_axes(axes[1], times[late], scale * values[late], linewidth=0.7)
    for panel, title, label in zip(axes, ("the whole flight", "enlarged"), labels, strict=True):
        panel.set(xlabel="time (s)", ylabel=label, title=title)
        panel.locator_params(axis="x", nbins=5)
    axes_legend(figure)
    return figure, axes


def frames_figure(chief: Array, deputy: Array, earth_radius: float) -> Figure:
    """The inertial axes and each spacecraft's own, from above an equatorial orbit."""
    figure, axes = panels(height=3.6)
    axes.add_patch(Circle((0, 0), earth_radius, color=GRID))
    axes.add_patch(Circle((0, 0), np.hypot(*chief[:2]), fill=False, color=GREY, linestyle="--"))
    frames = [(np.zeros(3), np.eye(3), "i", "the Earth")]
    frames += [(chief[:3], local_axes(chief), "r", "chief")]
    frames += [(deputy[:3], local_axes(deputy), "s", "deputy")]
    for origin, rotation, index, name in frames:
        for unit, letter, colour in zip(rotation[:2], "XY", AXIS_COLOURS, strict=False):
            tip, text = (origin[:2] + k * earth_radius * unit[:2] for k in (0.45, 0.55))
            axes.annotate("", tip, origin[:2], arrowprops={"arrowstyle": "->", "color": colour})
            axes.text(*text, f"${letter}_{index}$", color=colour, ha="center", va="center")
        axes.plot(*origin[:2], "o", color=AXIS_COLOURS[2])
        label_curve(axes, origin[0], origin[1], name, INK, (-5, -6))
    axes.set(xlim=np.array([-1.9, 2.3]) * earth_radius, ylim=np.array([-0.3, 2.1]) * earth_radius)
    axes.set_aspect("equal")
    axes.set_axis_off()
    return figure
