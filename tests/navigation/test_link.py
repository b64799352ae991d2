import numpy as np
import pytest
from numpy.testing import assert_allclose

from reproduce.navigation import Receivers, Scheme, navigate
from reproduce.orbit import propagate


@pytest.mark.parametrize("clock_error", [0.0, 0.01])
def test_only_the_unknown_part_of_the_delay_shifts_the_estimate(clock_error):
    times = np.arange(0, 50, 5)
    chief, deputy = (propagate([7e6, y, 0, 0, 0, 7546], times) for y in (0, 500))
    scheme = Scheme(False, receivers=Receivers().averaged(1e8), delay=0.5, clock_error=clock_error)
    error = navigate(chief, deputy, 5, scheme).error[-1, 0, :3]
    assert_allclose(error, [0, 7546 * clock_error, 0], atol=0.02)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"delay": -1}, "delay"),
        ({"delay": 11}, "delay"),
        ({"clock_error": np.nan}, "clock_error"),
        ({"carrier": True, "delay": 0.1}, "carrier"),
    ],
)
def test_a_link_that_is_not_modelled_is_refused(options, words):
    with pytest.raises(ValueError, match=words):
        Scheme(**{"carrier": False} | options)
