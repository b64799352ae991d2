"""The worked example of a newcomer's law. Its page invites changes, so claims test this copy."""

from reproduce.base.arguments import Array
from reproduce.contest.tuning import Contender
from reproduce.flight.law import Law
from reproduce.flight.scenario import Scenario

__all__ = ["glide_contender"]


def glide_contender(arrival: float) -> Contender:
    """A law that coasts towards the reference, to arrive after this share of the deadline."""

    def design(scenario: Scenario, rate: float) -> Law:
        def law(t: float, state: Array, reference: Array) -> Array:
            error = state - reference
            time_left = max(arrival * scenario.deadline - t, 2 / rate)
            wanted = -error[:, :3] / time_left
            return 2 * rate * (wanted - error[:, 3:])

        return law

    return Contender("Glide", {"glide": design})
