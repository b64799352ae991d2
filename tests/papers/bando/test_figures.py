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


@pytest.mark.parametrize(
    ("orbits", "scale"), [([1, 10], "log"), ([0, 10], "linear"), ([0, 0], "linear")]
)
def test_a_sweep_shows_every_settling_time(orbits, scale):
    _, axes = sweep_figure("r", [1, 2], [3, 2], orbits)
    assert axes[1].get_yscale() == axes[2].get_xscale() == scale
    low, high = axes[1].get_ylim()
    assert low < min(orbits) <= max(orbits) < high


def test_a_level_sweep_does_not_magnify_its_rounding():
    _, axes = sweep_figure("r", [1, 2], [3, 3 + 1e-7], [5, 5])
    assert axes[0].get_ylim() == pytest.approx((2.7, 3.3))


def test_the_chosen_weight_is_marked_even_beyond_the_sweep():
    _, axes = sweep_figure("r", [1, 2], [3, 2], [1, 10], chosen=(4, 1.5, 100))
    marks = [panel.lines[-1].get_xydata().tolist() for panel in axes]
    assert marks == [[[4, 1.5]], [[4, 100]], [[100, 1.5]]]
    assert axes[0].get_xlim()[1] > 4
