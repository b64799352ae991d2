"""Curves for x, y and z, in the colours that they keep throughout the book."""

from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from reproduce.base.arguments import Array
from reproduce.figures.style import AXIS_COLOURS, AXIS_NAMES


def plot_axes(axes: Axes, times: Array, values: Array, **style: Any) -> None:
    """The first three columns of `values`, in the colours of x, y and z."""
    for column, colour, name in zip(values.T, AXIS_COLOURS, AXIS_NAMES, strict=False):
        axes.plot(times, column, color=colour, label=name, **style)


def axes_legend(figure: Figure) -> None:
    """One legend for x, y and z, below the figure."""
    handles, labels = figure.axes[0].get_legend_handles_labels()
    legend = figure.legend(handles[:3], labels[:3], loc="outside lower center", ncols=3)
    for line in legend.get_lines():
        line.set_linewidth(1.6)
