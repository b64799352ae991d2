"""The numbers of the paper's example (section 3.3), in SI units."""

from reproduce.base.arguments import whole_number
from reproduce.papers.grotli.disturbances import Disturbance, random_impacts
from reproduce.papers.grotli.formation import Craft, Formation
from reproduce.papers.grotli.gains import Gains

__all__ = [
    "AMPLITUDES",
    "APOGEE",
    "DURATION",
    "FREQUENCIES",
    "GAINS",
    "IMPACT_DURATION",
    "IMPACT_FORCE",
    "MASS",
    "PERIGEE",
    "WINDOW",
    "A",
    "E",
    "formation",
]

PERIGEE, APOGEE = 1e7, 3e7
A, E = (APOGEE + PERIGEE) / 2, (APOGEE - PERIGEE) / (APOGEE + PERIGEE)

GAINS = Gains(Kp=1.2, Kd=1.0, lambda_c=0.3, kp=8.0, kd=10.0, lambda_o=0.5)
MASS = 25.0
WINDOW = 10.0

AMPLITUDES, FREQUENCIES = (0.1, 0.25, 0.3), (0.01, 0.03, 0.04)
IMPACT_FORCE, IMPACT_DURATION = 1.5, 0.1
DURATION = 200.0  #: our choice: the text gives none


def formation(
    seed: int = 0, gains: Gains = GAINS, mass: float = MASS, impact_force: float = IMPACT_FORCE
) -> Formation:
    """The paper's formation, with its own random impacts on each spacecraft for `DURATION`."""

    def disturbance(stream: int) -> Disturbance:
        impacts = random_impacts(DURATION, stream, impact_force, IMPACT_DURATION, WINDOW)
        return Disturbance(AMPLITUDES, FREQUENCIES, impacts)

    first, second = (disturbance(2 * whole_number("seed", seed) + k) for k in range(2))
    leader = Craft(gains, mass, (2, -2, 3, 0.4, -0.8, -0.2), (0, 0, 0, 0, 0, 0), first)
    follower = Craft(gains, mass, (13, -1, 2, 0.5, 0.2, 0.6), (15, 0, 0, 0, 0, 0), second)
    return Formation(leader, follower, A, E)
