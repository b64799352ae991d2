import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from reproduce.flight import Errors, LawError, Pulse, fly
from reproduce.flight.crosscheck import fly_directly
from reproduce.orbit import elements_to_state, inertial_to_relative, propagate, relative_to_inertial
from tests.flight.missions import ERRORS, coast, mission, spring

LOW, OVAL = [6728137.0, 0.001, 0.9, 0.3, 0.5, 0.7], [36.93e6, 0.811, 1.0, 0.0, 3.3, 3.0]
GEO = [42164170.0, 0, 0, 0, 0, 0]


def wave(t, state, reference):
    return np.tile(2e-5 * np.cos(t / 700 + np.arange(3)), (len(state), 1))


@pytest.mark.parametrize("samples", [1, 2.5, 40, 900])
@pytest.mark.parametrize("chief", [LOW, OVAL, GEO])
def test_an_orbit_agrees_with_dop853_to_a_centimetre_at_any_sample_time(chief, samples):
    period = mission(chief=chief).period
    scenario = mission(
        chief=chief,
        duration=period,
        sample_time=period / samples,
        start=[-5e3, 50e3, 1e4, 0.1, 0.5, 0],
        chief_ballistic=0.01,
        deputy_ballistic=0.02,
    )
    flight, (state, fuel) = fly(scenario, wave), fly_directly(scenario, wave, rtol=1e-13)
    assert np.linalg.norm(flight.final_state[0, :3] - state[:3]) < 0.01
    assert flight.delta_v[0] == pytest.approx(fuel, rel=1e-12)


@pytest.mark.parametrize("target", [[0, 100, 0], [50, 0, 30, 0, -0.11, 0]])
def test_a_saturating_loop_agrees_with_dop853(target):
    scenario = mission(target=target, max_acceleration=[0.002, 0.004, 1e-4])
    flight, (state, fuel) = fly(scenario, spring), fly_directly(scenario, spring)
    assert flight.saturation_time[0] > 0
    assert flight.final_state[0] == pytest.approx(state, abs=1e-5)
    assert flight.delta_v[0] == pytest.approx(fuel, rel=1e-7)


def test_a_coasting_reference_is_a_free_orbit_with_the_chiefs_drag():
    scenario = mission(target=[50, 0, 30, 0, -0.11, 0], chief_ballistic=0.02, deputy_ballistic=0.1)
    chief = elements_to_state(scenario.chief)
    craft = chief, relative_to_inertial(chief, scenario.target)
    expected = inertial_to_relative(*(propagate(s, [3000], ballistic=0.02)[0] for s in craft))
    reference = fly(scenario, coast, history=True).history.reference[-1]
    assert reference == pytest.approx(expected, abs=1e-5)


@given(delay=st.floats(0, 1500), width=st.floats(0.01, 200), sample=st.floats(5, 3000))
@example(delay=5e-324, width=1.0, sample=5.0)
def test_a_pulse_is_delivered_whole_wherever_it_falls(delay, width, sample):
    def once(t, state, reference):
        return Pulse([[0, 0.004, 0.003]], width, delay) if t == 0 else np.zeros((1, 3))

    flight, whole = (fly(mission(sample_time=h), once) for h in (sample, 3000.0))
    assert flight.delta_v[0] == pytest.approx(0.005 * width, rel=1e-9)
    assert flight.final_state == pytest.approx(whole.final_state, abs=1e-4)


def test_each_axis_is_clipped_by_itself():
    scenario = mission(duration=100.0, max_acceleration=[0.003, 0.004, 0.02])
    flight = fly(scenario, lambda t, state, reference: np.array([[1.0, -1.0, 0.012]]))
    assert flight.delta_v[0] == pytest.approx(100 * 0.013)
    assert flight.saturation_time[0] == pytest.approx(100)


def test_the_scores_of_a_straight_approach():
    """For a minute at geostationary height, motion is a straight line."""
    approach = {"start": [0, 0, 30, 0, 0, -0.5], "target": [0, 0, 0], "tolerance": 4.2}
    scenario = mission(chief=GEO, duration=60.0, sample_time=0.01, deadline=54.0, **approach)
    flight = fly(scenario, coast)
    assert flight.settling_time[0] == pytest.approx(51.6, abs=1e-3)
    assert flight.steady_error[0] == pytest.approx(3 / np.sqrt(3), rel=2e-3)


def test_leaving_the_tolerance_again_is_not_settling():
    passing = {"start": [0, 0, 10, 0, 0, -0.5], "target": [0, 0, 0]}
    flight = fly(mission(chief=GEO, duration=60.0, sample_time=1.0, **passing), coast)
    assert flight.settling_time[0] == np.inf


def test_the_errors_have_the_sizes_asked_for():
    seen = []

    def push(t, state, reference):
        seen.append(state)
        return np.tile([0.0, 0.0, 0.001], (len(state), 1))

    flight = fly(mission(duration=20.0, errors=ERRORS), push, runs=4000, history=True)
    true = flight.history.state
    assert true[0].std(axis=0) == pytest.approx(np.repeat([5, 0.01], 3), rel=0.05)
    noise = np.array(seen) - true[:2]
    assert noise[1].std(axis=0) == pytest.approx(np.repeat([0.1, 1e-3], 3), rel=0.05)
    assert abs(np.corrcoef(noise[0, :, 0], noise[1, :, 0])[0, 1]) < 0.06
    assert flight.delta_v.std() / 0.02 == pytest.approx(0.02, rel=0.05)


def test_a_run_depends_on_the_seed_and_not_on_its_company():
    scenario = mission(errors=ERRORS)
    few, many, other = (fly(scenario, spring, *case) for case in ((2, 5), (1500, 5), (2, 6)))
    assert np.array_equal(few.final_state, many.final_state[:2])
    assert not np.isin(other.delta_v, many.delta_v).any()


def test_a_law_cannot_alter_the_truth_through_its_arguments():
    def vandal(t, state, reference):
        thrust = spring(t, state, reference)
        state[:] = reference[:] = 0
        return thrust

    assert np.array_equal(fly(mission(), vandal).final_state, fly(mission(), spring).final_state)


@pytest.mark.parametrize("ballistic", [0.0, 0.02])
def test_a_crash_is_a_result(ballistic):
    scenario = mission(max_acceleration=1.0, deputy_ballistic=ballistic)
    flight = fly(scenario, lambda t, state, reference: np.array([[0, -1.0, 0]]))
    assert flight.diverged[0] and np.isfinite(flight.final_state).all()
    assert flight.delta_v[0] < 3000


def test_a_chief_that_reenters_is_refused():
    scenario = mission(chief=[6508137.0, 0, 1, 0, 0, 0], chief_ballistic=0.05, duration=3e4)
    with pytest.raises(ValueError, match="falls out of orbit"):
        fly(scenario, coast)


@pytest.mark.parametrize(
    ("answer", "cause"),
    [
        (lambda: 1 / 0, "ZeroDivisionError"),
        (lambda: np.full((2, 3), np.nan), "NaN"),
        (lambda: np.zeros(3), r"shape \(3,\)"),
        (lambda: None, "returned None"),
        (lambda: [[1, 2, 3], [1]], "not an array"),
        (lambda: np.zeros((2, 3), complex), "real numbers"),
        (lambda: Pulse(np.zeros((2, 2)), 1.0), "shape"),
        (lambda: Pulse(np.zeros((2, 3)), -1.0), "width"),
    ],
)
def test_a_faulty_law_is_named_with_the_time(answer, cause):
    def mine(t, state, reference):
        return answer() if t >= 120 else coast(t, state, reference)

    with pytest.raises(LawError, match=f"t = 120 s the law 'mine'.*{cause}"):
        fly(mission(), mine, runs=2)


@pytest.mark.parametrize(
    ("call", "name"),
    [
        (lambda: fly("a.toml", coast), "scenario"),
        (lambda: fly(mission(), "wang"), "law"),
        (lambda: fly(mission(), coast, runs=0), "runs"),
        (lambda: fly(mission(), coast, seed=-1), "seed"),
        (lambda: fly(mission(sample_time=0.01), coast, runs=10_000), "limit"),
        (lambda: fly(mission(), coast, runs=10_000, history=True), "history"),
        (lambda: mission(chief=[6878, 0, 0, 0, 0, 0]), "kilometres"),
        (lambda: mission(target=[1, 2]), "target"),
        (lambda: Errors(thrust=2), "thrust"),
    ],
)
def test_bad_arguments_are_refused_by_name(call, name):
    with pytest.raises(ValueError, match=name):
        call()
