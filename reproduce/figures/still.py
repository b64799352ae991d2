"""Still figures: make the panels, annotate them, and put them on the page."""

import base64
import html
import io
import re
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from reproduce.figures.style import GREY, INK, WIDTH, use_house_style
from reproduce.page.output import emit, emit_markdown
from reproduce.page.rerun import is_rerun

DPI = 170


def panels(
    rows: int = 1, columns: int = 1, height: float = 3.2, **options: Any
) -> tuple[Figure, Any]:
    """A figure as wide as the page, and its axes. `options` go to `Figure.subplots`."""
    use_house_style()
    figure = Figure(figsize=(WIDTH, height))
    return figure, figure.subplots(rows, columns, **options)


def label_curve(
    axes: Axes, x: float, y: float, text: str, colour: str = INK, offset: tuple[int, int] = (5, 5)
) -> None:
    """Write `text` beside the point (x, y), on the side to which `offset`, in points, leads."""
    axes.annotate(
        text,
        (x, y),
        xytext=offset,
        textcoords="offset points",
        color=colour,
        fontsize=9,
        ha="center" if offset[0] == 0 else "left" if offset[0] > 0 else "right",
        va="center" if offset[1] == 0 else "bottom" if offset[1] > 0 else "top",
    )


def mark_printed(
    axes: Axes, x: float, y: float, text: str = "printed", offset: tuple[int, int] = (6, 4)
) -> None:
    """Mark a value that the paper prints. It is a hollow diamond throughout the book."""
    axes.plot(x, y, "D", color=INK, markerfacecolor="white", markersize=6, zorder=5)
    label_curve(axes, x, y, text, offset=offset)


def mark_reference(axes: Axes, y: float, text: str, at: float = 0.02, below: bool = False) -> None:
    """Draw a bound or a yardstick as a dashed level, labelled `at` a fraction of the width."""
    axes.axhline(y, color=GREY, linestyle="--", linewidth=1)
    axes.annotate(
        text,
        (at, y),
        xycoords=("axes fraction", "data"),
        xytext=(0, -3 if below else 2),
        textcoords="offset points",
        color=GREY,
        fontsize=9,
        ha="right" if at > 0.5 else "left",
        va="top" if below else "bottom",
    )


def _has_colour_map(artist: Any) -> bool:
    return hasattr(artist, "get_array") and artist.get_array() is not None


def show(figure: Figure, name: str, caption: str, alt: str, plot: Any = None) -> None:
    """Put a figure on the page.

    Parameters
    ----------
    name : unique in the chapter. A paper's figure takes its number, as in `fig-2`, and is then
        the image of the claims `fig-2`, `fig-2a` and so on. Its caption says so, except in a
        rerun with other parameters.
    caption : what the figure shows, in Markdown.
    alt : what one sees in it, in plain words.
    plot : a plotly figure, as a dictionary, that stands in for the picture where scripts run.
    """
    if not re.fullmatch(r"[a-z0-9]+(-[a-z0-9]+)*", name):
        raise ValueError(f"name must be lower-case words joined by hyphens, not {name!r}")
    caption, alt = " ".join(caption.split()), " ".join(alt.split())
    if not caption or not alt:
        raise ValueError(f"figure {name} needs both a caption and alt text")
    if is_rerun():
        alt = f"From your rerun. With the default values it looks like this: {alt}"
    if numbered := re.fullmatch(r"fig-(\d+[a-z]?)", name):
        rerun = f"Your rerun, laid out as Figure {numbered[1]}"
        label = rerun if is_rerun() else f"Figure {numbered[1]} of the paper, redrawn"
        caption = f"**{label}.** {caption}"
    picture = io.BytesIO()
    figure.savefig(picture, format="png", dpi=DPI, metadata={"Software": None})
    encoded = base64.b64encode(picture.getvalue()).decode()
    bundle: dict[str, Any] = {"image/png": encoded}
    if plot is not None:  # beside a PNG, JupyterLab would not draw the plot until it is pointed at
        still = f'<img src="data:image/png;base64,{encoded}" alt="{html.escape(alt)}">'
        bundle = {"application/vnd.plotly.v1+json": plot, "text/html": still}
    mapped = bool(figure.findobj(_has_colour_map))
    described = {"name": name, "caption": caption, "alt": alt, "colour_map": mapped}
    emit(bundle | {"text/plain": alt}, figure=described)
    emit_markdown(caption, caption=True)
