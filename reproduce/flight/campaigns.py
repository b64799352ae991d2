"""Many seeded runs of one law, in batches, on any executor."""

import copy
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Executor
from typing import Any, TypeVar

from reproduce.base.arguments import whole_number
from reproduce.base.waiting import as_they_end
from reproduce.flight.flying import Flight, fly_together
from reproduce.flight.law import Law, name_of
from reproduce.flight.scenario import Scenario

BATCH = 500  # runs; enough to hide Python's cost of calling the law

Result = TypeVar("Result")


def each_result(
    task: Callable[..., Result], calls: Sequence[tuple[Any, ...]], executor: Executor | None
) -> Iterator[tuple[int, Result]]:
    """The index and result of each call, as it ends. A failure cancels those still waiting."""
    if executor is None:
        yield from enumerate(task(*arguments) for arguments in calls)
        return
    futures = {executor.submit(task, *arguments): k for k, arguments in enumerate(calls)}
    try:
        for future in as_they_end(futures):
            yield futures[future], future.result()
    finally:
        for future in futures:
            future.cancel()


def _fly_batch(scenario: Scenario, law: Law, numbers: range, seed: int, name: str) -> Flight:
    # Batches may run in threads side by side, and a law's memory must not be shared.
    return fly_together(scenario, [(name, copy.deepcopy(law))], numbers, seed)


def campaign(
    scenario: Scenario,
    law: Law,
    runs: int,
    seed: int = 0,
    *,
    executor: Executor | None = None,
    batch: int = BATCH,
    progress: Callable[[int], object] | None = None,
    name: str = "",
) -> Flight:
    """What `fly` gives, computed in batches.

    A run's random errors depend only on the seed and its own number, so the results are the same
    however the runs are split and wherever they are flown.

    Parameters
    ----------
    scenario, law, runs, seed : as for `fly`. Each batch gets its own deep copy of the law.
    executor : any `concurrent.futures.Executor`; for Dask, `client.get_executor(pure=False)`.
        Other processes need a law that can be pickled.
    batch : runs in one task.
    progress : called with the number of runs in each batch that ends.
    name : what to call the law in an error message.

    Examples
    --------
    >>> from concurrent.futures import ThreadPoolExecutor
    >>> from reproduce.flight import example_file, load_scenario
    >>> scenario = load_scenario(example_file("rendezvous"))
    >>> def brake(t, state, reference):
    ...     return -0.1 * state[:, 3:]
    >>> with ThreadPoolExecutor(2) as pool:
    ...     campaign(scenario, brake, runs=6, executor=pool, batch=2).delta_v.shape
    (6,)
    """
    numbers = range(scenario.require_affordable(runs))
    seed, batch = whole_number("seed", seed), whole_number("batch", batch, least=1)
    name = name or name_of(law)
    calls = [(scenario, law, numbers[k : k + batch], seed, name) for k in numbers[::batch]]
    flights = {}
    for index, flight in each_result(_fly_batch, calls, executor):
        flights[index] = flight
        if progress:
            progress(len(flight.delta_v))
    return Flight.joined([flights[index] for index in range(len(calls))])
