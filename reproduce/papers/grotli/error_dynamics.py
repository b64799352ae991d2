"""The closed loop in error coordinates, where it is linear because the laws cancel gravity."""

import numpy as np
from numpy.typing import ArrayLike

from reproduce.base.arguments import Array, finite, positive
from reproduce.papers.grotli.gains import Gains, as_gains

_TURN = np.array([[0.0, -1.0, 0.0], [1.0, 0.0, 0.0], [0.0, 0.0, 0.0]])


def _one_craft(g: Gains) -> Array:
    """One axis of eqs. 17 and 12, coupled by eq. 25."""
    return np.array(
        [
            [-g.K1, -g.K2, g.Kd, -g.Kd * g.lambda_o],
            [1, -g.lambda_c, 0, 0],
            [0, 0, -g.c1, -g.c2],
            [0, 0, 1, -g.lambda_o],
        ]
    )


def error_model(
    leader_gains: ArrayLike,
    follower_gains: ArrayLike,
    leader_mass: float,
    follower_mass: float,
    rate: float = 0.0,
    any_gains: bool = False,
) -> tuple[Array, Array]:
    """A and B of ẋ = Ax + Bd, 24×24 and 24×6 (eqs. 12, 17, 25 and the corrected 39).

    The state is eight 3-vectors: s_c, e, s_o and p̃ of the leader, then of the follower. The input
    is the disturbing force on the leader and then on the follower, in N. The orbit enters only
    through `rate`, the rate of its true anomaly in rad/s. The rest is as for `certificate`.
    The model is exact for gains that break the paper's conditions too; `any_gains` allows them.
    """
    lead = as_gains("leader_gains", leader_gains, any_gains)
    follow = as_gains("follower_gains", follower_gains, any_gains)
    A = np.zeros((8, 8))
    A[:4, :4], A[4:, 4:] = _one_craft(lead), _one_craft(follow)
    A[4, :2] = (lead.Kd - follow.Kd) * np.array([1, -lead.lambda_c])
    A[4, 2:4] = -lead.Kd * np.array([1, -lead.lambda_o])
    B = np.zeros((8, 2))
    B[[0, 2, 4], 0] = np.array([1, 1, -1]) / positive("leader_mass", leader_mass)
    B[[4, 6], 1] = 1 / positive("follower_mass", follower_mass)
    coriolis = np.kron(np.diag([1.0, 0.0] * 4), 2 * finite("rate", rate) * _TURN)
    return np.kron(A, np.eye(3)) - coriolis, np.asarray(np.kron(B, np.eye(3)), dtype=float)
