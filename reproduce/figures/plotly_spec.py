"""A live figure as plotly's JSON. Plain dictionaries spare each notebook the import of plotly."""

import html
import re
from collections.abc import Sequence
from typing import Any

import numpy as np

from reproduce.figures.curves import Curve, Panel, side_by_side
from reproduce.figures.style import GREY, GRID, INK

Limits = dict[str, tuple[float, float]]

TALLEST = 590  # pixels: with its controls, a figure must fit a laptop's window
_MARGIN = {"l": 20, "r": 15, "t": 40, "b": 150}
_NUMBER = re.compile(r"(?<![\w.])[-−]?\d+(?:\.\d+)?(?:e[-+]?\d+| × 10[⁻⁰¹²³⁴-⁹]+)?[°%]?")


def _text(label: str) -> str:
    """Plotly reads tags, and mathematics between dollar signs. It does not know `&quot;`."""
    return html.escape(label, quote=False).replace("$", "&#36;")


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
        "name": _text(curve.label),
        "showlegend": bool(curve.label),
        "line": {"color": curve.colour, "width": width, "dash": dash},
        "marker": {"color": curve.colour, "size": 5 if panel.z else 9},
        "opacity": 0.55 if curve.style == "faint" else 1.0,
        **place,
        **_points(curve),
    }


def _domain(index: int, count: int, across: bool) -> dict[str, list[float]]:
    """A panel's share of the width and of the height."""
    gap = (0.24 if across else 0.32) / count
    share = (1 - gap * (count - 1)) / count
    start = index * (share + gap)
    end = min(start + share, 1.0)
    return {"x": [start, end], "y": [0, 1]} if across else {"x": [0, 1], "y": [1 - end, 1 - start]}


def _stacked(panels: Sequence[Panel]) -> dict[str, Any]:
    """The changes to a layout that put its panels one above another, as a phone needs them."""
    changes: dict[str, Any] = {"height": TALLEST}
    for index, panel in enumerate(panels):
        for axis, ends in _domain(index, len(panels), across=False).items():
            suffix = _suffix(index)
            key = f"scene{suffix}.domain.{axis}" if panel.z else f"{axis}axis{suffix}.domain"
            changes[key] = ends
    return changes


def _ticks(labels: Sequence[str]) -> list[str]:
    """A short form of each label: the first of its numbers that changes along the slider."""
    for numbers in zip(*map(_NUMBER.findall, labels), strict=False):
        if len(set(numbers)) > 1:
            return list(numbers)
    return [label.partition(":")[0] for label in labels]


def _heading(label: str) -> list[dict[str, Any]]:
    place = {"xref": "paper", "yref": "paper", "x": 0.5, "y": 0, "yanchor": "top", "yshift": -54}
    return [{"text": f"<b>{_text(label)}</b>", "showarrow": False, **place}]


def _axes(
    panel: Panel, limits: Limits, index: int, domain: dict[str, list[float]]
) -> dict[str, Any]:
    suffix = _suffix(index)
    axes: dict[str, dict[str, Any]] = {
        axis: {
            "title": {"text": _text(getattr(panel, axis))},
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
        if domain["x"] != [0, 1]:  # half the width leaves no room for titles and ticks
            scene = {name: settings | {"visible": False} for name, settings in scene.items()}
            camera = {"eye": {"x": 1.1, "y": -1.35, "z": 0.6}, "center": {"x": 0, "y": 0, "z": 0}}
        view = {"aspectratio": box, "camera": camera}
        return {f"scene{suffix}": scene | view | {"domain": domain, "aspectmode": "manual"}}
    axes["x"] |= {"anchor": f"y{suffix}", "domain": domain["x"]}
    axes["x"]["title"]["standoff"] = 8
    axes["y"] |= {"anchor": f"x{suffix}", "automargin": True, "domain": domain["y"]}
    axes["y"]["title"]["standoff"] = 6
    if panel.equal:
        axes["y"] |= {"scaleanchor": f"x{suffix}", "constrain": "domain"}
        axes["x"]["constrain"] = "domain"
    return {f"{axis}axis{suffix}": settings for axis, settings in axes.items()}


def _go_to(frames: Sequence[str | None] | None, milliseconds: int = 0) -> dict[str, Any]:
    timing = {"frame": {"duration": milliseconds, "redraw": True}, "transition": {"duration": 0}}
    return {
        "method": "animate",
        "args": [frames, timing | {"mode": "immediate", "fromcurrent": True}],
    }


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
    ticks = map(_text, _ticks(labels))
    steps = [{"label": tick, **_go_to([str(index)])} for index, tick in enumerate(ticks)]
    across = side_by_side(panels)
    layout: dict[str, Any] = {
        "height": 470 if across else min(TALLEST, 190 + sum(400 if p.z else 290 for p in panels)),
        "margin": _MARGIN,
        "meta": {"narrow": _stacked(panels) if across else {}},
        "annotations": _heading(labels[start]),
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
                "x": 0.26 if play else 0,
                "len": 0.74 if play else 1,
                "pad": {"t": 82},
                "font": {"size": 11},
                "currentvalue": {"visible": False},  # the heading says it in full
            }
        ],
    }
    if play:
        buttons = [{"label": "Play", **_go_to(None, 90)}, {"label": "Pause", **_go_to([None])}]
        place = {"x": 0, "y": 0, "xanchor": "left", "yanchor": "top", "pad": {"t": 82}}
        layout["updatemenus"] = [
            {"type": "buttons", "direction": "right", "buttons": buttons, **place}
        ]
        layout["meta"]["narrow"] |= {"sliders[0].x": 0.52, "sliders[0].len": 0.48}
    for index, panel in enumerate(panels):
        layout |= _axes(panel, limits[index], index, _domain(index, len(panels), across))
    return {
        "data": traces,
        "layout": layout,
        "frames": [
            {
                "name": str(index),
                "layout": {"annotations": _heading(labels[index])},
                "traces": moving,
                "data": [row[i] | {"type": traces[i]["type"]} for i in moving],
            }
            for index, row in enumerate(points)
        ],
        "config": {"displayModeBar": False, "responsive": True},
    }
