"""The closed loop of equation 16, and the matrices that Theorems 1 and 2 need to be negative.

The paper does not print its output matrix C. Ours picks the position error and the observer's.
"""

import numpy as np

from reproduce.base.arguments import Array
from reproduce.papers.fang.law import Gains
from reproduce.papers.fang.model import B

__all__ = ["C1", "C2", "closed_loop", "theorem_1", "theorem_2"]

C1, C2 = np.diag([1.0, 1, 1, 0, 0, 0]), B


def closed_loop(A: Array, gains: Gains) -> tuple[Array, Array, Array]:
    """Ā, B̄ and C of equation 17, for the state (e, e_P) and the input (dP_J2/dt, P_ad)."""
    LB, zero = gains.L @ B, np.zeros((6, 3))
    dynamics = np.block([[A + B @ gains.K, B], [zero.T, -LB]])
    return dynamics, np.block([[zero, B], [np.eye(3), -LB]]), np.hstack([C1, C2])


def _symmetric(sizes: list[int], upper: dict[tuple[int, int], Array]) -> Array:
    """A symmetric matrix from its blocks on and above the diagonal, counted from one."""
    blocks = [[np.zeros((rows, columns)) for columns in sizes] for rows in sizes]
    for (row, column), block in upper.items():
        blocks[row - 1][column - 1], blocks[column - 1][row - 1] = block, block.T
    return np.block(blocks)


def theorem_1(A: Array, Q1: Array, R1: Array, P2: Array, R2: Array, alpha: float) -> Array:
    """The matrix of equation 18, as rebuilt, with R1 = K·Q1 and R2 = P2·L."""
    G, H = A @ Q1 + B @ R1, R2 @ B
    upper = {(1, 1): G + G.T, (1, 2): Q1 @ C1.T, (1, 4): B, (1, 5): B}
    upper |= {(2, 2): -alpha * np.eye(6), (3, 3): -alpha * np.eye(3), (4, 4): -alpha * np.eye(3)}
    upper |= {(2, 5): C2, (3, 5): P2, (4, 5): -H.T, (5, 5): -H - H.T}
    return _symmetric([6, 6, 3, 3, 3], upper)


def theorem_2(
    A: Array,
    Q1: Array,
    R1: Array,
    P2: Array,
    R2: Array,
    alpha: float,
    sigma: float,
    printed: bool = False,
) -> Array:
    """The matrix of equation A2, as rebuilt, where `sigma` is σ₂.

    The paper does not define T, and gives no value for the W_J2 in W = [W_J2 0]. We take both as
    zero, which parts blocks 2 and 4 from the rest, so they are left out. By default the loop is
    A + 2BK, as the law τ = 2Ke gives; `printed` keeps the paper's A + BK.
    """
    G, H = A @ Q1 + (1 if printed else 2) * B @ R1, R2 @ B
    upper = {(1, 1): G + G.T, (1, 2): sigma * B, (1, 3): R1.T / sigma}
    upper |= {(1, 5): B, (1, 6): Q1 @ C1.T, (1, 7): B}
    upper |= {(2, 2): -np.eye(3), (3, 3): -np.eye(3), (6, 6): -np.eye(6)}
    upper |= {(4, 4): -(alpha**2) * np.eye(3), (5, 5): -(alpha**2) * np.eye(3)}
    upper |= {(4, 7): P2, (5, 7): -H.T, (6, 7): C2, (7, 7): -H - H.T}
    return _symmetric([6, 3, 3, 3, 3, 6, 3], upper)
