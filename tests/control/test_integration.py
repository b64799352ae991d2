import math

import numpy as np
import pytest

from reproduce.control.integration import integrate

METHODS = ["DOP853", "LSODA"]


def spring(t, x):
    return [x[1], -x[0]]


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("end", [7.0, -7.0])
def test_a_spring_follows_the_cosine(method, end):
    times = np.linspace(0, end, 9)
    found = integrate(spring, [1, 0], times, method=method, dense_output=True)
    assert found.states[:, 0] == pytest.approx(np.cos(times), abs=1e-8)
    assert found.interpolant(end / 3)[0] == pytest.approx(math.cos(end / 3), abs=1e-8)
    assert not found.stopped


def test_a_terminal_event_stops_a_spring_after_a_quarter_period():
    def centre(t, x):
        return x[0]

    centre.terminal = True
    found = integrate(spring, [1, 0], [0, 1, 2], events=[centre])
    assert found.stopped
    assert found.times.tolist() == [0, 1]
    assert found.event_times[0] == pytest.approx([math.pi / 2])
    assert found.event_states[0][0] == pytest.approx([0, -1], abs=1e-9)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    "rate",
    [
        lambda t, x: -np.sign(x),
        lambda t, x: x**2,
        lambda t, x: x * math.nan,
        lambda t, x: x * (math.nan if t > 1 else 1),
    ],
    ids=["relay", "escape", "nan", "late nan"],
)
def test_what_cannot_be_integrated_raises_and_does_not_hang(rate, method):
    with pytest.raises(RuntimeError, match="the integration"):
        integrate(rate, [1.0], [0, 3], method=method, budget=5000)


@pytest.mark.parametrize(
    ("change", "name"),
    [
        ({"times": [0]}, "times"),
        ({"times": [0, 2, 1]}, "times"),
        ({"start": [math.inf, 0]}, "start"),
        ({"budget": 0}, "budget"),
        ({"rtol": 0}, "rtol"),
    ],
)
def test_bad_arguments_are_refused_by_name(change, name):
    with pytest.raises(ValueError, match=name):
        integrate(spring, **{"start": [1, 0], "times": [0, 1]} | change)
