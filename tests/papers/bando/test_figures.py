import pytest

from reproduce.figures.bando import sweep_figure, timeline_figure
from reproduce.papers.bando.example import PERIOD


def test_each_pulse_of_the_timeline_ends_at_a_sample():
    width = PERIOD / 30
    figure = timeline_figure({"A": PERIOD / 2}, {"A": width / 2}, {"A": "red"}, width, PERIOD / 4)
    centres = [bar.get_center()[0] for bar in figure.axes[0].patches]
    assert centres == pytest.approx([0.5, 1.0])


def test_a_further_sweep_keeps_its_own_colour():
    figure, _ = sweep_figure("r", [1, 2], [3, 2], [1, 10])
    _, axes = sweep_figure("r", [1, 2], [4, 3], [1, 10], onto=figure, colour="green")
    assert [panel.lines[-1].get_color() for panel in axes] == ["green"] * 3
