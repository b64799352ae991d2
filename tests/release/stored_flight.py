"""One law and one seed, flown on a stored scenario. Any release can run this."""

from reproduce.flight import fly, load_scenario

MEASURES = ("final_state", "delta_v", "settling_time", "steady_error", "saturation_time")


def spring(t, state, reference):
    error = state - reference
    return -4e-4 * error[:, :3] - 4e-2 * error[:, 3:]


def stored_flight(path):
    flight = fly(load_scenario(path), spring, runs=2, seed=5)
    return {name: getattr(flight, name).tolist() for name in MEASURES}
