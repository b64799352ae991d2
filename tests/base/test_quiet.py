import threading
import warnings
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

from reproduce.base.quiet import quiet
from reproduce.control import integrate, lqr, parametric_lyapunov
from reproduce.orbit import hcw_matrices


def test_only_the_quiet_thread_is_silenced():
    inside, warned = threading.Event(), threading.Event()

    def silenced():
        with quiet():
            inside.set()
            warnings.warn("unheard", stacklevel=1)
            warned.wait(30)

    with warnings.catch_warnings(action="error"), ThreadPoolExecutor(1) as pool:
        other = pool.submit(silenced)
        inside.wait(30)
        with pytest.raises(UserWarning):
            warnings.warn("heard", stacklevel=1)
        warned.set()
        other.result()


@pytest.mark.parametrize(
    "solve",
    [
        lambda A, B: lqr(A, B, np.eye(6), np.eye(3)).K,
        lambda A, B: parametric_lyapunov(A, B, 0.01),
        lambda A, B: integrate(lambda t, x: A @ x, np.ones(6), [0, 9]).states,
    ],
    ids=["lqr", "parametric_lyapunov", "integrate"],
)
def test_solvers_on_four_threads_agree_and_leave_the_filters_as_they_were(solve):
    model = hcw_matrices(1.0)
    alone, before = solve(*model), list(warnings.filters)
    with ThreadPoolExecutor(4) as pool:
        results = list(pool.map(lambda _: solve(*model), range(60)))
    assert warnings.filters == before
    assert all(np.array_equal(result, alone) for result in results)
