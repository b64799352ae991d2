import numpy as np
from numpy.testing import assert_allclose

from reproduce.orbit import EARTH, elements_to_state, propagate
from reproduce.orbit.step import runge_kutta_step

START = elements_to_state([6.878e6, 0.001, 1.7, 1.0, 2.0, 3.0])


def test_an_orbit_of_one_second_steps_agrees_with_the_propagator():
    states, forces = START[None], (EARTH.mu, EARTH.radius, EARTH.j2, 0.02)
    for _ in range(5700):
        states = runge_kutta_step(states, np.zeros((1, 3)), 1.0, forces)
    assert_allclose(states, propagate(START, [5700], ballistic=0.02), rtol=0, atol=1e-4)


def test_without_gravity_thrust_gives_a_parabola():
    thrust = np.array([1.0, -2.0, 3.0])
    after = runge_kutta_step(START[None], thrust[None], 4.0, (0.0, 1.0, 0.0, 0.0))[0]
    assert_allclose(after - START, [*(4 * START[3:] + 8 * thrust), *(4 * thrust)])
