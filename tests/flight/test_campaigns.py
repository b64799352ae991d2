import multiprocessing
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import numpy as np
import pytest

from reproduce.flight import LawError, campaign, fly
from tests.flight.missions import ERRORS, mission, spring

SCENARIO = mission(errors=ERRORS)


class Smoothed:
    """A law with a memory."""

    def __call__(self, t, state, reference):
        self.seen = state if t == 0 else (self.seen + state) / 2
        return spring(t, self.seen, reference)


def same(first, second):
    columns = "final_state", "delta_v", "settling_time", "steady_error", "saturation_time"
    return all(np.array_equal(getattr(first, key), getattr(second, key)) for key in columns)


@pytest.mark.parametrize("batch", [1, 3, 50])
def test_the_split_does_not_change_a_bit(batch):
    done = []
    with ThreadPoolExecutor(3) as pool:
        split = campaign(
            SCENARIO, Smoothed(), 7, 4, executor=pool, batch=batch, progress=done.append
        )
    assert same(split, fly(SCENARIO, Smoothed(), 7, 4))
    assert sum(done) == 7 and max(done) <= batch


def test_other_processes_give_the_same():
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        split = campaign(SCENARIO, spring, 5, executor=pool, batch=2)
    assert same(split, fly(SCENARIO, spring, 5))


def test_a_fault_in_a_worker_reaches_the_caller():
    with ThreadPoolExecutor(2) as pool, pytest.raises(LawError, match="t = 0 s the law 'mine'"):
        campaign(SCENARIO, lambda *_: 0, 9, executor=pool, batch=2, name="mine")
