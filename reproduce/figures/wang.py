"""Drawing shared by the notebooks on Wang and Duan."""

import numpy as np

from reproduce.base.arguments import Array
from reproduce.control.parametric import parametric_lyapunov
from reproduce.orbit.hcw import OUT_OF_PLANE, hcw_matrices
from reproduce.papers.wang.law import Law

__all__ = ["normal_shadow"]


def normal_shadow(law: Law, gamma: float) -> Array:
    """The outline of the ellipsoid 6γxᵀP(γ)x ≤ 1 on the plane of z and ż, as two rows."""
    A, B = hcw_matrices(law.n)
    P = parametric_lyapunov(A, B * np.array(law.limits), gamma)
    # The normal block is not coupled to the others, so its shadow is also its section.
    root = np.linalg.cholesky(6 * gamma * P[np.ix_(OUT_OF_PLANE, OUT_OF_PLANE)])
    angles = np.linspace(0, 2 * np.pi, 121)
    return np.asarray(np.linalg.solve(root.T, [np.cos(angles), np.sin(angles)]), dtype=float)
