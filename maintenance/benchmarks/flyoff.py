"""The truth model beside SciPy and python-control, on the smallest scenario and one plain law."""

import multiprocessing
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor, wait
from dataclasses import replace
from typing import Any

import control
import numpy as np
import psutil

from maintenance.timing import Measurement, best_time
from reproduce.base.arguments import Array
from reproduce.flight import Errors, Scenario, campaign, crosscheck, fly

SCENARIO = Scenario(
    duration=5677.0,
    sample_time=1.0,
    chief=np.array([6878137.0, 0.001, np.radians(97.4), 0, 0, 0]),
    start=np.array([100.0, 500.0, 20.0, 0, 0, 0]),
    target=np.array([0.0, 100.0, 0.0]),
    max_acceleration=np.full(3, 0.01),
    tolerance=1.0,
    deadline=2800.0,
)
NOISY = replace(SCENARIO, errors=Errors(0.01, 1e-4, 1.0, 1e-3, 0.02))
GAIN = np.vstack([4e-6 * np.eye(3), 4e-3 * np.eye(3)])


def law(t: float, state: Array, reference: Array) -> Array:
    return (reference - state) @ GAIN


def _python_control() -> Array:
    """The same loop as a discrete-time system, whose update is one Runge-Kutta step."""
    h, limit, goal = SCENARIO.sample_time, SCENARIO.max_acceleration, SCENARIO.reference

    def update(t: float, craft: Array, thrust: Array, parameters: Any) -> Array:
        slopes = [crosscheck.rates(t, craft, SCENARIO, thrust)]
        for share in (0.5, 0.5, 1.0):
            slopes.append(crosscheck.rates(t, craft + share * h * slopes[-1], SCENARIO, thrust))
        return np.asarray(craft + h / 6 * np.dot([1, 2, 2, 1], slopes))

    plant = control.nlsys(
        update, lambda t, x, u, p: crosscheck.relative(x), inputs=3, outputs=6, states=12, dt=h
    )
    pilot = control.nlsys(
        None, lambda t, x, u, p: law(t, u, goal).clip(-limit, limit), inputs=6, outputs=3, dt=h
    )
    loop = control.feedback(plant, pilot, sign=1)
    response = control.input_output_response(loop, SCENARIO.times, 0, crosscheck.launch(SCENARIO))
    return np.asarray(response.outputs[:, -1])


def _peak_memory() -> float:
    """Sampled, in MB: the kernel's own high-water mark starts at that of the parent process."""
    process, peak = psutil.Process(), 0
    with ThreadPoolExecutor(1) as pool:
        flight = pool.submit(campaign, NOISY, law, 1000)
        while wait([flight], timeout=0.002).not_done:
            peak = max(peak, process.memory_info().rss)
    flight.result()
    return peak / 1e6


def measure() -> list[Measurement]:
    ours = fly(SCENARIO, law).final_state[0]
    gap = np.abs(crosscheck.fly_directly(SCENARIO, law, "RK45", 1e-9)[0] - ours)[:3].max()
    peer = best_time(lambda: crosscheck.fly_directly(SCENARIO, law, "RK45", 1e-9))
    one = best_time(lambda: fly(SCENARIO, law), 9)
    hundred = best_time(lambda: campaign(NOISY, law, 100))
    thousand = best_time(lambda: campaign(NOISY, law, 1000))
    longer = best_time(lambda: fly(replace(SCENARIO, duration=10 * SCENARIO.duration), law))
    other_gap = np.abs(_python_control() - ours)[:3].max()
    other = best_time(_python_control, 1)
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        memory = pool.submit(_peak_memory).result()
    return [
        Measurement(
            "One flight, beside solve_ivp",
            peer / one,
            "times faster",
            at_least=25,
            detail=f"5,677 samples in {1e3 * one:.0f} ms; RK45 restarted at each sample, in one "
            f"step, takes {peer:.2f} s and ends {gap:.0e} m away",
        ),
        Measurement(
            "1,000 noisy runs, beside solve_ivp",
            1000 * peer / thousand,
            "times faster a run",
            at_least=1000,
            detail=f"{thousand:.2f} s in all, on one core; the peer draws no noise",
        ),
        Measurement("Memory of 1,000 runs", memory, "MB", at_most=500, detail="the whole process"),
        Measurement(
            "Ten times the runs", thousand / hundred, "times", at_most=12, detail="100 to 1,000"
        ),
        Measurement(
            "Ten times the duration", longer / one, "times", at_most=12, detail="1 to 10 orbits"
        ),
        Measurement(
            "One flight, beside python-control",
            other / one,
            "times faster",
            detail=f"input_output_response takes {other:.2f} s and ends {other_gap:.0e} m away",
        ),
    ]
