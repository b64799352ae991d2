"""Figures and labels that the chapter on Grøtli and others draws more than once."""

import numpy as np
from matplotlib.figure import Figure

from reproduce.base.arguments import Array
from reproduce.figures.still import panels
from reproduce.figures.three_axes import axes_legend, plot_axes
from reproduce.papers.grotli import Record

__all__ = ["craft_figure", "energy_bound"]


def craft_figure(times: Array, record: Record, transient: float, steady: float) -> Figure:
    """The paper's four panels. The first three show up to `transient`, and again from `steady`."""
    figure, axes = panels(4, 2, height=7.6, width_ratios=[2, 3])
    early, late = times <= transient, times >= steady
    rows = (
        ("(a) tracking error", record.error, "m", 1e3, "mm"),
        ("(b) estimation error", record.estimation_error, "m", 1e3, "mm"),
        ("(c) control force", record.force, "N", 1.0, "N"),
        ("(d) disturbing force", record.disturbance, "N", 1.0, "N"),
    )
    for (left, right), (title, values, unit, scale, small) in zip(axes, rows, strict=True):
        plot_axes(left, times[early], values[early], linewidth=1.1)
        plot_axes(right, times[late], scale * values[late], linewidth=0.8)
        left.set(title=title, ylabel=f"{title.split()[-1]} ({unit})")
        right.set(title="later", ylabel=f"{title.split()[-1]} ({small})")
    reach = 1.1 * np.abs(record.disturbance).max()
    for panel in axes[-1]:
        panel.set(xlabel="time (s)", ylim=(-reach, reach))
    axes_legend(figure)
    return figure


def energy_bound(coefficient: float, digits: int = 3) -> str:
    """The statement E ≤ coefficient·δ², in TeX that both a page and a figure can set."""
    mantissa, _, power = f"{coefficient:.{digits}g}".partition("e")
    factor = rf"{mantissa} \times 10^{{{int(power)}}}" if power else mantissa
    return rf"$E \leq {factor}\,\delta^2$"
