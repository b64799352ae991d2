"""The central body."""

from dataclasses import dataclass

from reproduce.base.arguments import finite, positive


@dataclass(frozen=True)
class Earth:
    """The constants of the Earth's gravity. A paper that uses other values makes its own.

    Parameters
    ----------
    mu : gravitational parameter, m³/s².
    radius : equatorial radius, m.
    j2 : second zonal harmonic; zero for a sphere.
    """

    mu: float
    radius: float
    j2: float

    def __post_init__(self) -> None:
        object.__setattr__(self, "mu", positive("mu", self.mu))
        object.__setattr__(self, "radius", positive("radius", self.radius))
        object.__setattr__(self, "j2", finite("j2", self.j2))

    def above_surface(self, name: str, distance: float) -> float:
        """`distance` from the centre, in m, or `ValueError` if that is underground."""
        distance = finite(name, distance)
        if distance < self.radius:
            raise ValueError(
                f"{name} of {distance:g} m lies inside the Earth, whose radius is "
                f"{self.radius:.0f} m; lengths are in metres, not kilometres"
            )
        return distance


#: The Earth that every function takes by default.
EARTH = Earth(mu=3.986004418e14, radius=6378137.0, j2=1.08262668e-3)
