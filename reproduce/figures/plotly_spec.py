"""A live figure as plotly's JSON. Plain dictionaries spare each notebook the import of plotly."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from reproduce.figures.curves import Curve, Panel
from reproduce.figures.style import GREY, GRID, INK

Limits = dict[str, tuple[float, float]]


def _points(curve: Curve) -> dict[str, Any]:
    """Five significant figures are finer than a pixel, and keep the page small."""
    return {
        axis: [float(f"{value:.5g}") if np.isfinite(value) else None for value in values]
        for axis, values in zip("xyz", curve.coordinates, strict=False)
    }


def _suffix(panel: int) -> str:
    return str(panel + 1) if panel else ""


def _trace(curve: Curve, panel: Panel) -> dict[str, Any]:
    suffix = _suffix(curve.panel)
    width = (1.0 if curve.style == "faint" else 2.2) * (2 if panel.z else 1)
    dash = "dash" if curve.style == "dashed" else "solid"
    place = {"scene": f"scene{suffix}"}
    if not panel.z:
        place = {"xaxis": f"x{suffix}", "yaxis": f"y{suffix}"}
    return {
        "type": "scatter3d" if panel.z else "scatter",
        "mode": "markers" if curve.style == "dots" else "lines",
        "name": curve.label,
        "showlegend": bool(curve.label),
        "line": {"color": curve.colour, "width": width, "dash": dash},
        "marker": {"color": curve.colour, "size": 5 if panel.z else 9},
        "opacity": 0.55 if curve.style == "faint" else 1.0,
        **place,
        **_points(curve),
    }


def _axes(panel: Panel, limits: Limits, index: int, count: int) -> dict[str, Any]:
    """Panels are stacked, so that each keeps its width on a phone."""
    suffix, gap = _suffix(index), 0.26 / count
    share = (1 - gap * (count - 1)) / count
    top = 1 - index * (share + gap)
    domain = [max(top - share, 0.0), top]
    axes: dict[str, dict[str, Any]] = {
        axis: {
            "title": {"text": getattr(panel, axis)},
            "type": "log" if axis in panel.log else "linear",
            "range": [float(end) for end in (np.log10(ends) if axis in panel.log else ends)],
            "gridcolor": GRID,
            "linecolor": GREY,
            "zeroline": False,
            "exponentformat": "power",
            **({"dtick": 1} if axis in panel.log and ends[1] > 30 * ends[0] else {}),
        }
        for axis, ends in limits.items()
    }
    if panel.z:
        box = dict(zip("xyz", (1.7 * side for side in panel.box(limits)), strict=True))
        scene = {f"{axis}axis": settings | {"nticks": 5} for axis, settings in axes.items()}
        # Aiming below the middle keeps the titles of the two near axes inside the frame.
        camera = {"eye": {"x": 1.3, "y": -1.6, "z": 0.7}, "center": {"x": 0, "y": 0, "z": -0.4}}
        view = {"aspectratio": box, "camera": camera}
        return {f"scene{suffix}": scene | view | {"domain": {"y": domain}, "aspectmode": "manual"}}
    axes["x"] |= {"anchor": f"y{suffix}", "title": {"text": panel.x, "standoff": 8}}
    axes["y"] |= {"anchor": f"x{suffix}", "automargin": True, "domain": domain}
    if panel.equal:
        axes["y"]["scaleanchor"] = f"x{suffix}"
    return {f"{axis}axis{suffix}": settings for axis, settings in axes.items()}


def _go_to(frames: list[str] | None, milliseconds: int = 0) -> dict[str, Any]:
    timing = {"frame": {"duration": milliseconds, "redraw": True}, "transition": {"duration": 0}}
    return {"method": "animate", "args": [frames, timing | {"mode": "immediate"}]}


def plotly_spec(
    frames: Sequence[Sequence[Curve]],
    labels: Sequence[str],
    start: int,
    panels: Sequence[Panel],
    limits: Sequence[Limits],
    play: bool,
) -> dict[str, Any]:
    """A figure with one frame for each position of its slider; `labels` name the positions."""
    points = [[_points(curve) for curve in frame] for frame in frames]
    moving = [i for i, first in enumerate(points[0]) if any(row[i] != first for row in points)]
    if not moving:
        raise ValueError("the slider of a live figure must change at least one curve")
    traces = [_trace(curve, panels[curve.panel]) for curve in frames[start]]
    steps = [{"label": label, **_go_to([str(index)])} for index, label in enumerate(labels)]
    layout: dict[str, Any] = {
        "height": 170 + sum(400 if panel.z else 280 for panel in panels),
        "margin": {"l": 20, "r": 15, "t": 40, "b": 130},
        "font": {"color": INK, "size": 13},
        "paper_bgcolor": "white",
        "plot_bgcolor": "white",
        "legend": {"orientation": "h", "x": 0, "y": 1.01, "yanchor": "bottom"},
        "hovermode": False,
        "uirevision": "keep",  # a view that the reader has turned stays turned
        "sliders": [
            {
                "active": start,
                "steps": steps,
                "x": 0.2 if play else 0,
                "len": 0.8 if play else 1,
                "pad": {"t": 62},
                "font": {"color": "rgba(0,0,0,0)", "size": 1},  # only the current label shows
                "currentvalue": {"font": {"color": INK, "size": 13}},
            }
        ],
    }
    if play:
        button = {"label": "Play", **_go_to(None, 90)}
        place = {"x": 0, "y": 0, "xanchor": "left", "yanchor": "top", "pad": {"t": 80}}
        layout["updatemenus"] = [{"type": "buttons", "buttons": [button], **place}]
    for index, panel in enumerate(panels):
        layout |= _axes(panel, limits[index], index, len(panels))
    return {
        "data": traces,
        "layout": layout,
        "frames": [
            {
                "name": str(index),
                "traces": moving,
                "data": [row[i] | {"type": traces[i]["type"]} for i in moving],
            }
            for index, row in enumerate(points)
        ],
        "config": {"displayModeBar": False, "responsive": True},
    }
