"""The chain of constants that leads from the gains to E(T, δ) (Corollaries 3 to 5)."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from reproduce.base.arguments import Array, non_negative, positive
from reproduce.control.iss import guaranteed_radius, tolerable_energy
from reproduce.papers.grotli.gains import Gains, admissible


@dataclass(frozen=True)
class Certificate:
    """A Lyapunov function V with α₁|x|² ≤ V ≤ α₂|x|² and V̇ ≤ −α₃|x|² + γ|d|².

    Attributes
    ----------
    weights : V is the sum of these times the squared lengths of the state's 3-vectors, which
        stand in the order of `error_model`.
    window : the length T of the moving window, s.
    """

    weights: Array
    alpha1: float
    alpha2: float
    alpha3: float
    gamma: float
    window: float

    @property
    def kappa(self) -> float:
        """The guaranteed decay rate of V, 1/s."""
        return self.alpha3 / self.alpha2

    @property
    def coefficient(self) -> float:
        """E/δ², where E bounds the integral of γ|d|² over any window."""
        return float(tolerable_energy(1.0, self.window, self.kappa, self.alpha1))

    def radius(self, force_energy: float) -> float:
        """The guaranteed δ when the integral of |d|² over any window is at most this, in N²s."""
        energy = self.gamma * non_negative("force_energy", force_energy)
        return float(guaranteed_radius(energy, self.window, self.kappa, self.alpha1))


def _tight(weights: ArrayLike, alpha3: float, gamma: float, window: float) -> Certificate:
    """A weighted sum of squares lies between its least and its greatest weight, times |x|²."""
    values = np.array(weights)
    least, greatest = float(values.min()), float(values.max())
    return Certificate(values, least, greatest, alpha3, gamma, positive("window", window))


def observer_certificate(gains: ArrayLike, mass: float, window: float) -> Certificate:
    """The certificate of one observer (eqs. 13 and 14, Corollary 3); see `certificate`."""
    g, mass = admissible("gains", gains), positive("mass", mass)
    decay = min(g.c1 / 2, g.c2 * g.lambda_o)
    return _tight([1 / 2, g.c2 / 2], decay, 1 / (2 * g.c1 * mass**2), window)


def _output_feedback(g: Gains, mass: float, window: float, factor: float) -> Certificate:
    """Controller plus observer (eqs. 23 and 37), with only the observer's share of γ.

    `factor` is the price, by Young's inequality, of each term that couples the two.
    """
    observer = observer_certificate(g, mass, window)
    coupling = factor * max(1, g.lambda_o**2) * g.Kd**2 / g.K1
    weight = 2 * coupling / observer.alpha3
    decay = min(g.K1 / 4, g.lambda_c * g.K2 / 2, coupling)
    weights = [1 / 2, g.K2 / 2, *(weight * observer.weights)]
    return _tight(weights, decay, weight * observer.gamma, window)


def leader_certificate(
    gains: ArrayLike, mass: float, window: float, printed: bool = False
) -> Certificate:
    """The certificate of the leader alone (eqs. 23 to 28, Corollary 4); see `certificate`."""
    g, mass = admissible("gains", gains), positive("mass", mass)
    both = _output_feedback(g, mass, window, factor=1 if printed else 2)
    return _tight(both.weights, both.alpha3, both.gamma + 1 / (2 * g.K1 * mass**2), window)


def certificate(
    leader_gains: ArrayLike,
    follower_gains: ArrayLike,
    leader_mass: float,
    follower_mass: float,
    window: float,
    printed: bool = False,
    doubled: bool = True,
) -> Certificate:
    """The certificate of the whole formation (eqs. 35 to 43, Corollary 5).

    Parameters
    ----------
    leader_gains, follower_gains : each (Kp, Kd, lambda_c, kp, kd, lambda_o).
    leader_mass, follower_mass : kg.
    window : length of the moving window, s.
    printed : follow the paper's formulas, whose α₁ is not a lower bound of V. The default makes
        three corrections: α₁ and α₂ are the least and greatest weight (eq. 38), the leader's
        coupling constant is doubled (eq. 26), and b_f divides by the follower's K₁ (eq. 35).
    doubled : if false, keep the printed coupling constant. Equation 42 has enough slack to hold
        without the doubling, and the guarantee is then tighter.

    Raises
    ------
    ValueError
        If a set of gains breaks a condition of Proposition 2 or Claim 1, which is named.

    Examples
    --------
    >>> gains = (1.2, 1, 0.3, 8, 10, 0.5)
    >>> round(certificate(gains, gains, 25, 25, window=10, printed=True).coefficient, 3)
    0.043
    >>> round(certificate(gains, gains, 25, 25, window=10).coefficient, 6)
    0.000555
    >>> round(certificate(gains, gains, 25, 25, window=10, doubled=False).coefficient, 5)
    0.00111
    """
    lead = admissible("leader_gains", leader_gains)
    follow = admissible("follower_gains", follower_gains)
    masses = positive("leader_mass", leader_mass), positive("follower_mass", follower_mass)
    leader = leader_certificate(lead, masses[0], window, printed or not doubled)
    follower = _output_feedback(follow, masses[1], window, factor=3)

    both = lead.Kd**2 + follow.Kd**2
    largest = max((lead.Kd * lead.lambda_o) ** 2, both, both * lead.lambda_c**2)
    b = 3 * largest / (lead.K1 if printed else follow.K1)
    weight = 2 * b / leader.alpha3
    gamma = 10 / (follow.K1 * min(masses) ** 2) + max(follower.gamma, weight * leader.gamma)
    weights = np.concatenate([weight * leader.weights, follower.weights])
    decay = min(follower.alpha3, b)
    if not printed:
        return _tight(weights, decay, gamma, window)
    alpha1 = leader.alpha1 + weight * follower.alpha1
    alpha2 = leader.alpha2 + weight * follower.alpha2
    return Certificate(weights, alpha1, alpha2, decay, gamma, leader.window)
