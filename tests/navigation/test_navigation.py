import math

import numpy as np
import pytest
from numpy.testing import assert_allclose

from reproduce.navigation import Receivers, Scheme, gps_positions, in_view, navigate
from reproduce.navigation.constellation import WAVELENGTH
from reproduce.navigation.signals import Signals
from reproduce.orbit import elements_to_state, inertial_to_relative, propagate

STEP = 5.0
TIMES = np.arange(0, 2500, STEP)
CHIEF = propagate(elements_to_state([7e6, 0.001, 1.7, 1, 2, 3]), TIMES)
DEPUTY = propagate(elements_to_state([7e6, 0.0012, 1.7001, 1, 2, 3]), TIMES)


def test_the_constellation_repeats_in_half_a_sidereal_day_and_reaches_55_degrees():
    positions = gps_positions(np.linspace(0, 86164.1 / 2, 721))
    assert np.linalg.norm(positions[-1] - positions[0], axis=1).max() < 30e3
    latitude = np.degrees(np.arcsin(positions[..., 2] / np.linalg.norm(positions, axis=-1)))
    assert_allclose(latitude.max(axis=0), 55, atol=0.01)


def test_the_share_in_view_is_the_area_of_the_visible_cap():
    mask, directions = math.radians(10), np.random.default_rng(0).normal(size=(20_000, 3))
    places = 7e6 * directions / np.linalg.norm(directions, axis=1, keepdims=True)
    cap = math.acos(7e6 / 26_559_700 * math.cos(mask)) - mask
    share = in_view(places, gps_positions([0])[0], mask).mean()
    assert share == pytest.approx((1 - math.cos(cap)) / 2, rel=0.01)


def test_phase_minus_code_is_a_whole_number_of_cycles_that_lasts_through_a_pass():
    signals = Signals(CHIEF, STEP, Receivers(code=1e-6, phase=1e-6), runs=1, seed=0)
    before = {}
    for epoch, deputy in enumerate(DEPUTY):
        ranges = signals.ranges(epoch, deputy[None])
        cycles = (ranges.phase - ranges.code)[0] / WAVELENGTH
        assert_allclose(cycles, cycles.round(), rtol=0, atol=1e-3)
        now = dict(zip(ranges.tracked, cycles.round(), strict=True))
        assert all(before.get(satellite, value) == value for satellite, value in now.items())
        assert 0 not in now.values()
        before = now


@pytest.mark.parametrize("carrier", [True, False])
def test_the_errors_of_many_runs_are_those_that_the_filter_claims(carrier):
    scheme = Scheme(carrier, process_noise=1e-9)
    found = navigate(CHIEF, DEPUTY, STEP, scheme, runs=200)
    assert np.nanmean(found.innovations[20:]) == pytest.approx(1, abs=0.01)
    assert_allclose(np.sqrt(np.mean((found.error / found.sigma)[-1] ** 2, axis=0)), 1, atol=0.2)
    true = inertial_to_relative(CHIEF, DEPUTY)[:, :3]
    assert_allclose((found.estimate - found.error)[:, 0, :3], true, atol=1e-6)


def test_the_filter_coasts_through_a_sky_without_satellites():
    narrow = Scheme(receivers=Receivers(mask=math.radians(55)))
    found = navigate(CHIEF, DEPUTY, STEP, narrow)
    assert np.isnan(found.innovations).any()
    assert (abs(found.error) < 5 * found.sigma).all()


def test_a_seed_fixes_the_noise():
    first, again, other = (navigate(CHIEF[:9], DEPUTY[:9], STEP, seed=s).error for s in (1, 1, 2))
    assert (first == again).all()
    assert (first != other).all()


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: navigate(CHIEF, DEPUTY[:5], STEP), "deputy"),
        (lambda: navigate(CHIEF, DEPUTY, 1.0), "step"),
        (lambda: navigate(CHIEF[::4], DEPUTY[::4], 4 * STEP), "step"),
        (lambda: navigate(CHIEF, DEPUTY, STEP, runs=0), "runs"),
        (lambda: navigate(CHIEF / 1000, DEPUTY / 1000, STEP), "kilometres"),
        (lambda: Receivers(independent=1.5), "independent"),
        (lambda: Receivers(mask=10), "mask"),
        (lambda: Scheme(process_noise=math.nan), "process_noise"),
    ],
)
def test_bad_arguments_are_named(call, words):
    with pytest.raises(ValueError, match=words):
        call()


def test_runs_that_share_a_deputy_have_noise_of_their_own():
    ranges = Signals(CHIEF, STEP, Receivers(), runs=4000, seed=0).ranges(0, DEPUTY[:1])
    between_satellites = ranges.code[:, 0] - ranges.code[:, 1]  # four ranges, and no clock
    assert between_satellites.std() == pytest.approx(2 * Receivers().code, rel=0.05)
