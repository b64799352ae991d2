"""The six gains of one spacecraft, and the conditions that the paper puts on them."""

from typing import NamedTuple

from numpy.typing import ArrayLike

from reproduce.base.arguments import array, positive


class Gains(NamedTuple):
    """The controller's gains and then the observer's, in 1/s² for `Kp` and `kp`, else in 1/s."""

    Kp: float
    Kd: float
    lambda_c: float
    kp: float
    kd: float
    lambda_o: float

    @property
    def K1(self) -> float:
        """The damping of the tracking error (eq. 17)."""
        return self.Kd - self.lambda_c

    @property
    def K2(self) -> float:
        """The stiffness of the tracking error (eq. 17)."""
        return self.Kp - self.lambda_c * self.K1

    @property
    def c1(self) -> float:
        """The damping of the estimation error (eq. 12)."""
        return self.kd - self.lambda_o

    @property
    def c2(self) -> float:
        """The stiffness of the estimation error (eq. 12)."""
        return self.kp - self.lambda_o * self.c1


def admissible(name: str, values: ArrayLike) -> Gains:
    """`values` as `Gains`, or `ValueError` naming the condition of the paper that they break.

    Examples
    --------
    >>> admissible("gains", (1.2, 0.2, 0.3, 8, 10, 0.5))
    Traceback (most recent call last):
    ValueError: gains must satisfy Kd > lambda_c (Claim 1), but the left side is short by 0.1
    """
    named = zip(Gains._fields, array(name, values, (6,)), strict=True)
    gains = Gains(*(positive(f"{field} of {name}", value) for field, value in named))
    conditions = {
        "Kd > lambda_c (Claim 1)": gains.K1,
        "Kp > lambda_c (Kd - lambda_c) (Claim 1)": gains.K2,
        "kd > lambda_o (Proposition 2)": gains.c1,
        "kp > lambda_o (kd - lambda_o) (Proposition 2)": gains.c2,
    }
    for condition, margin in conditions.items():
        if margin <= 0:
            raise ValueError(
                f"{name} must satisfy {condition}, but the left side is short by {abs(margin):g}"
            )
    return gains


def as_gains(name: str, values: ArrayLike, any_gains: bool) -> Gains:
    """`values` as `Gains`, which must be admissible unless `any_gains` allows all finite ones."""
    return Gains(*array(name, values, (6,)).tolist()) if any_gains else admissible(name, values)
