import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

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
        ({"breaks": [math.nan]}, "breaks"),
        ({"method": "Euler"}, "method"),
    ],
)
def test_bad_arguments_are_refused_by_name(change, name):
    with pytest.raises(ValueError, match=name):
        integrate(spring, **{"start": [1, 0], "times": [0, 1]} | change)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("closed", [False, True])
@pytest.mark.parametrize("times", [[0, 6000], [6000, 3000.05, 0]])
def test_a_short_burn_between_breaks_is_delivered_whole(method, closed, times):
    def rate(t, x):
        return [x[1], float(3000 <= t <= 3000.1 if closed else 3000 < t < 3000.1)]

    breaks = [3000.1, 3000, 3000 + 1e-13, -5, 6000, 1e9]
    end = integrate(rate, [0, 0], times, method=method, breaks=breaks).states[-1]
    after = np.array([0.1 * 2999.95, 0.1])
    expected = after if times[0] == 0 else [0.1 * 3000.05, -0.1]
    assert end == pytest.approx(expected, rel=1e-8)


def swing(t, x):
    return [x[1], -(0.0011**2) * x[0]]


@pytest.mark.parametrize("method", METHODS)
def test_both_crossings_just_below_a_peak_are_found(method):
    found = integrate(
        swing, [0, 0.11], [0, 3000], method=method, events=[lambda t, x: x[0] - 99.99]
    )
    assert found.event_times[0] == pytest.approx([1415.14, 1440.85], abs=0.01)


@given(depth=st.floats(1e-5, 50), end=st.floats(3000, 4e4), backwards=st.booleans())
def test_every_crossing_of_a_sine_is_found(depth, end, backwards):
    sign, rising = -1 if backwards else 1, math.asin(1 - depth / 100)
    angles = np.add.outer(2 * np.pi * np.arange(9), [rising, np.pi - rising]).ravel()
    expected = angles[angles < 0.0011 * end] / 0.0011
    events = [lambda t, x: sign * x[0] - 100 + depth]
    found = integrate(swing, [0, 0.11], [0, sign * end], events=events)
    assert sign * found.event_times[0] == pytest.approx(expected, abs=0.01)


@pytest.mark.parametrize(
    ("direction", "terminal", "expected"),
    [(1, True, [1415.14]), (-1, True, [1440.85]), (0, 2, [1415.14, 1440.85])],
)
def test_a_brief_crossing_can_end_the_flight(direction, terminal, expected):
    def high(t, x):
        return x[0] - 99.99

    high.direction, high.terminal = direction, terminal
    events = [high, lambda t, x: t - 1441]
    found = integrate(swing, [0, 0.11], [0, 1415, 1441, 9000], events=events)
    assert found.event_times[0] == pytest.approx(expected, abs=0.01)
    assert (found.stopped, found.times.tolist(), found.event_times[1].size) == (True, [0, 1415], 0)


def test_an_event_of_time_alone_is_found_while_the_state_rests():
    events = [lambda t, x: 100 * math.sin(0.0011 * t) - 99.99]
    found = integrate(lambda t, x: [0.0], [0.0], [0, 6e4], events=events)
    assert len(found.event_times[0]) == 22


@pytest.mark.parametrize("end", [3.1, 3.4, 3.6, 3.9])  # start + (end - start) rounds below these
def test_an_event_on_the_last_time_or_on_a_break_stops_the_flight(end):
    def due(t, state):
        return t - end

    due.terminal = True
    for times, breaks in [([0, end], []), ([0, 30], [end])]:
        found = integrate(
            lambda t, x: [x[1], -(0.0011**2) * x[0]], [0, 0.1], times, events=[due], breaks=breaks
        )
        assert found.stopped
        assert found.event_times[0].tolist() == pytest.approx([end], abs=1e-12)


def test_the_interpolant_ends_at_a_terminal_event():
    def half(t, state):
        return state[0] - 0.5

    half.terminal = True
    found = integrate(lambda t, x: -x, [1.0], [0, 5], events=[half], dense_output=True)
    assert found.interpolant.t_max == pytest.approx(np.log(2), rel=1e-8)
