import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st
from scipy.linalg import eigh

from reproduce.control import LMIError
from reproduce.orbit import kepler_states, mean_motion
from reproduce.papers.lim import design, frame_matrix
from reproduce.papers.lim.example import TABLE
from tests.properties import examples


@pytest.mark.parametrize("row", TABLE[3:7], ids=str)
def test_the_design_gives_the_printed_table(row):
    found = design(7178e3, 0.1, *row[:2])
    assert [found.P.trace(), found.kappa, found.eta] == pytest.approx(row[2:], rel=5e-4)


@given(e=st.floats(0, 0.74), power=st.floats(-4, 1.5), gamma_squared=st.floats(0.6, 100))
@example(e=6.103515625e-05, power=-4.0, gamma_squared=1)  # Q is nearly singular
@example(e=1e-9, power=-3.875, gamma_squared=1)
@examples(15)
def test_the_inequality_holds_all_round_any_orbit(e, power, gamma_squared):
    a, zeta = 7e6 / (1 - e), 10**power
    P = design(a, e, gamma_squared, zeta).P
    rest = zeta * P - (2 - 1 / gamma_squared) * P[:, 3:] @ P[3:]
    times = np.linspace(0, 2 * np.pi / mean_motion(a), 101)
    for state in kepler_states([a, e, 0, 0, 0, 0], times):
        r, v = state[:3], state[3:]
        rate = np.cross(r, v)[2] / (r @ r)
        A = frame_matrix(rate, -2 * rate * (r @ v) / (r @ r))
        assert eigh(A.T @ P + P @ A + rest, zeta * P, eigvals_only=True)[-1] <= 1e-9


def test_the_singular_optimum_of_a_slow_loop_is_refused():
    with pytest.raises(LMIError, match=r"singular|inaccurate"):
        design(7178e3, 0.1, 10, 0.001, objective="largest_inverse")


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ((7178, 0.1, 10, 1), "Earth"),
        ((7178e3, 1.0, 10, 1), "eccentricity"),
        ((7178e3, 0.1, 0.5, 1), "gamma_squared"),
        ((7178e3, 0.1, 10, 0), "zeta"),
    ],
)
def test_a_bad_argument_is_named(arguments, cause):
    with pytest.raises(ValueError, match=cause):
        design(*arguments)
