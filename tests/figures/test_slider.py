import numpy as np
import plotly.graph_objects as go
import pytest

from reproduce.figures import Curve, Panel, live, panels, show

X = np.array([1.0, 2.0, np.nan, 4.0])
AXES = [Panel("x", "y", log="y"), Panel("x", "y", "z", equal=True)]


def draw(k):
    return [Curve(X, X, label="still"), Curve(X, k * X), Curve(X, X, k * X, panel=1)]


def test_a_live_figure_is_valid_plotly_with_a_still_for_print(displayed):
    live("demo", {"one": 1, "ten": 10}, draw, AXES, "A caption.", "Lines.", play=True)
    bundle, _ = displayed[0]
    spec = bundle["application/vnd.plotly.v1+json"]
    figure = go.Figure({key: spec[key] for key in ("data", "layout", "frames")})
    assert figure.frames[1].traces == (1, 2)  # what does not move is not repeated
    assert figure.frames[1].data[0].y == (10, 20, None, 40)
    assert 10 ** figure.layout.yaxis.range[1] > 40
    assert bundle["image/png"].startswith("iVBOR")


def test_a_slider_that_changes_nothing_is_refused():
    with pytest.raises(ValueError, match="must change"):
        live("demo", {"a": 1, "b": 1}, draw, AXES, "A caption.", "Lines.")


def test_a_figure_needs_alt_text():
    with pytest.raises(ValueError, match="alt text"):
        show(panels()[0], "fig-1", "A caption.", " ")
