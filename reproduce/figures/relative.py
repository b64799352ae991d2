"""The picture that `reproduce relative` draws."""

import numpy as np
from matplotlib.figure import Figure

from reproduce.figures.still import panels
from reproduce.figures.style import AXIS_COLOURS, AXIS_NAMES, GOLD, GREY, INK, PURPLE, SKY
from reproduce.orbit_files import RelativeMotion

MODELS = {"hcw": "HCW", "eccentric": "eccentric, linear", "two_body": "two-body", "j2": "J2"}
_STYLES = ((GOLD, "-"), (SKY, "-"), (GREY, ":"), (PURPLE, "-"))


def relative_figure(motion: RelativeMotion, title: str) -> Figure:
    """The path from two sides, each coordinate in time, and the error of each model."""
    figure, ((side, behind), (history, errors)) = panels(2, 2, height=6.2)
    scale, unit = (1e3, "km") if np.abs(motion.actual).max() > 1e4 else (1.0, "m")
    path, orbits = motion.actual / scale, motion.times / motion.period
    for axes, across, view in ((side, 1, "in the orbit's plane"), (behind, 2, "along the track")):
        axes.plot(path[:, across], path[:, 0], color=INK, linewidth=1, marker="o", markevery=[0])
        axes.set(xlabel=f"{AXIS_NAMES[across]} ({unit})", ylabel=f"{AXIS_NAMES[0]} ({unit})")
        axes.set_title(f"{view}; the dot is the start")
    for values, name, colour in zip(path.T, AXIS_NAMES, AXIS_COLOURS, strict=True):
        history.plot(orbits, values, color=colour, label=name)
    history.set(xlabel="time (orbits)", ylabel=f"offset ({unit})", title="each coordinate")
    for (model, label), (colour, line) in zip(MODELS.items(), _STYLES, strict=True):
        error = np.maximum(motion.error(model), 1e-3)
        errors.semilogy(orbits, error, color=colour, linestyle=line, label=label)
    errors.set(xlabel="time (orbits)", ylabel="error (m)", title="how well each model predicts it")
    for axes in (history, errors):
        axes.legend(loc="upper center", bbox_to_anchor=(0.5, -0.2), ncols=2)
    figure.suptitle(title, fontsize=11, parse_math=False)  # the names come from a file
    return figure
