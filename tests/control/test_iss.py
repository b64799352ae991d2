import math
from decimal import Decimal, localcontext

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from reproduce.control import guaranteed_radius, tolerable_energy, window_energy, worst_case
from reproduce.control.iss import bucket_level

decades = st.floats(-3, 3).map(lambda power: 10**power)


@pytest.mark.parametrize("product", 10.0 ** np.arange(-12, 5))
def test_the_tolerable_energy_is_equation_8_to_the_last_digits(product):
    with localcontext(prec=50):
        growth = Decimal(product).exp()
        expected = float(3 * 2**3 * (growth - 1) / (2 * (2 * growth - 1)))
    assert tolerable_energy(2, product, 1, c=3, p=3) == pytest.approx(expected, rel=1e-14, abs=0)


@given(decades, decades, decades, st.floats(0.5, 4), st.booleans())
def test_the_radius_inverts_the_energy(delta, window, kappa, p, sharp):
    energy = tolerable_energy(delta, window, kappa, 2, p, sharp)
    assert guaranteed_radius(energy, window, kappa, 2, p, sharp) == pytest.approx(delta)


@given(st.lists(st.floats(0, 100), min_size=30, max_size=30), st.floats(0.1, 9), decades)
def test_no_inflow_fills_the_bucket_past_the_sharp_bound(inflow, window, kappa):
    times = np.linspace(0, 10, 30)
    energy = window_energy(times, inflow, window, supply=abs).peak + 1e-9
    bound = guaranteed_radius(energy, window, kappa, p=1, sharp=True)
    assert bucket_level(times, inflow, kappa).max() <= bound


@given(st.integers(0, 1000), st.floats(0.01, 1))
def test_the_window_energy_is_the_sum_of_overlaps(seed, share):
    random = np.random.default_rng(seed)
    times, signal = np.cumsum(random.uniform(0.01, 1, 20)), random.normal(size=(20, 3))
    window = share * np.ptp(times)
    found = window_energy(times, signal, window)
    starts = np.linspace(times[0], times[-1] - window, 50)[:, None]
    overlaps = np.minimum(times[1:], starts + window) - np.maximum(times[:-1], starts)
    expected = overlaps.clip(0) @ (signal[:-1] ** 2).sum(axis=1)
    assert_allclose(np.interp(starts[:, 0], found.starts, found.energy), expected, atol=1e-10)


@pytest.mark.parametrize("product", [0.01, 1, 50])
def test_the_worst_case_of_one_state_is_a_hyperbolic_cotangent(product):
    bracket = worst_case([[-2.0]], [[1.0]], product / 2)
    expected = math.sqrt(1 / math.tanh(product / 2) / 4)
    assert_allclose([bracket.lower, bracket.upper], expected, rtol=1e-6)


def test_an_oscillator_is_hurt_most_by_an_input_that_reverses_each_half_period():
    bracket = worst_case([[-0.1, 1], [-1, -0.1]], [[0], [1]], math.pi)
    times = np.linspace(0, 3 * math.pi, 3001)
    assert bracket.sign == -1
    assert_allclose(window_energy(times, bracket.input(times), math.pi).energy, 1, atol=5e-3)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: tolerable_energy(-1, 1, 1), "delta"),
        (lambda: tolerable_energy(1, 0, 1), "window"),
        (lambda: tolerable_energy(1, 1, math.nan), "kappa"),
        (lambda: tolerable_energy(1e200, 1, 1), "floating point"),
        (lambda: window_energy([0, 1], [1, 1], 2), "window"),
        (lambda: window_energy([1, 0], [1, 1], 1), "times"),
        (lambda: window_energy([0, 1], [1, 1, 1], 1), "signal"),
        (lambda: worst_case([[0.1]], [[1]], 1), "stable"),
    ],
)
def test_bad_arguments_are_named(call, words):
    with pytest.raises(ValueError, match=words):
        call()
