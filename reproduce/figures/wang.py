"""Drawing and wording shared by the notebooks on Wang and Duan."""

import numpy as np

from reproduce.base.arguments import Array
from reproduce.base.text import significant
from reproduce.control.parametric import parametric_lyapunov
from reproduce.orbit.hcw import OUT_OF_PLANE, hcw_matrices
from reproduce.papers.wang.law import Law

__all__ = ["length_text", "normal_shadow"]


def length_text(metres: float) -> str:
    """A length to three digits, in the unit that suits it.

    Examples
    --------
    >>> length_text(32.49), length_text(1819001.0)
    ('32.5 m', '1820 km')
    """
    return f"{significant(metres)} m" if metres < 1e3 else f"{significant(metres / 1e3)} km"


def normal_shadow(law: Law, gamma: float) -> Array:
    """The outline of the ellipsoid 6γxᵀP(γ)x ≤ 1 on the plane of z and ż, as two rows."""
    A, B = hcw_matrices(law.n)
    P = parametric_lyapunov(A, B * np.array(law.limits), gamma)
    # The normal block is not coupled to the others, so its shadow is also its section.
    root = np.linalg.cholesky(6 * gamma * P[np.ix_(OUT_OF_PLANE, OUT_OF_PLANE)])
    angles = np.linspace(0, 2 * np.pi, 121)
    return np.asarray(np.linalg.solve(root.T, [np.cos(angles), np.sin(angles)]), dtype=float)
